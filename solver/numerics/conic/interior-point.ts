import type { Deadline } from '../deadline.ts';
import { Iterate, type PrimalDual } from './iterate.ts';
import { type Box, type ConicOutcome, isEmpty, provenBound, type StandardForm } from './standard-form.ts';

export interface Stopping {
  /** Of the objective, relative, and of each row. */
  tolerance: number;
  /** A bound that is enough: the solver stops there, with no solution. */
  cutoff?: number;
  /** Ends once the optimum is known to this share of its distance from the cutoff, if that is looser. */
  roughness?: number;
  deadline?: Deadline;
}

export interface WarmOutcome extends ConicOutcome {
  /** Where a solve over a similar box may start. */
  end?: PrimalDual;
}

const MOST_STEPS = 60;
const LEAST_STEP = 1e-3;
/** Where rounding stops progress, a point within this many tolerances is still returned. */
const NEARLY = 100;
/** An error that has grown again by this factor is rounding, which more steps only add to. */
const ASTRAY = 10;
/** Below this, the tolerance on the objective is absolute. */
const OBJECTIVE_FLOOR = 1e-2;
/** For `roughness`, a cutoff counts as at most this share of the objective away. */
const FARTHEST_CUTOFF = 0.02;
/** However rough the objective may be. More would let a node that has no solution pass for solved. */
const MOST_INFEASIBILITY = 4e-4;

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

  solve(box: Box, stopping: Stopping, near?: PrimalDual): WarmOutcome {
    if (isEmpty(box)) return { bound: Infinity };
    const { tolerance, cutoff = Infinity, roughness = 0, deadline } = stopping;
    const iterate = this.#iterate;
    let bestError = NEARLY;
    iterate.start(box, near);
    for (let step = 0; step < MOST_STEPS && !deadline?.hasPassed; step++) {
      const { objective, dualBound, infeasibility } = iterate.measure();
      if (dualBound >= Math.min(cutoff, this.#ceiling)) {
        const bound = provenBound(this.#form, box, iterate.z, this.#scratch);
        if (bound >= this.#ceiling) return { bound: Infinity };
        if (bound >= cutoff) return { bound };
      }
      const scale = Math.max(Math.abs(objective), OBJECTIVE_FLOOR);
      const wanted = Math.max(tolerance, roughness * Math.min((cutoff - objective) / scale, FARTHEST_CUTOFF));
      const error = Math.max(
        Math.abs(objective - dualBound) / scale / wanted,
        infeasibility / Math.min(wanted, MOST_INFEASIBILITY),
      );
      // A bound far above the objective is on its way to proving that there is no solution, whatever was kept.
      if (dualBound - objective > NEARLY * wanted * scale) bestError = NEARLY;
      if (error < bestError) {
        iterate.keep();
        bestError = error;
      }
      const isLost = Number.isNaN(error) || (bestError < NEARLY && error > ASTRAY * bestError && dualBound < objective);
      if (error <= 1 || isLost || !(iterate.advance() > LEAST_STEP)) break;
    }
    if (bestError === NEARLY) return near ? this.solve(box, stopping) : { bound: -Infinity };
    const end = iterate.kept();
    const [x, reducedCosts] = [end.subarray(0, box.lower.length), new Float64Array(box.lower.length)];
    return { bound: provenBound(this.#form, box, end.subarray(x.length), reducedCosts), reducedCosts, x, end };
  }
}
