import { topologyOf } from '../../case/topology.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { isWithinGap, type OpfSolution, type StageResult } from '../dispatch/dispatch.ts';
import { boundBeside, type InForceState } from '../dispatch/in-force.ts';
import { maximiseMargin } from './maximise.ts';
import { looserLimits, reoptimised } from './polish.ts';
import {
  type MarginContext,
  type RobustDispatch,
  robustUnder,
  tightened,
  tightenUntilRobust,
  worstCaseAround,
} from './tighten.ts';
import { MARGIN_TUNING } from './tuning.ts';

/**
 * The disturbance margin from the dispatch in force, whose margin was `share`. Its swings are nearly those of the next
 * dispatch, so one or two solves do. Undefined if they do not reach that margin.
 */
export function warmStartMargin(
  context: MarginContext,
  present: OpfSolution,
  inForce: InForceState,
  share: number,
  deadline: Deadline,
): StageResult | undefined {
  const { problem, gap } = context;
  // Even past the time limit, since anything else that is found then has a smaller margin.
  const worstCase = worstCaseAround(problem, inForce.point, share, new Deadline(Infinity));
  if (!worstCase) return undefined;
  const limits = tightened(problem, inForce.point, worstCase);
  const boundMw = boundBeside(inForce, present);
  const atSameMargin =
    inForce.checked && !worstCase.envelope.isViolated
      ? reoptimised(context, { point: inForce.checked, share, limits, boundMw }, deadline)
      : robustUnder(context, limits, topologyOf(inForce.point), share, deadline);
  if (!atSameMargin) return undefined;
  const { robust, isLargest } = enlarged(context, atSameMargin, deadline);
  // A bound under limits that were tightened for another dispatch's swings says too little of this one.
  const isOptimal =
    isLargest && isWithinGap(robust.point, robust.boundMw, gap) && !looserLimits(context, robust, boundMw);
  return { point: robust.point, boundMw, heldBand: robust.share, isOptimal };
}

/** Margin ranks above loss, so one step more is tried. Running out of rounds or of time does not show that it is the largest. */
function enlarged(
  context: MarginContext,
  start: RobustDispatch,
  deadline: Deadline,
): { robust: RobustDispatch; isLargest: boolean } {
  if (start.share === 1) return { robust: start, isLargest: true };
  const { steps, rounds } = MARGIN_TUNING;
  const next = tightenUntilRobust(context, start, start.share + 1 / steps, deadline, { mostRounds: rounds.toImprove });
  if (next.status !== 'robust') return { robust: start, isLargest: next.status === 'infeasible' };
  const robust = maximiseMargin(context, next.robust, deadline);
  return { robust, isLargest: robust.share === 1 || !deadline.hasPassed };
}
