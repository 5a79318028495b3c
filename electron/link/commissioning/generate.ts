import { createHash } from 'node:crypto';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import { InputError } from '../../../solver/case/formats/input-error.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { TYPES, type WireType } from '../map/codec.ts';
import { type Kind, KINDS } from '../map/kinds.ts';
import { linkProblems } from '../map/rules.ts';
import { type FramesEndpoint, type LinkFile, LOOPBACK, type ModbusEndpoint, type Table } from '../map/schema.ts';
import { bytesPerAddress, isAnalogue } from '../map/signal.ts';

export const LAYOUTS = ['modbus', 'frames', 'rig'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** As a float32, its four bytes differ: 44 9A 52 25. A model needs only a constant block to make it. */
const SIGNATURE = 1234.567;
const FIRST_PORTS: Record<Layout, number> = { modbus: 15_020, frames: 15_030, rig: 15_040 };

interface Wanted {
  kind: Kind;
  element?: string;
  value?: number;
}

interface Extras {
  shedding?: boolean;
  /** With each converter's mode, and the power that is really shed. */
  fullReadBack?: boolean;
}

/** A whole map of a case on loopback, to use as it is or to edit. Throws an InputError if the case is too large. */
export function generateLink(
  grid: DcLayer,
  layout: Layout = 'modbus',
  port = FIRST_PORTS[layout],
  extras: Extras = {},
): LinkFile {
  const link = laidOut(grid, layout, port, extras);
  const [problem] = linkProblems(link, grid);
  if (problem) throw new InputError(grid.name, undefined, `does not fit the ${layout} layout: ${problem.message}`);
  return link;
}

function laidOut(grid: DcLayer, layout: Layout, port: number, { shedding, fullReadBack }: Extras): LinkFile {
  const converters = grid.converters.map(({ id }) => id);
  const ofTheGrid = [...measurements(grid), ...breakerCommands(grid), ...(shedding ? shedCommands(grid) : [])];
  if (shedding && fullReadBack)
    ofTheGrid.push(
      ...each(
        grid.loads.map(({ id }) => id),
        'shed-power',
      ),
    );
  const everything = [...ofTheGrid, ...setPoints(grid, converters, fullReadBack)];
  const at = (role: 'dial' | 'listen', offset: number): FramesEndpoint['socket'] => ({
    role,
    host: LOOPBACK,
    port: port + offset,
  });
  switch (layout) {
    case 'modbus':
      return { format: 1, name: 'Typhoon HIL over Modbus', endpoints: [modbusEndpoint('typhoon', port, everything)] };
    case 'frames':
      return {
        format: 1,
        name: 'dSPACE over packed frames',
        endpoints: [framesEndpoint('dspace', { byteOrder: 'big', socket: at('dial', 0) }, everything)],
      };
    case 'rig': {
      // Dealt out in turn, those in droop first, so that each box has converters that follow their set-points.
      const dealt = caseSetPoints(grid).sort(
        (one, other) => Number(other.control === 'droop') - Number(one.control === 'droop'),
      );
      const boxes = [0, 1].map((box) => dealt.filter((_, position) => position % 2 === box).map(({ id }) => id));
      const typhoon = { byteOrder: 'little', socket: at('listen', 0), commandSocket: at('dial', 1) } as const;
      return {
        format: 1,
        name: 'Typhoon HIL with two dSPACE boxes',
        endpoints: [
          // Ethernet Variable Exchange then needs only one vector of reals each way.
          framesEndpoint('typhoon', typhoon, ofTheGrid, () => 'float32'),
          ...boxes.map((ids, box) =>
            framesEndpoint(
              `dspace-${box + 1}`,
              { byteOrder: 'big', socket: at('dial', 2 + box) },
              setPoints(grid, ids, fullReadBack),
            ),
          ),
        ],
      };
    }
  }
}

function each(ids: readonly string[], ...kinds: Kind[]): Wanted[] {
  return kinds.flatMap((kind) => ids.map((element) => ({ kind, element })));
}

function measurements(grid: DcLayer): Wanted[] {
  const ids = (elements: readonly { id: string }[]): string[] => elements.map(({ id }) => id);
  return [
    ...each(ids(grid.buses), 'bus-voltage'),
    ...each(ids(grid.converters), 'converter-power'),
    ...each(ids(grid.loads), 'load'),
    ...each(ids(grid.generators), 'available-generation'),
    ...each(ids(grid.lines), 'line-flow'),
    ...each(ids(grid.converters), 'converter-available'),
    ...each(ids(grid.lines), 'breaker-closed', 'breaker-open'),
  ];
}

function breakerCommands(grid: DcLayer): Wanted[] {
  const lines = grid.lines.map(({ id }) => id);
  return [...each(lines, 'open-command', 'close-command'), { kind: 'breaker-commit' }, { kind: 'breaker-echo' }];
}

function shedCommands({ loads }: DcLayer): Wanted[] {
  const ids = loads.map(({ id }) => id);
  return ids.length > 0
    ? [...each(ids, 'set-shed', 'applied-shed'), { kind: 'shed-commit' }, { kind: 'shed-echo' }]
    : [];
}

function setPoints(grid: DcLayer, converters: readonly string[], withMode = false): Wanted[] {
  const withDeadBand = converters.filter((id) => grid.converters.some((each) => each.id === id && each.deadBandPu));
  return [
    ...each(converters, 'set-voltage', 'set-power', 'set-droop', 'set-mode'),
    ...each(withDeadBand, 'set-dead-band'),
    { kind: 'set-point-commit' },
    ...each(converters, 'applied-voltage', 'applied-power'),
    ...each(withMode ? converters : [], 'applied-mode'),
    { kind: 'set-point-echo' },
  ];
}

/** The signature comes last, where any byte added to or dropped from its frame displaces it. */
function supervised(wanted: readonly Wanted[]): Wanted[] {
  const version = (createHash('sha256').update(JSON.stringify(wanted)).digest().readUInt16BE() % 9000) + 1000;
  return [
    ...wanted,
    { kind: 'heartbeat' },
    { kind: 'counter' },
    { kind: 'map-version', value: version },
    { kind: 'signature', value: SIGNATURE },
  ];
}

/** Hands out consecutive places in each area. */
function allocator(): (area: string, size: number) => number {
  const ends = new Map<string, number>();
  return (area, size) => {
    const start = ends.get(area) ?? 0;
    ends.set(area, start + size);
    return start;
  };
}

function typeFor(kind: Kind): WireType {
  if (isAnalogue(kind) || kind === 'signature' || kind === 'command-signature') return 'float32';
  return KINDS[kind].form === 'flag' ? 'bool' : 'uint16';
}

function modbusEndpoint(id: string, port: number, wanted: readonly Wanted[]): ModbusEndpoint {
  const allocate = allocator();
  const signals = supervised(wanted).map(({ value, ...signal }) => {
    const type = typeFor(signal.kind);
    const tables: Table[] = KINDS[signal.kind].toPlant ? ['coil', 'holding'] : ['discrete', 'input'];
    const table = tables[type === 'bool' ? 0 : 1];
    const address = allocate(table, TYPES[type].bytes / bytesPerAddress(table));
    return { ...signal, table, address, type, ...(value !== undefined && { value }) };
  });
  return { id, protocol: 'modbus', host: LOOPBACK, port, unitId: 1, wordOrder: 'high-first', signals };
}

function framesEndpoint(
  id: string,
  wiring: Pick<FramesEndpoint, 'byteOrder' | 'socket' | 'commandSocket'>,
  wanted: readonly Wanted[],
  typeOf = typeFor,
): FramesEndpoint {
  const allocate = allocator();
  // Without it, a byte out of place could read as a breaker command.
  const guarded: Wanted[] = [...supervised(wanted), { kind: 'command-signature', value: SIGNATURE }];
  const signals = guarded.map(({ value, ...signal }) => {
    const type = typeOf(signal.kind);
    const offset = allocate(KINDS[signal.kind].toPlant ? 'send' : 'receive', TYPES[type].bytes);
    return { ...signal, offset, type, ...(value !== undefined && { value }) };
  });
  return { id, protocol: 'frames', ...wiring, signals };
}
