import type { Deadline } from '../deadline.ts';
import { solveWithClarabel } from './clarabel.ts';
import { InteriorPoint } from './interior-point.ts';
import type { ConicOutcome, PrimalDual } from './outcome.ts';
import type { Program } from './program.ts';
import type { StandardForm } from './standard-form.ts';
import { hasSamePattern } from './tables.ts';
import { CONIC_TUNING } from './tuning.ts';

/** The warm start of a series of solves. Each starts from the last solution if their programs differ in numbers alone. */
export interface WarmStart {
  last?: { form: StandardForm; end: PrimalDual };
}

/** One solve. Clarabel is slower, and solves the few programs on which the interior-point method stalls. */
export function solveConic(program: Program, deadline?: Deadline, warmStart: WarmStart = {}): ConicOutcome {
  const form = program.standardForm();
  const near = warmStart.last && hasSamePattern(warmStart.last.form, form) ? warmStart.last.end : undefined;
  const outcome = new InteriorPoint(form).solve(form.box, { tolerance: CONIC_TUNING.fullAccuracy, deadline }, near);
  if (outcome.end) warmStart.last = { form, end: outcome.end };
  return outcome.status === 'stalled' ? solveWithClarabel(form, form.box, deadline) : outcome;
}
