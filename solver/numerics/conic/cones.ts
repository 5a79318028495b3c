import type { StandardForm } from './standard-form.ts';

/**
 * The second-order cones of a program, for an interior-point method with slacks s and multipliers z. The symbols are
 * those of the Nesterov-Todd scaling: W·z = W⁻¹·s = λ and W² = η²·(2·w·wᵀ − J), with J = diag(1, −1, …, −1).
 * Vectors are indexed by the program's rows.
 */
export class Cones {
  /** The blocks in play. */
  active: number[] = [];
  readonly w: Float64Array;
  /** By block. */
  readonly eta: Float64Array;
  readonly #lambda: Float64Array;
  readonly #one: Float64Array;
  readonly #other: Float64Array;
  readonly #start: Int32Array;

  constructor({ blockStart, constant }: StandardForm) {
    this.#start = blockStart;
    this.eta = new Float64Array(blockStart.length);
    [this.w, this.#lambda, this.#one, this.#other] = [0, 1, 2, 3].map(() => new Float64Array(constant.length));
  }

  scale(s: Float64Array, z: Float64Array): void {
    const { w, eta, active } = this;
    for (let at = 0; at < active.length; at++) {
      const block = active[at];
      const first = this.#start[block];
      const end = this.#start[block + 1];
      const sNorm = Math.sqrt(determinant(s, first, end));
      const zNorm = Math.sqrt(determinant(z, first, end));
      const twoGamma = Math.sqrt(2 + (2 * (s[first] * z[first] + tailProduct(s, z, first, end))) / (sNorm * zNorm));
      const sFactor = 1 / (sNorm * twoGamma);
      const zFactor = 1 / (zNorm * twoGamma);
      w[first] = s[first] * sFactor + z[first] * zFactor;
      for (let row = first + 1; row < end; row++) w[row] = s[row] * sFactor - z[row] * zFactor;
      eta[block] = Math.sqrt(sNorm / zNorm);
      rotate(w, 1, eta[block], z, this.#lambda, first, end);
    }
  }

  /** out = base − W⁻²·v */
  subtractScaled(base: Float64Array, v: Float64Array, out: Float64Array): void {
    const { w, eta, active } = this;
    for (let at = 0; at < active.length; at++) {
      const block = active[at];
      const first = this.#start[block];
      const end = this.#start[block + 1];
      const factor = 1 / (eta[block] * eta[block]);
      const along = 2 * (w[first] * v[first] - tailProduct(w, v, first, end));
      out[first] = base[first] - factor * (along * w[first] - v[first]);
      for (let row = first + 1; row < end; row++) out[row] = base[row] - factor * (v[row] - along * w[row]);
    }
  }

  /** Mehrotra's corrector, given the predicted steps: aim = W⁻¹·(λ \ (μ·e − W⁻¹·ds ∘ W·dz)) − z. */
  correct(ds: Float64Array, dz: Float64Array, z: Float64Array, mu: number, trust: number, aim: Float64Array): void {
    const { w, eta, active } = this;
    const lambda = this.#lambda;
    const one = this.#one;
    const other = this.#other;
    for (let at = 0; at < active.length; at++) {
      const block = active[at];
      const first = this.#start[block];
      const end = this.#start[block + 1];
      rotate(w, -1, 1 / eta[block], ds, one, first, end);
      rotate(w, 1, trust * eta[block], dz, other, first, end);
      const head = mu - one[first] * other[first] - tailProduct(one, other, first, end);
      for (let row = first + 1; row < end; row++) one[row] = -one[first] * other[row] - other[first] * one[row];
      one[first] = (lambda[first] * head - tailProduct(lambda, one, first, end)) / determinant(lambda, first, end);
      for (let row = first + 1; row < end; row++) one[row] = (one[row] - one[first] * lambda[row]) / lambda[first];
      rotate(w, -1, 1 / eta[block], one, aim, first, end);
      for (let row = first; row < end; row++) aim[row] -= z[row];
    }
  }

  /** One over the longest step along dv that keeps v inside; 0 if there is no end to it. */
  inverseStep(v: Float64Array, dv: Float64Array): number {
    const { active } = this;
    let most = 0;
    for (let at = 0; at < active.length; at++) {
      const first = this.#start[active[at]];
      const end = this.#start[active[at] + 1];
      const a = determinant(dv, first, end);
      const b = v[first] * dv[first] - tailProduct(v, dv, first, end);
      const c = determinant(v, first, end);
      const inverse = (Math.sqrt(Math.max(b * b - a * c, 0)) - b) / c;
      if (inverse > most) most = inverse;
    }
    return most;
  }
}

function tailProduct(one: Float64Array, other: Float64Array, first: number, end: number): number {
  let product = 0;
  for (let row = first + 1; row < end; row++) product += one[row] * other[row];
  return product;
}

function determinant(v: Float64Array, first: number, end: number): number {
  return v[first] * v[first] - tailProduct(v, v, first, end);
}

/** The hyperbolic rotation that takes e to w, or with `sign` −1 its inverse, times `factor`. */
function rotate(
  w: Float64Array,
  sign: number,
  factor: number,
  v: Float64Array,
  out: Float64Array,
  first: number,
  end: number,
): void {
  const along = sign * tailProduct(w, v, first, end);
  const shift = sign * (v[first] + along / (1 + w[first]));
  out[first] = factor * (w[first] * v[first] + along);
  for (let row = first + 1; row < end; row++) out[row] = factor * (v[row] + shift * w[row]);
}
