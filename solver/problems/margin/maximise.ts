import type { Deadline } from '../../numerics/deadline.ts';
import type { OpfSolution } from '../dispatch/dispatch.ts';
import { type MarginContext, type RobustDispatch, tightenUntilRobust } from './tighten.ts';
import { MARGIN_TUNING } from './tuning.ts';

const { steps: STEPS, firstStride: FIRST_STRIDE } = MARGIN_TUNING;

/**
 * The largest disturbance margin on the topology of `start`. It is usually near the whole, so it is bracketed from above in
 * growing strides, and then bisected. Margins below `leastShare` are not sought.
 */
export function maximiseMargin(
  context: MarginContext,
  start: RobustDispatch,
  deadline: Deadline,
  leastShare = 0,
): RobustDispatch {
  if (start.share === 1 || deadline.hasPassed) return start;
  const whole = tightenUntilRobust(context, start, 1, deadline);
  if (whole.status === 'robust') return whole.robust;
  // If it failed only after some rounds it was nearly robust, and its first iterate is a good start for one step less.
  let nearMiss = start.share === 0 ? whole.firstIterate : undefined;
  let best = start;
  /** The margins that failed, in steps and smallest last, each with the best dispatch at the time. */
  const failures = [{ steps: STEPS, from: start }];
  while (!deadline.hasPassed) {
    const [failure, reached] = [failures[failures.length - 1], best.share * STEPS];
    const stride = 2 * (STEPS - failure.steps) || (nearMiss ? 1 : FIRST_STRIDE);
    let steps = Math.max(failure.steps - stride, (reached + failure.steps) >> 1, leastShare * STEPS);
    if (steps <= reached || steps >= failure.steps) {
      // A margin that failed from a distant start may succeed from one step below.
      if (failure.from === best || failure.steps === STEPS) break;
      steps = failure.steps;
      failures.pop();
    }
    const { robust } = tightenUntilRobust(context, nearMiss ?? best, steps / STEPS, deadline);
    nearMiss = undefined;
    if (robust) best = robust;
    else failures.push({ steps, from: best });
  }
  return best;
}

/** The same from a solution of the nominal problem. */
export function marginFromNominal(
  context: MarginContext,
  { point, boundMw }: OpfSolution,
  deadline: Deadline,
  leastShare = 0,
): RobustDispatch | undefined {
  return point && maximiseMargin(context, { point, share: 0, limits: context.problem, boundMw }, deadline, leastShare);
}
