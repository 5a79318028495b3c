import type { Deadline } from '../deadline.ts';
import { solveWithClarabel } from './clarabel.ts';
import { InteriorPoint } from './interior-point.ts';
import type { Program } from './program.ts';
import type { ConicOutcome } from './standard-form.ts';

export const FULL_ACCURACY = 1e-8;

/** One solve. Clarabel is slower, and gets round the few programs on which the interior-point method stalls. */
export function solveConic(program: Program, deadline?: Deadline): ConicOutcome {
  const form = program.standardForm();
  const outcome = new InteriorPoint(form).solve(form.box, { tolerance: FULL_ACCURACY, deadline });
  if (outcome.bound > -Infinity || deadline?.hasPassed) return outcome;
  return solveWithClarabel(form, form.box, deadline?.remainingMs);
}
