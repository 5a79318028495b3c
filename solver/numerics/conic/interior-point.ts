import type { Deadline } from '../deadline.ts';
import { floatsAt, kernelFor } from './load-kernel.ts';
import { type ConicOutcome, INFEASIBLE, type PrimalDual, unsolved } from './outcome.ts';
import { type Box, isEmpty, provenBound, type StandardForm } from './standard-form.ts';
import { type Tables, tablesOf } from './tables.ts';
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
  readonly #tables: Tables;
  readonly #scratch: Float64Array;
  /** Well above the cost of every point of the box, so that a bound this high proves that there is no solution. */
  readonly #ceiling: number;

  constructor(form: StandardForm) {
    const { cost, constantCost, box } = form;
    const most = cost.reduce((sum, c, at) => sum + Math.max(c * box.lower[at], c * box.upper[at]), constantCost);
    this.#form = form;
    this.#tables = tablesOf(form);
    this.#scratch = new Float64Array(cost.length);
    this.#ceiling = most + Math.abs(most) + 1;
  }

  solve(box: Box, stopping: Stopping, near?: PrimalDual): ConicOutcome {
    if (isEmpty(box)) return INFEASIBLE;
    const { tolerance, cutoff = Infinity, roughness = 0, deadline } = stopping;
    const { acceptable, divergence } = TUNING;
    const kernel = kernelFor(this.#tables);
    floatsAt(kernel.lower, box.lower.length).set(box.lower);
    floatsAt(kernel.upper, box.upper.length).set(box.upper);
    if (near) floatsAt(kernel.near, kernel.pointLength.value).set(near);
    kernel.start(near !== undefined);

    let bestError = acceptable;
    for (let step = 0; step < TUNING.mostIterations && !deadline?.hasPassed; step++) {
      kernel.measure();
      const [objective, dualBound] = [kernel.objective.value, kernel.dualBound.value];
      if (dualBound >= Math.min(cutoff, this.#ceiling)) {
        const bound = provenBound(this.#form, box, floatsAt(kernel.z, this.#form.constant.length), this.#scratch);
        if (bound >= this.#ceiling) return INFEASIBLE;
        if (bound >= cutoff) return { status: 'cut-off', bound };
      }
      const scale = Math.max(Math.abs(objective), TUNING.objectiveFloor);
      const wanted = Math.max(tolerance, roughness * Math.min((cutoff - objective) / scale, TUNING.farthestCutoff));
      const error = Math.max(
        Math.abs(objective - dualBound) / scale / wanted,
        kernel.infeasibility.value / Math.min(wanted, TUNING.mostInfeasibility),
      );
      // A bound far above the objective is on its way to proving that there is no solution, whatever point was saved.
      if (dualBound - objective > acceptable * wanted * scale) bestError = acceptable;
      if (error < bestError) {
        kernel.keep();
        bestError = error;
      }
      const diverges = bestError < acceptable && error > divergence * bestError && dualBound < objective;
      if (error <= 1 || Number.isNaN(error) || diverges || !(kernel.advance() > TUNING.leastStep)) break;
    }
    if (bestError === acceptable) return near ? this.solve(box, stopping) : unsolved(deadline);
    const end = floatsAt(kernel.kept, kernel.pointLength.value).slice();
    const [x, reducedCosts] = [end.subarray(0, box.lower.length), new Float64Array(box.lower.length)];
    const bound = provenBound(this.#form, box, end.subarray(x.length), reducedCosts);
    return bound > -Infinity ? { status: 'solved', bound, reducedCosts, x, end } : unsolved(deadline);
  }
}
