import { type Estimate, flatEstimate } from '../../model/equations/estimate.ts';
import { type WarmStart, solveConic } from '../../numerics/conic/solve-conic.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Checked, OpfProblem } from './problem.ts';
import { estimateAt, recover } from './recover.ts';
import type { ConicFormulation } from './relaxation.ts';
import type { SecurityVerdict } from './result.ts';

export interface OpfSolution {
  /** The best checked point, if any was found. */
  point?: Checked;
  /** Proven; ∞ where there is no dispatch. */
  boundMw: number;
}

/** What a stage of `solve` returns. `boundMw` is that of the nominal problem, and `isOptimal` refers to any tightened limits. */
export interface StageResult extends OpfSolution {
  isOptimal: boolean;
  /** The disturbance margin, where one was asked for. */
  heldBand?: number;
  security?: SecurityVerdict;
}

/** The best dispatch under some limits, on their own topology. */
export type DispatchSolver = (limits: OpfProblem, deadline: Deadline) => OpfSolution;

/** A point this close to its bound has nothing to gain from repair. */
const EXACT_SHARE = 3e-5;
/** The solvers' accuracy, below which objectives are equal whatever their size. */
export const NEGLIGIBLE_MW = 1e-7;

export function isWithinGap({ objectiveMw }: Checked, boundMw: number, gap: number): boolean {
  return objectiveMw <= boundMw * (1 + gap) + 3 * NEGLIGIBLE_MW;
}

/** The best dispatch of a problem with no switchable line. With `mustSolve`, the deadline applies only to a repair. */
export function dispatchOn(
  problem: OpfProblem,
  formulation: ConicFormulation,
  deadline: Deadline,
  { mustSolve = false, warmStart }: { mustSolve?: boolean; warmStart?: WarmStart } = {},
): OpfSolution {
  const relaxation = formulation.relax(problem);
  const { status, bound, x } = solveConic(relaxation.program, mustSolve ? undefined : deadline, warmStart);
  if (status === 'infeasible') return { boundMw: bound };
  const estimate = x ? estimateAt(x, relaxation) : flatEstimate(problem);
  return { point: realise(problem, formulation, estimate, bound, deadline), boundMw: Math.max(bound, 0) };
}

/** From a relaxed solution to a checked point: directly where the relaxation was exact, and else by repair. */
export function realise(
  problem: OpfProblem,
  formulation: ConicFormulation,
  estimate: Estimate,
  boundMw: number,
  deadline: Deadline,
): Checked | undefined {
  const direct = recover(problem, estimate);
  if (direct && isWithinGap(direct, boundMw, EXACT_SHARE)) return direct;
  const repaired = formulation.repair(problem, estimate, deadline);
  return repaired && (!direct || repaired.objectiveMw < direct.objectiveMw) ? repaired : direct;
}
