// The columns by which PowerModelsMCDC describes each pole. A row gives a bipolar station as one converter, its poles in parallel.
import {
  type Bus,
  type Conductor,
  type Converter,
  type GridCase,
  type Line,
  type Pole,
  POLES,
  rebased,
} from '../../case.ts';
import { poleId, splitBusIds } from '../../poles.ts';
import type { Notes } from '../notes.ts';
import type { Row } from './row.ts';
import type { Station } from './stations.ts';

const STATUS: Record<Conductor, string> = { positive: 'status_p', negative: 'status_n', return: 'status_r' };

/** Its later releases renamed the columns. Undefined where a row has neither. */
function isBipolar(row: Row): boolean | undefined {
  for (const column of ['conv_confi', 'line_confi', 'poles'])
    if (row.has(column)) return row.oneOf(column, [1, 2]) === 2;
  return row.has('conductors') ? row.oneOf('conductors', [2, 3]) === 3 : undefined;
}

/** The poles that a row's element joins to the neutral. None where it lies across both. */
function polesIn(row: Row): readonly Pole[] {
  const bipolar = isBipolar(row);
  if (bipolar !== false) return bipolar ? POLES : [];
  const connectAt = row.oneOf('connect_at', [0, 1, 2], 0);
  return connectAt === 0 ? [] : [POLES[connectAt - 1]];
}

/** `ohmsPerPu` is that of the line's level. */
export function withConductors(line: Line, row: Row, ohmsPerPu: number, leastPu: number): Line {
  if (isBipolar(row) === undefined && !row.has(STATUS.positive)) return line;
  const own = polesIn(row);
  const isOut = (conductor: Conductor): boolean =>
    !row.flag(STATUS[conductor], true) || (conductor !== 'return' && own.length === 1 && own[0] !== conductor);
  const poles = own.length === 1 && own[0] === 'positive' ? 1 : 2;
  const conductors: Conductor[] = [...POLES.slice(0, poles), ...(own.length > 0 ? (['return'] as const) : [])];
  const conductorsOut = conductors.filter(isOut);
  // A case rates a line of two poles as a whole, and the file rates a negative pole alone.
  const factor = own.length === 1 ? poles : 1;
  return {
    ...line,
    poles,
    limitMw: line.limitMw && factor * line.limitMw,
    shortTermLimitMw: line.shortTermLimitMw && factor * line.shortTermLimitMw,
    returnOhm: own.length > 0 ? (row.notNegative('return_z') || leastPu) * ohmsPerPu : undefined,
    conductorsOut: conductorsOut.length > 0 ? conductorsOut : undefined,
  };
}

/** The case with a converter for each pole that runs, and its earths. */
export function withPoleConverters(
  grid: GridCase,
  stations: readonly Station[],
  dcBaseMva: number,
  notes: Notes,
): GridCase {
  const rows = new Map(stations.map(({ converter, row }) => [converter.id, row]));
  const earthsPerPu = new Map<string, number>();
  const parts = new Map<string, Converter[]>();
  for (const converter of grid.converters) {
    const row = rows.get(converter.id);
    const poles = row ? polesIn(row) : [];
    // One that lies across both poles has the status of the positive.
    if (poles.length === 0 && row?.flag(STATUS.positive, true) === false)
      parts.set(converter.id, [{ ...converter, inService: false }]);
    if (!row || poles.length === 0) continue;
    if (row.flag('ground_type', false)) {
      earthsPerPu.set(converter.bus, (earthsPerPu.get(converter.bus) ?? 0) + 1 / row.notNegative('ground_z', 0));
    }
    const running = poles.filter((pole) => row.flag(STATUS[pole], true));
    if (running.length < poles.length) notes.routine.leftOut('converter poles that are out of service', converter.id);
    if (poles.length === 2)
      notes.routine.assumed('the poles of a bipolar station share its set-points equally', converter.id);
    const partOf = (pole: Pole): Converter =>
      poles.length === 2 ? halfOf(converter, pole, running.length) : { ...converter, pole };
    parts.set(converter.id, running.map(partOf));
  }
  if (parts.size === 0) return grid;

  const shared = <Element extends { id: string; converter: string }>(
    element: Element,
    share: (count: number) => Partial<Element>,
  ): Element[] => {
    const poles = parts.get(element.converter);
    if (!poles || poles[0]?.id === element.converter) return [element];
    return poles.map(({ id, pole }) => ({
      ...element,
      id: poleId(element.id, pole as Pole),
      converter: id,
      ...share(poles.length),
    }));
  };
  const split: GridCase = {
    ...grid,
    converters: grid.converters.flatMap((converter) => parts.get(converter.id) ?? [converter]),
    generators: grid.generators.flatMap((unit) =>
      shared(unit, (count) => ({ pMinMw: unit.pMinMw / count, pMaxMw: unit.pMaxMw / count })),
    ),
    loads: grid.loads.flatMap((load) => shared(load, (count) => ({ pMw: load.pMw / count }))),
  };
  const splitIds = splitBusIds(split);
  const withNeutral = (bus: Bus): Bus => {
    const earthPerPu = earthsPerPu.get(bus.id);
    // A neutral may stray from 0 as far as a pole may from 1 pu.
    const limitPu = Math.min(bus.vMaxPu - 1, 1 - bus.vMinPu);
    return {
      ...bus,
      earthOhm: earthPerPu && bus.baseKv ** 2 / dcBaseMva / earthPerPu,
      neutralLimitKv: splitIds.has(bus.id) && limitPu > 0 ? limitPu * bus.baseKv : undefined,
    };
  };
  return { ...split, buses: grid.buses.map(withNeutral) };
}

function halfOf(converter: Converter, pole: Pole, running: number): Converter {
  const { id, pMinMw, pMaxMw, qMinMvar, qMaxMvar, setPDcMw, ac } = converter;
  const scaled = (value: number | undefined, factor: number): number | undefined => value && value * factor;
  return {
    ...rebased(converter, 2),
    id: poleId(id, pole),
    pole,
    pMinMw: pMinMw / 2,
    pMaxMw: pMaxMw / 2,
    qMinMvar: qMinMvar / 2,
    qMaxMvar: qMaxMvar / 2,
    setPDcMw: scaled(setPDcMw, 1 / running),
    ac: ac && {
      ...ac,
      transformerRPu: scaled(ac.transformerRPu, 2),
      transformerXPu: scaled(ac.transformerXPu, 2),
      filterBPu: scaled(ac.filterBPu, 1 / 2),
      setPMw: scaled(ac.setPMw, 1 / running),
      setQMvar: scaled(ac.setQMvar, 1 / running),
      droopSetPAcMw: scaled(ac.droopSetPAcMw, 1 / running),
    },
  };
}
