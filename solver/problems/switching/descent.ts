import type { GridCase } from '../../case/case.ts';
import type { OperatingPoint } from '../../case/operating-point.ts';
import { carriedMw, lineLimitsMw } from '../../model/elements/line.ts';
import { positionsOf } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { OpfProblem } from '../dispatch/problem.ts';
import type { SwitchingRules } from './decisions.ts';

/** How a search with no useful bound judges topologies. */
export interface TopologyObjective<Outcome> {
  /** The dispatch of a topology, or nothing if it has none or cannot beat `best`. `parent` is one operation away. */
  evaluate(closed: boolean[], parent: Outcome | undefined, best: Outcome | undefined): Outcome | undefined;
  /** By enough to be worth a change. */
  isBetter(one: Outcome, other: Outcome): boolean;
}

/**
 * Steepest descent over topologies: every single operation from the best so far, for as long as one is better. It proves
 * nothing. `starts` are allowed topologies to try beside the present one, whose outcome is `present`.
 */
export function descend<Outcome extends { point: OperatingPoint }>(
  problem: OpfProblem,
  rules: SwitchingRules,
  present: Outcome | undefined,
  starts: readonly (readonly boolean[])[],
  objective: TopologyObjective<Outcome>,
  deadline: Deadline,
): Outcome | undefined {
  let best = { closed: positionsOf(problem), outcome: present };
  const seen = new Set([best.closed.join()]);
  const consider = (closed: boolean[], parent: Outcome | undefined): void => {
    if (deadline.hasPassed || seen.has(closed.join()) || !rules.allows(closed)) return;
    seen.add(closed.join());
    const outcome = objective.evaluate(closed, parent, best.outcome);
    if (outcome && (!best.outcome || objective.isBetter(outcome, best.outcome))) best = { closed, outcome };
  };
  const descendFromBest = (): void => {
    for (let from; from !== best && !deadline.hasPassed;) {
      const { closed, outcome } = (from = best);
      for (const line of outcome ? likeliestOperations(problem.grid, outcome.point) : closed.keys())
        consider(closed.with(line, !closed[line]), outcome);
    }
  };
  descendFromBest();
  const reached = best;
  for (const closed of starts) consider([...closed], best.outcome);
  if (best !== reached) descendFromBest();
  return best.outcome;
}

/** Closings first, and then openings of the lines that are loaded highest, since switching pays by relieving them. */
function likeliestOperations(grid: GridCase, { buses, lines }: OperatingPoint): number[] {
  const limitsMw = lineLimitsMw(grid, buses, 'continuous');
  const scores = lines.map((line, index) => (line.closed ? carriedMw(line) / limitsMw[index] : 2));
  return [...lines.keys()].sort((one, other) => Math.round(1e4 * (scores[other] - scores[one])));
}
