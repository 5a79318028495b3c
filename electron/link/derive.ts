import type { DcLayer } from '../../solver/case/forms.ts';
import { withTopology } from '../../solver/case/topology.ts';
import { significant } from '../../solver/case/units.ts';
import { networkOf } from '../../solver/model/compile.ts';
import { currentIn } from '../../solver/model/elements/line.ts';
import { stationLossMw } from '../../solver/model/elements/station-loss.ts';
import { voltageCapPu } from '../../solver/model/elements/station.ts';
import { measuredConverterPu } from '../../solver/model/measured-state.ts';
import type { Network } from '../../solver/model/network.ts';
import type { Snapshot } from '../protocol/plant.ts';
import { type Inflows, inflowsOf } from './derive-inflows.ts';
import { deriveVoltages } from './derive-voltages.ts';

/** Undefined where the map leaves a signal out; null where its value cannot be trusted. */
export type Readings = (number | null | undefined)[];

type Derivable = 'busPu' | 'lineMw' | 'converterMw' | 'loadMw';
type Measured = Record<Derivable, Readings> & Pick<Snapshot, 'availableMw' | 'converterAvailable'>;

type DcValues = Record<Exclude<Derivable, 'loadMw'>, number[]>;

/** A neutral's voltage is a small share of a pole's, and each round gains that share. */
const POLE_ITERATIONS = 8;

/** Fills in what a map leaves out. Inside, NaN is an untrusted value, so it spoils exactly what is derived from it. */
export function deriveMissing(
  grid: DcLayer,
  measured: Measured,
  closed: readonly (boolean | null)[],
): Pick<Snapshot, Derivable> {
  const { busPu, lineMw, converterMw, loadMw } = measured;
  if (isWhole(busPu) && isWhole(lineMw) && isWhole(converterMw) && isWhole(loadMw)) {
    return { busPu, lineMw, converterMw, loadMw };
  }
  const network = networkOf(withTopology(grid, closed.map(Boolean)));
  let state: DcValues = {
    busPu: busPu.map((vPu) => vPu ?? 1),
    converterMw: converterMw.map((mw) => mw ?? 0),
    lineMw: [],
  };
  for (let round = 0; round < (network.returns ? POLE_ITERATIONS : 1); round++) {
    state = balanced(network, measured, closed, inflowsOf(network, converterMw, state));
  }
  const { busPu: vPu, lineMw: flowsMw, converterMw: powersMw } = state;
  const acrossPu = measuredConverterPu(network.grid, state);

  const loadsMw = grid.loads.map((load, index) => {
    if (loadMw[index] !== undefined) return loadMw[index] ?? NaN;
    const converter = grid.converters.findIndex(({ id }) => id === load.converter);
    return loadBehind(grid, measured, index, { converter, pDcMw: powersMw[converter], vDcPu: acrossPu[converter] });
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

/** The voltages, flows and powers that balance each bus. */
function balanced(
  network: Network,
  { busPu, lineMw, converterMw }: Measured,
  closed: readonly (boolean | null)[],
  { knownMw, ownShares }: Inflows,
): DcValues {
  const { grid, baseMw, branches, wiring } = network;
  const { busIndex, from, to } = wiring;
  const vPu = closed.includes(null) ? busPu.map((value) => value ?? NaN) : deriveVoltages(network, busPu, knownMw);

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
    return vPu[busIndex(bus)] === 0 ? 0 : (outflowMw[busIndex(bus)] - knownMw[busIndex(bus)]) / ownShares[index];
  });
  return { busPu: vPu, lineMw: flowsMw, converterMw: powersMw };
}

function isWhole(readings: Readings): readings is (number | null)[] {
  return !readings.includes(undefined);
}

/** From its converter's power, where it is the only unknown at its AC node. Otherwise it is as the case has it. */
function loadBehind(
  grid: DcLayer,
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

  return othersMw - pDcMw - stationLossMw(station, pDcMw, grid.baseMva, voltageCapPu(station, vDcPu));
}
