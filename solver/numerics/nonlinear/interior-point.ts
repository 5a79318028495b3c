import type { Deadline } from '../deadline.ts';
import { Iterate, type LocalOptimum } from './iterate.ts';
import type { NonlinearProgram } from './program.ts';
import { NONLINEAR_TUNING as TUNING } from './tuning.ts';

/**
 * - `acceptable`: it stopped short of its tolerances, at a point that is feasible and nearly optimal.
 * - `locally-infeasible`: it could not meet the constraints from this start. That is no proof that no point does.
 * - `stalled`: it stopped making progress for another reason, or ran out of iterations.
 */
export type NonlinearOutcome =
  { status: 'optimal' | 'acceptable'; solution: LocalOptimum } | { status: NonlinearFailure; solution?: undefined };

export type NonlinearFailure = 'time-limit' | 'locally-infeasible' | 'stalled';

export interface NonlinearOptions {
  deadline?: Deadline;
  /** The first barrier parameter. A small one keeps the solver near a start that is nearly optimal. */
  firstMu?: number;
  /** If given, a run that fails is repeated from this barrier parameter. */
  restartMu?: number;
  /** The last barrier parameter. Each active bound leaves a duality gap of about this much. */
  lastMu?: number;
  /** Of each constraint's violation, in its own unit. */
  tolerance?: number;
}

/** A local optimum by a primal-dual barrier method with a filter line search, of the kind that Ipopt uses. */
export function solveNonlinear(program: NonlinearProgram, options: NonlinearOptions = {}): NonlinearOutcome {
  const { deadline, firstMu = TUNING.mu.first, restartMu, lastMu = TUNING.mu.last } = options;
  const { tolerance = TUNING.tolerance.constraintViolation } = options;
  const isEmpty =
    program.lower.some((least, index) => least > program.upper[index]) ||
    program.constraints.some(({ least, most }) => least > most);
  if (isEmpty) return { status: 'locally-infeasible' };

  const outcome = converge(new Iterate(program, firstMu, lastMu), tolerance, deadline);
  if (outcome.solution || restartMu === undefined) return outcome;
  return converge(new Iterate(program, restartMu, lastMu), tolerance, deadline);
}

function converge(iterate: Iterate, tolerance: number, deadline?: Deadline): NonlinearOutcome {
  const { stall, lateMu } = TUNING;
  let best: LocalOptimum | undefined;
  let [bestError, lastProgress] = [TUNING.tolerance.acceptable, 0];
  const least = { constraintViolation: Infinity, mu: Infinity, cost: Infinity };
  const stopped = (status: NonlinearFailure, solution = best): NonlinearOutcome =>
    solution ? { status: 'acceptable', solution } : { status };
  const failure = (): NonlinearFailure =>
    least.constraintViolation > TUNING.infeasibleViolation ? 'locally-infeasible' : 'stalled';

  for (let iteration = 0; iteration < TUNING.mostIterations; iteration++) {
    if (deadline?.hasPassed) return stopped('time-limit');
    const { constraintViolation, dualInfeasibility, complementarity } = iterate.measure();
    const error = Math.max(
      constraintViolation / tolerance,
      dualInfeasibility / TUNING.tolerance.dualInfeasibility,
      complementarity / TUNING.tolerance.complementarity,
    );
    if (error <= 1) return { status: 'optimal', solution: iterate.solution() };
    if (Number.isNaN(error)) return stopped('stalled');
    if (error < bestError) [best, bestError] = [iterate.solution(), error];

    const now = { constraintViolation, mu: iterate.mu, cost: iterate.cost };
    for (const measure of ['constraintViolation', 'mu', 'cost'] as const) {
      if (now[measure] + stall.leastGain * Math.abs(now[measure]) < least[measure])
        [least[measure], lastProgress] = [now[measure], iteration];
    }
    const isLate = best !== undefined || iterate.mu <= lateMu;
    if (iteration - lastProgress > (isLate ? stall.late : stall.early)) break;
    iterate.usesMerit ||= isLate && iteration - lastProgress > stall.toMerit;
    if (!iterate.advance()) return stopped(failure());
  }
  return stopped(failure(), best ?? (iterate.mu <= lateMu ? restoreFeasibility(iterate, tolerance) : undefined));
}

/** Where a kink prevents convergence, the point is still nearly optimal. Heavily regularised steps then only make it feasible. */
function restoreFeasibility(iterate: Iterate, tolerance: number): LocalOptimum | undefined {
  for (let step = 0; step < TUNING.stall.late && iterate.advance(TUNING.regularisation.restoration); step++) {
    if (iterate.measure().constraintViolation <= tolerance) return iterate.solution();
  }
  return undefined;
}
