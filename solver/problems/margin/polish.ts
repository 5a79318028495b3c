// A robust dispatch may have been found under limits that are tighter than its own swings need.
import { topologyOf } from '../../case/topology.ts';
import { heldAt } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { isWithinGap } from '../dispatch/dispatch.ts';
import type { OpfProblem } from '../dispatch/problem.ts';
import { knownWorstCase, type MarginContext, type RobustDispatch, tightened, tightenUntilRobust } from './tighten.ts';
import { MARGIN_TUNING } from './tuning.ts';

/** Takes up that slack at once, which leaves the next cycle nothing to change. */
export function polished(
  context: MarginContext,
  robust: RobustDispatch,
  nominalBoundMw: number,
  deadline: Deadline,
): RobustDispatch {
  const limits = looserLimits(context, robust, nominalBoundMw);
  const better = limits ? reoptimised(context, { ...robust, limits }, deadline) : robust;
  return better.point === robust.point ? robust : better;
}

/** The limits for a dispatch's own swings, if they may gain more than the gap. */
export function looserLimits(
  { problem, gap }: MarginContext,
  robust: RobustDispatch,
  nominalBoundMw: number,
): OpfProblem | undefined {
  const worstCase = knownWorstCase(robust);
  if (!worstCase || robust.limits === problem) return undefined;
  const limits = tightened(problem, robust.point, worstCase);
  const gainMw = (robust.point.objectiveMw - nominalBoundMw) * spareShare(problem, robust, limits);
  return gainMw > gap * robust.point.objectiveMw ? limits : undefined;
}

/** `incumbent`, unless its limits give a robust dispatch that is better by more than the gap. */
export function reoptimised(context: MarginContext, incumbent: RobustDispatch, deadline: Deadline): RobustDispatch {
  const { limits, share } = incumbent;
  const { point, boundMw } = context.redispatch(heldAt(limits, topologyOf(incumbent.point)), deadline);
  if (!point) return incumbent;
  if (isWithinGap(incumbent.point, point.objectiveMw, context.gap)) return { ...incumbent, boundMw };
  const stopping = { mostRounds: MARGIN_TUNING.rounds.toImprove, cutoffMw: incumbent.point.objectiveMw };
  const { robust } = tightenUntilRobust(context, { point, limits, boundMw }, share, deadline, stopping);
  return robust ?? { ...incumbent, boundMw };
}

/** Of the binding limits: the largest share of their tightening that `fresh` would give back. */
function spareShare(
  { nodes, branches, baseMw }: OpfProblem,
  { point, limits }: RobustDispatch,
  fresh: OpfProblem,
): number {
  const spare = (value: number, untightened: number, was: number, now: number): number =>
    was < untightened && value > was - MARGIN_TUNING.bindingPu ? (now - was) / (untightened - was) : 0;
  const ofNodes = limits.nodes.flatMap(({ vMin, vMax }, at) => [
    spare(point.buses[at].vPu, nodes[at].vMax, vMax, fresh.nodes[at].vMax),
    spare(-point.buses[at].vPu, -nodes[at].vMin, -vMin, -fresh.nodes[at].vMin),
  ]);
  const ofBranches = limits.branches.flatMap(({ forward, backward }, at) => [
    spare(point.lines[at].fromMw / baseMw, branches[at].forward, forward, fresh.branches[at].forward),
    spare(point.lines[at].toMw / baseMw, branches[at].backward, backward, fresh.branches[at].backward),
  ]);
  return Math.max(0, ...ofNodes, ...ofBranches);
}
