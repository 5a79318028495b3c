import type { Deadline } from '../deadline.ts';
import { solveWithClarabel } from './clarabel.ts';
import { InteriorPoint } from './interior-point.ts';
import type { PrimalDual } from './iterate.ts';
import type { Program } from './program.ts';
import type { ConicOutcome, StandardForm } from './standard-form.ts';
import { hasSamePattern } from './tables.ts';

export const FULL_ACCURACY = 1e-8;

/** Where a series of solves has got to. One starts from the last solution if their programs differ in numbers alone. */
export interface Series {
  last?: { form: StandardForm; end: PrimalDual };
}

/** One solve. Clarabel is slower, and gets round the few programs on which the interior-point method stalls. */
export function solveConic(program: Program, deadline?: Deadline, series: Series = {}): ConicOutcome {
  const form = program.standardForm();
  const near = series.last && hasSamePattern(series.last.form, form) ? series.last.end : undefined;
  const { end, ...outcome } = new InteriorPoint(form).solve(form.box, { tolerance: FULL_ACCURACY, deadline }, near);
  if (end) series.last = { form, end };
  if (outcome.bound > -Infinity || deadline?.hasPassed) return outcome;
  return solveWithClarabel(form, form.box, deadline?.remainingMs);
}
