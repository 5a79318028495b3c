// The contingencies of two states side by side, in brief, for a proposal or a preview.
import type { GridCase } from '../../case/case.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { Deadline } from '../../numerics/deadline.ts';
import {
  contingenciesWithin,
  type Contingency,
  isSameOutage,
  isWithstood,
  type OutageRef,
  rankContingencies,
} from './contingencies.ts';

/** A side is absent where the element is out of service then, or exempt. */
export interface ContingencyChange {
  outage: OutageRef;
  before?: Contingency;
  after?: Contingency;
}

export interface ContingencySummary {
  /** The first of `rankContingencies`, in brief. */
  worstContingency?: Contingency;
  /** How many contingencies, of lines and converters, have a violation. */
  insecureOutages?: number;
}

export interface ContingencyComparison {
  before: ContingencySummary;
  after: ContingencySummary;
  changes: ContingencyChange[];
}

export interface DispatchedGrid {
  grid: GridCase;
  setPoints: readonly SetPoint[];
  exempt?: readonly OutageRef[];
}

const MOST_COMPARED = 4;

/** As much of a contingency as a line on the screen says. */
export function inBrief(contingency: Contingency): Contingency {
  const { violations, highestVoltage, lowestVoltage, highestNeutralVoltage, ...rest } = contingency;
  return { ...rest, violations: violations.slice(0, 1) };
}

export function summariseContingencies(contingencies: readonly Contingency[]): ContingencySummary {
  const worst = rankContingencies(contingencies).at(0);
  return {
    ...(worst && { worstContingency: inBrief(worst) }),
    insecureOutages: contingencies.filter((each) => !isWithstood(each)).length,
  };
}

/** Undefined if time runs out. */
export function compareDispatches(
  before: DispatchedGrid,
  after: DispatchedGrid,
  timeLimitS: number,
): ContingencyComparison | undefined {
  const deadline = new Deadline(1000 * timeLimitS);
  const [was, now] = [before, after].map(({ grid, setPoints, exempt }) =>
    contingenciesWithin(grid, setPoints, deadline, exempt),
  );
  if (!was || !now) return undefined;
  return {
    before: summariseContingencies(was),
    after: summariseContingencies(now),
    changes: compareContingencies(was, now),
  };
}

/** The worst of each side, then those of `preferred`, then the next worst. They are listed as they rank afterwards. */
export function compareContingencies(
  before: readonly Contingency[],
  after: readonly Contingency[],
  preferred: readonly OutageRef[] = [],
): ContingencyChange[] {
  const [was, now] = [before, after].map((side) => rankContingencies(side).map(({ outage }) => outage));
  const chosen: OutageRef[] = [];
  for (const outage of [...now.slice(0, 1), ...was.slice(0, 1), ...preferred, ...now]) {
    if (chosen.length < MOST_COMPARED && !chosen.some((each) => isSameOutage(each, outage))) chosen.push(outage);
  }
  const placeOf = (outage: OutageRef): number => [...now, ...was].findIndex((each) => isSameOutage(each, outage));
  return chosen
    .sort((one, other) => placeOf(one) - placeOf(other))
    .map((outage) => {
      const [first, second] = [before, after].map((side) => side.find((each) => isSameOutage(each.outage, outage)));
      return { outage, ...(first && { before: inBrief(first) }), ...(second && { after: inBrief(second) }) };
    });
}
