import { topologyOf } from '../../case/topology.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { DispatchSolver, OpfSolution } from '../dispatch/dispatch.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { BranchAndBound } from './branch-and-bound.ts';
import { decisionsOf, type SwitchingLimits, SwitchingRules } from './decisions.ts';
import { type Evaluation, Evaluator } from './evaluator.ts';
import { Incumbents } from './incumbents.ts';
import { LocalSearch } from './local-search.ts';
import { SEARCH_TUNING as TUNING } from './tuning.ts';

export interface SearchSettings extends Evaluation, SwitchingLimits {
  redispatch: DispatchSolver;
  gap: number;
  /** Setting a search up cannot be interrupted, so none is begun with less time than this. */
  setUpMs: number;
  /** Topologies to try first. Those that the rules forbid are skipped. */
  warmStarts: readonly (readonly boolean[])[];
}

/** Even a `complete` search has no point where no topology has a dispatch. */
export type SearchOutcome = OpfSolution & { status: 'complete' | 'time-limit' };

/** The best dispatch that single operations lead to from `start`. It proves nothing. */
export function descendFrom(
  problem: OpfProblem,
  start: Checked,
  settings: SearchSettings,
  deadline: Deadline,
): Checked {
  const rules = new SwitchingRules(problem, settings);
  const incumbents = incumbentsOf([start], rules, settings.gap);
  if (deadline.remainingMs > settings.setUpMs)
    new LocalSearch(new Evaluator(problem, settings, rules, incumbents, deadline)).descend();
  return incumbents.preferred?.point ?? start;
}

function incumbentsOf(starts: readonly Checked[], rules: SwitchingRules, gap: number): Incumbents {
  const incumbents = new Incumbents(gap);
  for (const point of starts) incumbents.offer({ point, operations: rules.operations(decisionsOf(topologyOf(point))) });
  return incumbents;
}

/** The best topology and its dispatch. `starts` are checked dispatches on allowed topologies. */
export function searchTopologies(
  problem: OpfProblem,
  starts: readonly Checked[],
  settings: SearchSettings,
  deadline: Deadline,
): SearchOutcome {
  const rules = new SwitchingRules(problem, settings);
  const incumbents = incumbentsOf(starts, rules, settings.gap);
  if (deadline.remainingMs <= settings.setUpMs)
    return { point: incumbents.preferred?.point, boundMw: 0, status: 'time-limit' };

  const evaluator = new Evaluator(problem, settings, rules, incumbents, deadline);
  for (const closed of settings.warmStarts) {
    if (!deadline.hasPassed && rules.allows(closed)) evaluator.tryTopology(closed);
  }
  const tree = new BranchAndBound(evaluator, rules.root(), evaluator.bestWarmStart);
  const isOver = (): boolean => tree.isExhausted || deadline.hasPassed;
  const grow = (solves: number): void => {
    for (const end = evaluator.solves + solves; evaluator.solves < end && !isOver();) tree.step();
  };

  grow(TUNING.solves.headStart);
  const local = new LocalSearch(evaluator);
  // With no dispatch yet, dives and the local search take turns, so that each has half of the solves.
  for (let lead = -TUNING.solves.firstDives; !incumbents.least && !isOver();) {
    const [before, isDiving] = [evaluator.solves, lead <= 0];
    if (isDiving) tree.dive();
    else local.step();
    lead += (isDiving ? 1 : -1) * Math.max(evaluator.solves - before, 1);
  }
  if (!isOver()) local.descend();
  for (let turns = 1; !isOver(); turns++) {
    const isBoundClose = tree.boundMw > TUNING.closeBoundShare * incumbents.tieMw;
    grow(TUNING.solves.turn * (isBoundClose ? turns + 2 : 1));
    const before = incumbents.least;
    if (!isOver()) local.step();
    if (incumbents.least !== before) turns = 0;
  }
  return {
    point: incumbents.preferred?.point,
    boundMw: tree.boundMw,
    status: deadline.hasPassed ? 'time-limit' : 'complete',
  };
}
