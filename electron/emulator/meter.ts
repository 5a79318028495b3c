import type { Flow } from '../../solver/analysis/power-flow/result.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { hasSeparatePoles } from '../../solver/case/poles.ts';
import { carriedMw, lineLimitsMw } from '../../solver/model/elements/line.ts';
import { returnPathOf, shareOfLimit } from '../../solver/model/measured-state.ts';

/** What really happened in the plant. Energies and switchings count from its start, the rest from the last reset. */
export interface MeterReading {
  lossMwh: number;
  /** Load on dead buses and behind converters that are off. */
  unservedMwh: number;
  /** Commanded operations that a breaker completed; a trip is none. */
  switchings: number;
  /** Flow over the continuous rating, in MW or in kA. */
  maxLineLoading: number;
  /** Of live buses. */
  minVPu: number;
  maxVPu: number;
  outsideVoltageS: number;
  overloadedS: number;
  /** Of a bipole, over their limits. Time beyond them counts as overloaded, and as outside the voltage limits. */
  maxReturnLoading?: number;
  maxNeutralLoading?: number;
}

/** An optimum sits on its limits, and its set-points are rounded on the wire. */
const VOLTAGE_TOLERANCE_PU = 1e-5;
const LOADING_TOLERANCE = 1e-4;

export const NO_EXTREMES = {
  maxReturnLoading: undefined,
  maxNeutralLoading: undefined,
  maxLineLoading: 0,
  minVPu: Infinity,
  maxVPu: 0,
  outsideVoltageS: 0,
  overloadedS: 0,
};

/** The reading after a smooth interval, from the flows at its start, middle and end. */
export function metered(
  reading: MeterReading,
  grid: DcLayer,
  flows: readonly [Flow, Flow, Flow],
  seconds: number,
): MeterReading {
  const energyMwh = (power: 'lossMw' | 'cutOffMw'): number =>
    (((flows[0][power] + 4 * flows[1][power] + flows[2][power]) / 6) * seconds) / 3600; // Simpson's rule
  const loadings = flows.map(({ buses, lines }) =>
    lineLimitsMw(grid, buses, 'continuous').map((limitMw, index) => carriedMw(lines[index]) / limitMw),
  );
  const outsidePu = flows.map(({ buses }) =>
    buses.map(({ vPu }, bus) => (vPu === 0 ? 0 : Math.max(vPu - grid.buses[bus].vMaxPu, grid.buses[bus].vMinPu - vPu))),
  );
  const paths = flows.map((flow) => returnPathOf(grid, flow));
  const [ofReturns, ofNeutrals] = (['returns', 'neutrals'] as const).map((list) =>
    paths.map((path) => path[list].map(shareOfLimit)),
  );
  const overloads = loadings.map((ofLines, at) => [...ofLines, ...ofReturns[at]]);
  const excesses = outsidePu.map((ofBuses, at) => [
    ...ofBuses.map((pu) => pu - VOLTAGE_TOLERANCE_PU),
    ...ofNeutrals[at].map((share) => share - 1 - LOADING_TOLERANCE),
  ]);
  const secondsAbove = ([start, middle, end]: number[][], level: number): number =>
    (seconds * (shareAbove(start, middle, level) + shareAbove(middle, end, level))) / 2;

  let { maxLineLoading, minVPu, maxVPu } = reading;
  for (const ofFlow of loadings) for (const loading of ofFlow) maxLineLoading = Math.max(maxLineLoading, loading);
  for (const { buses } of flows) {
    for (const { vPu } of buses) if (vPu > 0) [minVPu, maxVPu] = [Math.min(minVPu, vPu), Math.max(maxVPu, vPu)];
  }
  return {
    lossMwh: reading.lossMwh + energyMwh('lossMw'),
    unservedMwh: reading.unservedMwh + energyMwh('cutOffMw'),
    switchings: reading.switchings,
    maxLineLoading,
    minVPu,
    maxVPu,
    outsideVoltageS: reading.outsideVoltageS + secondsAbove(excesses, 0),
    overloadedS: reading.overloadedS + secondsAbove(overloads, 1 + LOADING_TOLERANCE),
    ...(hasSeparatePoles(grid) && {
      maxReturnLoading: Math.max(reading.maxReturnLoading ?? 0, ...ofReturns.flat()),
      maxNeutralLoading: Math.max(reading.maxNeutralLoading ?? 0, ...ofNeutrals.flat()),
    }),
  };
}

/** With each element on a straight line between its two values, the share of the time in which any is above a level. */
function shareAbove(before: readonly number[], after: readonly number[], level: number): number {
  let [atStart, atEnd] = [0, 0];
  for (const [index, first] of before.entries()) {
    const last = after[index];
    if (first > level && last > level) return 1;
    if (first > level) atStart = Math.max(atStart, (first - level) / (first - last));
    if (last > level) atEnd = Math.max(atEnd, (last - level) / (last - first));
  }
  return Math.min(atStart + atEnd, 1);
}
