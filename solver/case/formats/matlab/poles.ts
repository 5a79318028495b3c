// PowerModelsMCDC's lines and stations, pole by pole. A row gives a bipolar station as one converter, its poles in parallel.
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
import { earthedBusIds, poleId, splitBusIds } from '../../poles.ts';
import { islandsOf } from '../../topology.ts';
import { LEAST_IMPEDANCE_PU } from '../imported.ts';
import type { Notes } from '../notes.ts';
import { conductorsIn, describesPoles, hasInService, isBipolar, polesIn } from './pole-columns.ts';
import type { Row } from './row.ts';
import type { Station } from './stations.ts';

/** Voltage limits are written with few digits. */
const SAME_PU = 1e-9;

/** `baseKv` is that of the line's level. */
export function withConductors(line: Line, row: Row, baseKv: number, dcBaseMva: number): Line {
  if (!describesPoles(row)) return line;
  const [own, inService] = [polesIn(row), conductorsIn(row)];
  const poles = own.length === 1 && own[0] === 'positive' ? 1 : 2;
  const conductors: Conductor[] = [...POLES.slice(0, poles), ...(own.length > 0 ? (['return'] as const) : [])];
  const conductorsOut = conductors.filter((conductor) => !inService.includes(conductor));
  const ohmsOf = (column: string): number =>
    ((row.notNegative(column) || LEAST_IMPEDANCE_PU) * baseKv ** 2) / dcBaseMva;
  // The last conductor has return_z, which in a line with no return is the negative.
  const isSymmetric = isBipolar(row) === false && own.length === 0;
  const hasOwnNegative = isSymmetric && row.has('return_z') && ohmsOf('return_z') !== ohmsOf('r');
  // A rating limits the current at 1 pu: that of each conductor of a monopolar line, and of a bipole's two poles together.
  const kaOf = (mw: number | undefined): number | undefined => mw && mw / baseKv / (isBipolar(row) === false ? 1 : 2);
  const { limitMw, shortTermLimitMw, ...unrated } = line;
  return {
    ...unrated,
    poles,
    limitKa: kaOf(limitMw),
    shortTermLimitKa: kaOf(shortTermLimitMw),
    negativeOhm: hasOwnNegative ? ohmsOf('return_z') : undefined,
    returnOhm: own.length > 0 ? ohmsOf('return_z') : undefined,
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
  const ids = new Set(grid.converters.map(({ id }) => id));
  const described = stations.filter(({ converter, row }) => ids.has(converter.id) && describesPoles(row));
  const earthsOhm = earthsOf(grid, described, dcBaseMva, notes);
  const earthed = earthedBusIds({
    ...grid,
    buses: grid.buses.map((bus) => ({ ...bus, earthOhm: earthsOhm.get(bus.id) })),
  });
  const rows = new Map(described.map(({ converter, row }) => [converter.id, row]));
  const parts = new Map(
    grid.converters.flatMap((converter) => {
      const row = rows.get(converter.id);
      return row ? [[converter.id, partsOf(converter, row, earthed.has(converter.bus), notes)] as const] : [];
    }),
  );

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
    if (!splitIds.has(bus.id)) return bus;
    const [abovePu, belowPu] = [bus.vMaxPu - 1, 1 - bus.vMinPu];
    if (Math.abs(abovePu - belowPu) > SAME_PU) {
      const assumption =
        'the negative pole has the voltage limits of the positive, where PowerModelsMCDC shifts them by 2 pu';
      notes.warnings.assumed(assumption, bus.id);
    }
    // A neutral may stray from 0 as far as a pole may from 1 pu.
    const limitPu = Math.min(abovePu, belowPu);
    return { ...bus, earthOhm: earthsOhm.get(bus.id), neutralLimitKv: limitPu > 0 ? limitPu * bus.baseKv : undefined };
  };
  return { ...split, buses: grid.buses.map(withNeutral) };
}

/** One that lies across both poles has the status of the positive. */
function isRunning(row: Row): boolean {
  const poles = polesIn(row);
  return (poles.length > 0 ? poles : POLES.slice(0, 1)).some((pole) => hasInService(row, pole));
}

/** By bus. Any converter that runs may earth its bus's neutral, whether it is joined to it or not. */
function earthsOf(grid: GridCase, stations: readonly Station[], dcBaseMva: number, notes: Notes): Map<string, number> {
  const running = stations.filter(({ row }) => isRunning(row));
  const earthsOhm = new Map<string, number>();
  for (const { id, baseKv } of grid.buses) {
    const earths = running.filter(({ converter, row }) => converter.bus === id && row.flag('ground_type', false));
    const conductancePu = earths.reduce((sum, { row }) => sum + 1 / row.notNegative('ground_z', 0), 0);
    if (earths.length > 0) earthsOhm.set(id, baseKv ** 2 / dcBaseMva / conductancePu);
  }
  for (const island of islandsOf(grid)) {
    const busIds = new Set(island.map((bus) => grid.buses[bus].id));
    const first = running.find(({ converter, row }) => busIds.has(converter.bus) && polesIn(row).length > 0);
    if (!first || [...busIds].some((id) => earthsOhm.has(id))) continue;
    // A single earth carries no current, and only sets the voltages to earth.
    earthsOhm.set(first.converter.bus, 0);
    notes.warnings.assumed('a DC grid with no earth is earthed solidly at its first station', first.converter.id);
  }
  return earthsOhm;
}

function partsOf(converter: Converter, row: Row, reachesEarth: boolean, notes: Notes): Converter[] {
  const poles = polesIn(row);
  if (poles.length === 0) return [{ ...converter, inService: isRunning(row) }];
  const running = poles.filter((pole) => hasInService(row, pole));
  if (running.length < poles.length) notes.routine.leftOut('converter poles that are out of service', converter.id);
  if (!reachesEarth && running.length === 2) {
    const assumption = 'a bipolar station whose neutral reaches no earth is one converter across both poles';
    notes.warnings.assumed(assumption, converter.id);
    return [converter];
  }
  if (!reachesEarth && running.length === 1) {
    const cause = `converter ${row.number} runs on one pole, but no return in service leads from DC bus ${converter.bus} to a converter with ground_type 1`;
    throw row.refusal('busdc_i', cause);
  }
  if (poles.length === 1) return running.map((pole) => ({ ...converter, pole }));
  notes.routine.assumed('the poles of a bipolar station share its set-points equally', converter.id);
  return running.map((pole) => halfOf(converter, pole, running.length));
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
