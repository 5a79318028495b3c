import { topologyOf } from '../../case/topology.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { DispatchSolver, OpfSolution } from '../dispatch/dispatch.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { decisionsOf, SwitchingRules } from './decisions.ts';
import { type Evaluation, Evaluator } from './evaluator.ts';
import { Incumbents } from './incumbents.ts';
import { LocalSearch } from './local-search.ts';
import { Tree } from './tree.ts';

export interface SearchSettings extends Evaluation {
  redispatch: DispatchSolver;
  gap: number;
  maxOperations: number;
  /** Setting a search up cannot be interrupted, so none is begun with less time than this. */
  setUpMs: number;
  /** Topologies to try first. Those that the rules forbid are passed over. */
  warmStarts: readonly (readonly boolean[])[];
}

/** Even a `complete` search has no point where no topology has a dispatch. */
export type SearchOutcome = OpfSolution & { status: 'complete' | 'time-limit' };

/** Small grids, and large ones where no limit binds, are settled by the tree alone within this many solves. */
const HEAD_START_SOLVES = 64;
const FIRST_DIVES_SOLVES = 50;
/** The tree's solves between two turns of the local search. */
const TURN_SOLVES = 16;
/** Once the bound is this share of the loss, the tree gets more with each turn in which the local search fails. */
const REACH = 0.97;

/** The best dispatch that single operations lead to from `start`. It proves nothing. */
export function descendFrom(
  problem: OpfProblem,
  start: Checked,
  settings: SearchSettings,
  deadline: Deadline,
): Checked {
  const rules = new SwitchingRules(problem, settings.maxOperations);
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
  const rules = new SwitchingRules(problem, settings.maxOperations);
  const incumbents = incumbentsOf(starts, rules, settings.gap);
  if (deadline.remainingMs <= settings.setUpMs)
    return { point: incumbents.preferred?.point, boundMw: 0, status: 'time-limit' };

  const evaluator = new Evaluator(problem, settings, rules, incumbents, deadline);
  for (const closed of settings.warmStarts) {
    if (!deadline.hasPassed && rules.allows(closed)) evaluator.tryTopology(closed);
  }
  const tree = new Tree(evaluator, rules.root(), evaluator.leastEnd);
  const isOver = (): boolean => tree.isExhausted || deadline.hasPassed;
  const grow = (solves: number): void => {
    for (const end = evaluator.solves + solves; evaluator.solves < end && !isOver();) tree.step();
  };

  grow(HEAD_START_SOLVES);
  const local = new LocalSearch(evaluator);
  // With no dispatch yet, dives and the local search take turns, so that each has half of the solves.
  for (let lead = -FIRST_DIVES_SOLVES; !incumbents.least && !isOver();) {
    const [before, isDiving] = [evaluator.solves, lead <= 0];
    if (isDiving) tree.dive();
    else local.step();
    lead += (isDiving ? 1 : -1) * Math.max(evaluator.solves - before, 1);
  }
  if (!isOver()) local.descend();
  for (let turns = 1; !isOver(); turns++) {
    const isInReach = tree.boundMw > REACH * incumbents.tieMw;
    grow(TURN_SOLVES * (isInReach ? turns + 2 : 1));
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
