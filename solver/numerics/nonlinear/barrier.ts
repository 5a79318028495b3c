import { NONLINEAR_TUNING } from './tuning.ts';

const { relaxation, push, kappaSigma, leastSlack } = NONLINEAR_TUNING.bounds;

/** Variables kept inside their bounds by a logarithmic barrier, with the multipliers of those bounds. */
export class Barrier {
  readonly values: Float64Array;
  /** Σ, the barrier's primal-dual Hessian, which is diagonal; ∞ where a value is fixed. */
  readonly sigma: Float64Array;
  /** For each finite bound of a value that is not fixed: that value, +1 if it is a lower bound, and the bound. */
  readonly #index: number[] = [];
  readonly #sign: number[] = [];
  readonly #bound: number[] = [];
  readonly #fixed: number[] = [];
  readonly #z: Float64Array;
  readonly #dz: Float64Array;
  readonly #lower: readonly number[];
  readonly #upper: readonly number[];

  constructor(lower: readonly number[], upper: readonly number[]) {
    for (const [index, least] of lower.entries()) {
      if (upper[index] - least <= relaxation) {
        this.#fixed.push(index);
        continue;
      }
      if (least > -Infinity) this.#addBound(index, 1, least - relaxation);
      if (upper[index] < Infinity) this.#addBound(index, -1, upper[index] + relaxation);
    }
    this.values = new Float64Array(lower.length);
    this.sigma = new Float64Array(lower.length);
    this.#z = new Float64Array(this.#index.length);
    this.#dz = new Float64Array(this.#index.length);
    this.#lower = lower;
    this.#upper = upper;
  }

  get hasBounds(): boolean {
    return this.#z.length > 0;
  }

  /** Sets one value to `wanted`, pushed away from its bounds. */
  initialise(index: number, wanted: number): void {
    const [least, most] = [this.#lower[index], this.#upper[index]];
    const inset = push * Math.min(most - least, 1);
    this.values[index] = Math.min(Math.max(wanted, least + inset), most - inset);
  }

  /** The least μ at which no active bound's slack is lost in rounding. */
  get leastMu(): number {
    let most = 0;
    for (let at = 0; at < this.#z.length; at++) most = Math.max(most, this.#z[at] * (1 + Math.abs(this.#bound[at])));
    return leastSlack * most;
  }

  /** A bound that opposes the cost's descent starts with that gradient in its multiplier. */
  initialiseMultipliers(mu: number, costGradient: Float64Array): void {
    for (let at = 0; at < this.#z.length; at++) {
      this.#z[at] = mu / this.#slack(at, this.values) + Math.max(this.#sign[at] * costGradient[this.#index[at]], 0);
    }
  }

  /** −μ·Σ log(distance to each bound) */
  penalty(values: Float64Array, mu: number): number {
    let logarithms = 0;
    // One logarithm serves as many distances as can be multiplied without overflow.
    for (let at = 0; at < this.#z.length;) {
      let product = 1;
      for (const end = Math.min(at + 8, this.#z.length); at < end; at++) product *= this.#slack(at, values);
      logarithms += Math.log(product);
    }
    return -mu * logarithms;
  }

  /** Adds the penalty's gradient to `out`, and brings `sigma` up to date. */
  linearise(mu: number, out: Float64Array): void {
    this.sigma.fill(0);
    for (let at = 0; at < this.#z.length; at++) {
      const slack = this.#slack(at, this.values);
      out[this.#index[at]] -= (this.#sign[at] * mu) / slack;
      this.sigma[this.#index[at]] += this.#z[at] / slack;
    }
    for (const index of this.#fixed) this.sigma[index] = Infinity;
  }

  /** The Lagrangian's gradient, with the bounds' part, in the maximum norm. `gradient` is overwritten. */
  dualInfeasibility(gradient: Float64Array): number {
    for (let at = 0; at < this.#z.length; at++) gradient[this.#index[at]] -= this.#sign[at] * this.#z[at];
    for (const index of this.#fixed) gradient[index] = 0;
    let most = 0;
    for (let at = 0; at < gradient.length; at++) most = Math.max(most, Math.abs(gradient[at]));
    return most;
  }

  /** How far the products of slack and multiplier are from μ. */
  complementarity(mu: number): number {
    let most = 0;
    for (let at = 0; at < this.#z.length; at++) {
      most = Math.max(most, Math.abs(this.#z[at] * this.#slack(at, this.values) - mu));
    }
    return most;
  }

  /** The fraction-to-the-boundary rule: the longest step that covers at most `tau` of any slack. */
  longestStep(step: Float64Array, tau: number): number {
    let length = 1;
    for (let at = 0; at < this.#z.length; at++) {
      const closing = -this.#sign[at] * step[this.#index[at]];
      if (closing > 0) length = Math.min(length, (tau * this.#slack(at, this.values)) / closing);
    }
    return length;
  }

  /** Moves to `reached`, a share of the way along `step`. The multipliers take a step of their own. */
  advance(step: Float64Array, reached: Float64Array, mu: number, tau: number): void {
    const [z, dz] = [this.#z, this.#dz];
    let length = 1;
    for (let at = 0; at < z.length; at++) {
      dz[at] = (mu - z[at] * this.#sign[at] * step[this.#index[at]]) / this.#slack(at, this.values) - z[at];
      if (dz[at] < 0) length = Math.min(length, (-tau * z[at]) / dz[at]);
    }
    this.values.set(reached);
    for (let at = 0; at < z.length; at++) {
      const central = mu / this.#slack(at, reached);
      z[at] = Math.min(Math.max(z[at] + length * dz[at], central / kappaSigma), central * kappaSigma);
    }
  }

  #addBound(index: number, sign: number, bound: number): void {
    this.#index.push(index);
    this.#sign.push(sign);
    this.#bound.push(bound);
  }

  #slack(at: number, values: Float64Array): number {
    const slack = this.#sign[at] * (values[this.#index[at]] - this.#bound[at]);
    return slack < Number.EPSILON ? Number.EPSILON : slack;
  }
}
