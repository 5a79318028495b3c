import type { GridCase } from '../../case/case.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import type { Outage } from '../power-flow/result.ts';
import { analyseContingencies, compareLexicographically, type Contingency } from './contingencies.ts';

/** The state after each closed line in turn is lost, before any new dispatch. `analyseContingencies` says more. */
export function screenOutages(grid: GridCase, setPoints: readonly SetPoint[]): Outage[] {
  return lineOutagesIn(analyseContingencies(grid, setPoints));
}

export function lineOutagesIn(contingencies: readonly Contingency[]): Outage[] {
  return contingencies
    .filter(({ outage }) => outage.kind === 'line')
    .map(({ outage, cutOffMw, highestLoading, highestVoltage, lowestVoltage }) => ({
      lineId: outage.id,
      cutOffMw,
      ...(highestLoading && { highestLoading }),
      ...(highestVoltage && { highestVoltage, lowestVoltage }),
    }));
}

/** The one that cuts off most load, then loads a line highest, then takes a voltage furthest from 1 pu. */
export function worstOutage(outages: readonly Outage[]): Outage | undefined {
  const severity = ({ cutOffMw, highestLoading, highestVoltage, lowestVoltage }: Outage): number[] => [
    cutOffMw,
    highestLoading?.share ?? 0,
    Math.max((highestVoltage?.vPu ?? 1) - 1, 1 - (lowestVoltage?.vPu ?? 1)),
  ];
  return outages.toSorted((one, other) => compareLexicographically(severity(other), severity(one))).at(0);
}
