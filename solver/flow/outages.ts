import type { GridCase } from '../grid/case.ts';
import type { SetPoint } from '../grid/operating-point.ts';
import { stressOf } from '../limits.ts';
import { droopFlow } from './droop-flow.ts';
import type { Outage } from './result.ts';

/** The state after each closed line in turn is lost, before any new dispatch. */
export function screenOutages(grid: GridCase, setPoints: readonly SetPoint[]): Outage[] {
  return [...eachOutage(grid, setPoints)];
}

/** One at a time, for callers with a deadline. */
export function* eachOutage(grid: GridCase, setPoints: readonly SetPoint[]): Generator<Outage> {
  const alreadyCutOffMw = droopFlow(grid, setPoints).cutOffMw;
  for (const lost of grid.lines) {
    if (!lost.closed) continue;
    const lines = grid.lines.map((line) => (line === lost ? { ...line, closed: false } : line));
    const flow = droopFlow({ ...grid, lines }, setPoints);
    yield { lineId: lost.id, cutOffMw: Math.max(flow.cutOffMw - alreadyCutOffMw, 0), ...stressOf(grid, flow) };
  }
}

/** Differences below this are rounding, as between two parallel circuits; the earlier line then keeps its place. */
const TIE = 1e-6;

/** The one that cuts off most load, then loads a line highest, then takes a voltage furthest from 1 pu. */
export function worstOutage(outages: readonly Outage[]): Outage | undefined {
  const severity = ({ cutOffMw, highestLoading, highestVoltage, lowestVoltage }: Outage): number[] => [
    cutOffMw,
    highestLoading?.share ?? 0,
    Math.max((highestVoltage?.vPu ?? 1) - 1, 1 - (lowestVoltage?.vPu ?? 1)),
  ];
  return outages.reduce<Outage | undefined>((worst, outage) => {
    if (!worst) return outage;
    const known = severity(worst);
    const differences = severity(outage).map((figure, rank) => figure - known[rank]);
    return (differences.find((difference) => Math.abs(difference) > TIE) ?? 0) > 0 ? outage : worst;
  }, undefined);
}
