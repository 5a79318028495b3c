import type { DcLayer } from '../../../solver/case/forms.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { type Driver, driverOf } from '../drivers.ts';
import { type ByteOrder, rounded, type WireType } from './codec.ts';
import { type ElementList, type Kind, KINDS } from './kinds.ts';
import { believableRanges } from './ranges.ts';
import type { EndpointEntry, LinkFile, SignalEntry } from './schema.ts';
import { bytesPerAddress, type Signal } from './signal.ts';

const DEFAULT_TIMEOUT_MS = 1000;

/** One endpoint of a link file, bound to a case. `signals` is in the order of `entry.signals`. */
export class EndpointMap {
  readonly entry: EndpointEntry;
  readonly driver: Driver;
  readonly signals: readonly Signal[];
  readonly fromPlant: readonly Signal[];
  readonly timeoutMs: number;
  readonly #byKind = new Map<Kind, Map<number, Signal>>();

  constructor(entry: EndpointEntry, signals: readonly Signal[]) {
    this.entry = entry;
    this.driver = driverOf(entry);
    this.signals = signals;
    this.fromPlant = signals.filter(({ kind }) => !KINDS[kind].toPlant);
    this.timeoutMs = entry.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    for (const signal of signals) {
      const ofKind = this.#byKind.get(signal.kind) ?? new Map<number, Signal>();
      this.#byKind.set(signal.kind, ofKind.set(signal.index, signal));
    }
  }

  find(kind: Kind, index = 0): Signal | undefined {
    return this.#byKind.get(kind)?.get(index);
  }

  ofKind(...kinds: readonly Kind[]): Signal[] {
    return kinds.flatMap((kind) => [...(this.#byKind.get(kind)?.values() ?? [])]);
  }
}

/** The link file's elements must exist in the case: `readLinkFile` sees to that. */
export function mapEndpoints(link: LinkFile, grid: DcLayer): EndpointMap[] {
  const indexIn: Record<ElementList, (id: string) => number> = {
    buses: indexById(grid.buses),
    converters: indexById(grid.converters),
    loads: indexById(grid.loads),
    generators: indexById(grid.generators),
    lines: indexById(grid.lines),
  };
  const rangeOf = believableRanges(grid);

  function unitSize({ kind, unit }: SignalEntry, index: number): number {
    const { form, list } = KINDS[kind];
    if (unit === undefined) return 1;
    if (form === 'power') return unit === 'pu' ? grid.baseMva : unit === 'kW' ? 1e-3 : unit === 'W' ? 1e-6 : 1;
    if (unit === 'pu') return 1;
    const { baseKv } = grid.buses[list === 'buses' ? index : indexIn.buses(grid.converters[index].bus)];
    return (unit === 'V' ? 1e-3 : 1) / baseKv;
  }

  function bind(entry: SignalEntry, order: ByteOrder): Signal {
    const { kind, element, scale = 1, sign = 1, min, max, accuracyPercent, fullScale, value } = entry;
    const { list, toPlant } = KINDS[kind];
    const index = list && element !== undefined ? indexIn[list](element) : 0;
    const [least, most] = rangeOf(kind, index);
    const size = unitSize(entry, index);
    const type = typeOf(entry);
    return {
      name: element === undefined ? kind : `${kind} ${element}`,
      kind,
      index,
      type,
      order,
      area: 'table' in entry ? entry.table : toPlant ? 'send' : 'receive',
      offset: 'table' in entry ? entry.address * bytesPerAddress(entry.table) : entry.offset,
      factor: size * scale * sign,
      least: min === undefined ? least : min * size,
      most: max === undefined ? most : max * size,
      accuracyPercent,
      fullScale: fullScale && fullScale * size,
      constant: value === undefined ? undefined : rounded(type, value),
    };
  }

  return link.endpoints.map((endpoint) => {
    const { byteOrder } = driverOf(endpoint);
    const signals = endpoint.signals.map((entry) => bind(entry, byteOrder));
    return new EndpointMap(endpoint, signals);
  });
}

export function typeOf(entry: SignalEntry): WireType {
  return entry.type ?? ('table' in entry && bytesPerAddress(entry.table) === 1 ? 'bool' : 'float32');
}

/** The signal of a kind for one element, on whichever endpoint has it. */
export function findSignal(maps: readonly EndpointMap[], kind: Kind, index: number): Signal | undefined {
  for (const map of maps) {
    const signal = map.find(kind, index);
    if (signal) return signal;
  }
  return undefined;
}
