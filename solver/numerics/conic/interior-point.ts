import type { Deadline } from '../deadline.ts';
import { Iterate, type PrimalDual } from './iterate.ts';
import { type ConicOutcome, INFEASIBLE, unsolved } from './outcome.ts';
import { type Box, isEmpty, provenBound, type StandardForm } from './standard-form.ts';
import { CONIC_TUNING as TUNING } from './tuning.ts';

export interface Stopping {
  /** Of the objective, relative, and of each row. */
  tolerance: number;
  /** A bound that is enough: the solver stops there, with no solution. */
  cutoff?: number;
  /** Ends once the optimum is known to this share of its distance from the cutoff, if that is looser. */
  roughness?: number;
  deadline?: Deadline;
}

/**
 * A primal-dual interior-point method for many solves of one program over different boxes. It analyses the matrices
 * once, starts from an earlier solution, and stops as soon as its multipliers prove the cutoff. It is not trusted: its
 * bounds come from `provenBound`, and its points go through the certificate like any other.
 */
export class InteriorPoint {
  readonly #form: StandardForm;
  readonly #iterate: Iterate;
  readonly #scratch: Float64Array;
  /** Well above the cost of every point of the box, so that a bound this high proves that there is no solution. */
  readonly #ceiling: number;

  constructor(form: StandardForm) {
    const { cost, constantCost, box } = form;
    const most = cost.reduce((sum, c, at) => sum + Math.max(c * box.lower[at], c * box.upper[at]), constantCost);
    this.#form = form;
    this.#iterate = new Iterate(form);
    this.#scratch = new Float64Array(cost.length);
    this.#ceiling = most + Math.abs(most) + 1;
  }

  solve(box: Box, stopping: Stopping, near?: PrimalDual): ConicOutcome {
    if (isEmpty(box)) return INFEASIBLE;
    const { tolerance, cutoff = Infinity, roughness = 0, deadline } = stopping;
    const { acceptable, divergence } = TUNING;
    const iterate = this.#iterate;
    let bestError = acceptable;
    iterate.start(box, near);
    for (let step = 0; step < TUNING.mostIterations && !deadline?.hasPassed; step++) {
      const { objective, dualBound, infeasibility } = iterate.measure();
      if (dualBound >= Math.min(cutoff, this.#ceiling)) {
        const bound = provenBound(this.#form, box, iterate.z, this.#scratch);
        if (bound >= this.#ceiling) return INFEASIBLE;
        if (bound >= cutoff) return { status: 'cut-off', bound };
      }
      const scale = Math.max(Math.abs(objective), TUNING.objectiveFloor);
      const wanted = Math.max(tolerance, roughness * Math.min((cutoff - objective) / scale, TUNING.farthestCutoff));
      const error = Math.max(
        Math.abs(objective - dualBound) / scale / wanted,
        infeasibility / Math.min(wanted, TUNING.mostInfeasibility),
      );
      // A bound far above the objective is on its way to proving that there is no solution, whatever was kept.
      if (dualBound - objective > acceptable * wanted * scale) bestError = acceptable;
      if (error < bestError) {
        iterate.keep();
        bestError = error;
      }
      const diverges = bestError < acceptable && error > divergence * bestError && dualBound < objective;
      if (error <= 1 || Number.isNaN(error) || diverges || !(iterate.advance() > TUNING.leastStep)) break;
    }
    if (bestError === acceptable) return near ? this.solve(box, stopping) : unsolved(deadline);
    const end = iterate.kept();
    const [x, reducedCosts] = [end.subarray(0, box.lower.length), new Float64Array(box.lower.length)];
    const bound = provenBound(this.#form, box, end.subarray(x.length), reducedCosts);
    return bound > -Infinity ? { status: 'solved', bound, reducedCosts, x, end } : unsolved(deadline);
  }
}
