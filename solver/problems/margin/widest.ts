import type { Deadline } from '../../numerics/deadline.ts';
import type { Redispatch } from '../dispatch/dispatch.ts';
import type { Problem } from '../dispatch/problem.ts';
import { type Held, hold, type Unconfirmed } from './tighten.ts';

/** The widest band is found to one of this many parts of the whole. */
export const STEPS = 64;
const FIRST_STRIDE = 4;

/**
 * The dispatch that holds the widest band on the topology of `start`. Widths go down in growing strides, since most of the
 * band usually holds, and are then bisected. Bands below `leastShare` are not looked for.
 */
export function holdWidest(
  problem: Problem,
  start: Held,
  redispatch: Redispatch,
  deadline: Deadline,
  leastShare = 0,
): Held {
  if (start.share === 1 || deadline.hasPassed) return start;
  const tried: Unconfirmed[] = [];
  const whole = hold(problem, start, 1, redispatch, deadline, { tried });
  if (whole) return whole;
  // If it failed only after some rounds it was nearly held, and its first dispatch is a good start for one step less.
  let nearMiss = start.share === 0 ? tried.at(0) : undefined;
  let widest = start;
  /** The widths that failed, narrowest last, each with the best that was held at the time. */
  const failures = [{ width: STEPS, beside: start }];
  while (!deadline.hasPassed) {
    const [failure, held] = [failures[failures.length - 1], widest.share * STEPS];
    const stride = 2 * (STEPS - failure.width) || (nearMiss ? 1 : FIRST_STRIDE);
    let width = Math.max(failure.width - stride, (held + failure.width) >> 1, leastShare * STEPS);
    if (width <= held || width >= failure.width) {
      // A width that failed from afar may hold from one step below.
      if (failure.beside === widest || failure.width === STEPS) break;
      width = failure.width;
      failures.pop();
    }
    const next = hold(problem, nearMiss ?? widest, width / STEPS, redispatch, deadline);
    nearMiss = undefined;
    if (next) widest = next;
    else failures.push({ width, beside: widest });
  }
  return widest;
}
