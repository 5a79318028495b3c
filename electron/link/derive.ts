import { currentIn } from '../../solver/elements/line.ts';
import { stationAt, voltageCapPu } from '../../solver/elements/station.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { withTopology } from '../../solver/grid/topology.ts';
import { networkOf } from '../../solver/network/network.ts';
import type { Snapshot } from '../protocol/plant.ts';
import { deriveVoltages } from './derive-voltages.ts';
import { significant } from './map/signal.ts';

/** Undefined where the map leaves a signal out; null where its value cannot be trusted. */
export type Readings = (number | null | undefined)[];

type Derivable = 'busPu' | 'lineMw' | 'converterMw' | 'loadMw';
type Measured = Record<Derivable, Readings> & Pick<Snapshot, 'availableMw' | 'converterAvailable'>;

const STATION_ITERATIONS = 6;

/** Fills in what a map leaves out. Inside, NaN is an untrusted value, so it spoils exactly what is derived from it. */
export function deriveMissing(
  grid: GridCase,
  measured: Measured,
  closed: readonly (boolean | null)[],
): Pick<Snapshot, Derivable> {
  const { busPu, lineMw, converterMw, loadMw } = measured;
  if (isWhole(busPu) && isWhole(lineMw) && isWhole(converterMw) && isWhole(loadMw)) {
    return { busPu, lineMw, converterMw, loadMw };
  }
  const switched = withTopology(grid, closed.map(Boolean));
  const { baseMw, nodes, branches, wiring } = networkOf(switched);
  const { busIndex, from, to } = wiring;

  const knownInflowMw = nodes.map(({ injection }) => injection * baseMw);
  grid.converters.forEach(({ bus }, index) => {
    if (converterMw[index] !== undefined) knownInflowMw[busIndex(bus)] += converterMw[index] ?? NaN;
  });
  const vPu = closed.includes(null)
    ? busPu.map((value) => value ?? NaN)
    : deriveVoltages(switched, busPu, knownInflowMw);

  const outflowMw = grid.buses.map(() => 0);
  const flowsMw = grid.lines.map((_, line) => {
    const [vFrom, vTo] = [vPu[from[line]], vPu[to[line]]];
    const byVoltage = closed[line] === null ? NaN : closed[line] ? vFrom * currentIn(branches[line], vPu) : 0; // (11)
    const fromMw = lineMw[line] === undefined ? byVoltage * baseMw : (lineMw[line] ?? NaN);
    outflowMw[from[line]] += fromMw;
    if (fromMw !== 0 && vFrom !== 0) outflowMw[to[line]] -= (fromMw * vTo) / vFrom;
    return fromMw;
  });

  const powersMw = grid.converters.map(({ bus }, index) => {
    if (converterMw[index] !== undefined) return converterMw[index] ?? NaN;
    return vPu[busIndex(bus)] === 0 ? 0 : outflowMw[busIndex(bus)] - knownInflowMw[busIndex(bus)];
  });

  const loadsMw = grid.loads.map((load, index) => {
    if (loadMw[index] !== undefined) return loadMw[index] ?? NaN;
    const converter = grid.converters.findIndex(({ id }) => id === load.converter);
    const vDcPu = vPu[busIndex(grid.converters[converter].bus)];
    return loadBehind(grid, measured, index, { converter, pDcMw: powersMw[converter], vDcPu });
  });

  const published = (values: number[], given: Readings): (number | null)[] =>
    values.map((value, index) => given[index] ?? (Number.isFinite(value) ? significant(value) : null));
  return {
    busPu: published(vPu, busPu),
    lineMw: published(flowsMw, lineMw),
    converterMw: published(powersMw, converterMw),
    loadMw: published(loadsMw, loadMw),
  };
}

function isWhole(readings: Readings): readings is (number | null)[] {
  return !readings.includes(undefined);
}

/** From its converter's power, where it is the only unknown at its AC node. Otherwise it is as the case has it. */
function loadBehind(
  grid: GridCase,
  measured: Measured,
  load: number,
  { converter, pDcMw, vDcPu }: { converter: number; pDcMw: number; vDcPu: number },
): number {
  const station = grid.converters[converter];
  const asInCase = grid.loads[load].pMw;
  if (vDcPu === 0 || measured.converterAvailable[converter] === false) return asInCase;

  let othersMw = 0;
  for (const [index, generator] of grid.generators.entries()) {
    if (generator.converter !== station.id) continue;
    const availableMw = measured.availableMw[index] ?? NaN;
    if (availableMw > generator.pMinMw) return asInCase;
    othersMw += availableMw;
  }
  for (const [index, other] of grid.loads.entries()) {
    if (other.converter !== station.id || index === load) continue;
    if (measured.loadMw[index] === undefined) return asInCase;
    othersMw -= measured.loadMw[index] ?? NaN;
  }
  if (Number.isNaN(pDcMw + vDcPu)) return NaN;

  // The station's loss hardly changes with its power, so a few substitutions settle it.
  const pDc = pDcMw / grid.baseMva;
  let pNode = pDc;
  for (let round = 0; round < STATION_ITERATIONS; round++) {
    pNode += pDc - stationAt(station, grid.baseMva, pNode, voltageCapPu(station, vDcPu)).pDc;
  }
  return othersMw - pNode * grid.baseMva;
}
