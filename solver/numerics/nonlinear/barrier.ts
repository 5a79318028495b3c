/** Bounds are widened by this much, so that limits which only just meet leave an interior. */
const WIDENING = 1e-9;
/** A start lies this far inside its bounds, as a share of 1 or of their distance. */
const PUSH = 1e-2;
/** No multiplier strays further than this factor from μ over its bound's distance. */
const MOST_STRAY = 1e10;
const LEAST_ROOM = 1e-12;

/** Some values kept inside their bounds by a logarithmic barrier, with the multipliers of those bounds. */
export class Barrier {
  readonly values: Float64Array;
  /** Of each value; ∞ where it is fixed. */
  readonly stiffness: Float64Array;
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
      if (upper[index] - least <= WIDENING) {
        this.#fixed.push(index);
        continue;
      }
      if (least > -Infinity) this.#addBound(index, 1, least - WIDENING);
      if (upper[index] < Infinity) this.#addBound(index, -1, upper[index] + WIDENING);
    }
    this.values = new Float64Array(lower.length);
    this.stiffness = new Float64Array(lower.length);
    this.#z = new Float64Array(this.#index.length);
    this.#dz = new Float64Array(this.#index.length);
    this.#lower = lower;
    this.#upper = upper;
  }

  get hasBounds(): boolean {
    return this.#z.length > 0;
  }

  /** Puts one value as near to `wanted` as is well inside. */
  place(index: number, wanted: number): void {
    const [least, most] = [this.#lower[index], this.#upper[index]];
    const push = PUSH * Math.min(most - least, 1);
    this.values[index] = Math.min(Math.max(wanted, least + push), most - push);
  }

  /** The least μ at which no value that presses on a bound is lost in its rounding. */
  get leastMu(): number {
    let most = 0;
    for (let at = 0; at < this.#z.length; at++) most = Math.max(most, this.#z[at] * (1 + Math.abs(this.#bound[at])));
    return LEAST_ROOM * most;
  }

  /** Starts the multipliers. A bound that the cost pushes towards takes that push at once. */
  centre(mu: number, costGradient: Float64Array): void {
    for (let at = 0; at < this.#z.length; at++) {
      this.#z[at] = mu / this.#room(at, this.values) + Math.max(this.#sign[at] * costGradient[this.#index[at]], 0);
    }
  }

  /** −μ·Σ log(distance to each bound) */
  penalty(values: Float64Array, mu: number): number {
    let logarithms = 0;
    // One logarithm serves as many distances as can be multiplied without overflow.
    for (let at = 0; at < this.#z.length;) {
      let product = 1;
      for (const end = Math.min(at + 8, this.#z.length); at < end; at++) product *= this.#room(at, values);
      logarithms += Math.log(product);
    }
    return -mu * logarithms;
  }

  /** Adds the penalty's gradient to `out`, and brings `stiffness` up to date. */
  linearise(mu: number, out: Float64Array): void {
    this.stiffness.fill(0);
    for (let at = 0; at < this.#z.length; at++) {
      const room = this.#room(at, this.values);
      out[this.#index[at]] -= (this.#sign[at] * mu) / room;
      this.stiffness[this.#index[at]] += this.#z[at] / room;
    }
    for (const index of this.#fixed) this.stiffness[index] = Infinity;
  }

  /** The largest part of a gradient that the bounds' multipliers do not balance. `gradient` is used up. */
  imbalance(gradient: Float64Array): number {
    for (let at = 0; at < this.#z.length; at++) gradient[this.#index[at]] -= this.#sign[at] * this.#z[at];
    for (const index of this.#fixed) gradient[index] = 0;
    let most = 0;
    for (let at = 0; at < gradient.length; at++) most = Math.max(most, Math.abs(gradient[at]));
    return most;
  }

  /** How far the products of distance and multiplier are from μ. */
  offCentre(mu: number): number {
    let most = 0;
    for (let at = 0; at < this.#z.length; at++) {
      most = Math.max(most, Math.abs(this.#z[at] * this.#room(at, this.values) - mu));
    }
    return most;
  }

  /** The longest share of a step that covers at most `reach` of the way to any bound. */
  longest(step: Float64Array, reach: number): number {
    let length = 1;
    for (let at = 0; at < this.#z.length; at++) {
      const closing = -this.#sign[at] * step[this.#index[at]];
      if (closing > 0) length = Math.min(length, (reach * this.#room(at, this.values)) / closing);
    }
    return length;
  }

  /** Moves to `reached`, a share of the way along `step`. The multipliers take a step of their own. */
  advance(step: Float64Array, reached: Float64Array, mu: number, reach: number): void {
    const [z, dz] = [this.#z, this.#dz];
    let length = 1;
    for (let at = 0; at < z.length; at++) {
      dz[at] = (mu - z[at] * this.#sign[at] * step[this.#index[at]]) / this.#room(at, this.values) - z[at];
      if (dz[at] < 0) length = Math.min(length, (-reach * z[at]) / dz[at]);
    }
    this.values.set(reached);
    for (let at = 0; at < z.length; at++) {
      const central = mu / this.#room(at, reached);
      z[at] = Math.min(Math.max(z[at] + length * dz[at], central / MOST_STRAY), central * MOST_STRAY);
    }
  }

  #addBound(index: number, sign: number, bound: number): void {
    this.#index.push(index);
    this.#sign.push(sign);
    this.#bound.push(bound);
  }

  #room(at: number, values: Float64Array): number {
    const room = this.#sign[at] * (values[this.#index[at]] - this.#bound[at]);
    return room < Number.EPSILON ? Number.EPSILON : room;
  }
}
