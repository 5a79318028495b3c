import { suppliedPart } from '../analysis/power-flow/supply.ts';
import type { DcLayer } from '../case/forms.ts';
import { Deadline } from '../numerics/deadline.ts';
import {
  type Dispatch,
  type EmergencyDispatch,
  hasDispatch,
  type Margin,
  type SolveOptions,
  type SolveResult,
} from './dispatch/result.ts';
import { emergencyDispatch } from './emergency/emergency.ts';
import { solve } from './solve.ts';

export interface DispatchOptions extends Pick<SolveOptions, 'security' | 'exempt' | 'inForce' | 'now'> {
  margin: Margin;
  timeLimitS: number;
}

/**
 * The dispatch for the case's own topology. Converters on islands that cannot be supplied are off. An infeasible margin
 * is dropped, and where the limits are infeasible too, the result is an emergency dispatch.
 */
export function bestDispatch(
  grid: DcLayer,
  { margin, timeLimitS, now, security, exempt, inForce }: DispatchOptions,
): Dispatch | EmergencyDispatch | undefined {
  const deadline = new Deadline(timeLimitS * 1000, now);
  const supplied = suppliedPart(grid);
  const solveWith = (margin: Margin): SolveResult =>
    solve(supplied, { static: true, margin, timeLimitS: deadline.remainingMs / 1000, now, security, exempt, inForce });
  let result = solveWith(margin);
  if (!hasDispatch(result) && margin === 'paper') result = solveWith('none');
  const best = hasDispatch(result)
    ? result
    : emergencyDispatch(supplied, { timeLimitS: deadline.remainingMs / 1000, now });
  return best && { ...best, solveMs: deadline.elapsedMs };
}
