import type { Deadline } from '../deadline.ts';
import { solveWithClarabel } from './clarabel.ts';
import { InteriorPoint } from './interior-point.ts';
import type { Program } from './program.ts';
import type { ConicOutcome } from './standard-form.ts';

export const FULL_ACCURACY = 1e-8;

/**
 * One solve, by Clarabel, with the interior-point method as a second try: where Clarabel ends just short of its
 * tolerances, it returns nothing. `strictRows` reverses the order. Clarabel's tolerance on the rows grows with the
 * widest bound, which beside an unrated line can be more than the certificate allows.
 */
export function solveConic(program: Program, deadline?: Deadline, { strictRows = false } = {}): ConicOutcome {
  const form = program.standardForm();
  const solvers = [
    () => solveWithClarabel(form, form.box, deadline?.remainingMs),
    () => new InteriorPoint(form).solve(form.box, { tolerance: FULL_ACCURACY, deadline }),
  ];
  const [first, second] = strictRows ? solvers.reverse() : solvers;
  const outcome = first();
  return outcome.bound > -Infinity || deadline?.hasPassed ? outcome : second();
}
