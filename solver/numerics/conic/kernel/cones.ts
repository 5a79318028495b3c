// The second-order cones in play. The symbols are those of the Nesterov-Todd scaling: W·z = W⁻¹·s = λ and
// W² = η²·(2·w·wᵀ − J), with J = diag(1, −1, …, −1). Vectors are indexed by the program's rows.
import { Floats, floats } from './arrays';
import { coneCount, cones, s, z } from './point';
import { blockStart, rows } from './tables';

/** 1/η² at each block's first row. For an inequality that is z/s. */
export const inverseEtaSquared = floats(rows);
/** √2·J·w/η, so that W⁻² = u·uᵀ − J/η². */
export const u = floats(rows);
const w = floats(rows);
const lambda = floats(rows);
const one = floats(rows);
const other = floats(rows);

/** Returns s·z. */
export function scaleCones(): f64 {
  let products = 0.0;
  for (let at = 0; at < coneCount; at++) {
    const first = blockStart[cones[at]];
    const end = blockStart[cones[at] + 1];
    const sNorm = sqrt(determinant(s, first, end));
    const zNorm = sqrt(determinant(z, first, end));
    const product = s[first] * z[first] + tailProduct(s, z, first, end);
    const twoGamma = sqrt(2 + (2 * product) / (sNorm * zNorm));
    const sFactor = 1 / (sNorm * twoGamma);
    const zFactor = 1 / (zNorm * twoGamma);
    inverseEtaSquared[first] = zNorm / sNorm;
    const inverseEta = sqrt(inverseEtaSquared[first]);
    w[first] = s[first] * sFactor + z[first] * zFactor;
    u[first] = Math.SQRT2 * inverseEta * w[first];
    for (let row = first + 1; row < end; row++) {
      w[row] = s[row] * sFactor - z[row] * zFactor;
      u[row] = -Math.SQRT2 * inverseEta * w[row];
    }
    rotate(-1, inverseEta, s, lambda, first, end);
    products += product;
  }
  return products;
}

/** out = base − W⁻²·v */
export function subtractScaled(base: Floats, v: Floats, out: Floats): void {
  for (let at = 0; at < coneCount; at++) {
    const first = blockStart[cones[at]];
    const end = blockStart[cones[at] + 1];
    const factor = inverseEtaSquared[first];
    const along = u[first] * v[first] + tailProduct(u, v, first, end);
    out[first] = base[first] - along * u[first] + factor * v[first];
    for (let row = first + 1; row < end; row++) out[row] = base[row] - along * u[row] - factor * v[row];
  }
}

/** Mehrotra's corrector, given the predicted steps: aim = W⁻¹·(λ \ (μ·e − W⁻¹·ds ∘ W·dz)) − z. */
export function correctCones(ds: Floats, dz: Floats, mu: f64, trust: f64, aim: Floats): void {
  for (let at = 0; at < coneCount; at++) {
    const first = blockStart[cones[at]];
    const end = blockStart[cones[at] + 1];
    // η cancels in the product of these two.
    rotate(-1, 1, ds, one, first, end);
    rotate(1, trust, dz, other, first, end);
    const head = mu - one[first] * other[first] - tailProduct(one, other, first, end);
    for (let row = first + 1; row < end; row++) one[row] = -one[first] * other[row] - other[first] * one[row];
    one[first] = (lambda[first] * head - tailProduct(lambda, one, first, end)) / determinant(lambda, first, end);
    const inverseHead = 1 / lambda[first];
    for (let row = first + 1; row < end; row++) one[row] = (one[row] - one[first] * lambda[row]) * inverseHead;
    rotate(-1, sqrt(inverseEtaSquared[first]), one, aim, first, end);
    for (let row = first; row < end; row++) aim[row] -= z[row];
  }
}

/** One over the longest step along dv that keeps v inside, or `least` if that is more. */
export function inverseStep(v: Floats, dv: Floats, least: f64): f64 {
  let most = least;
  for (let at = 0; at < coneCount; at++) {
    const first = blockStart[cones[at]];
    const end = blockStart[cones[at] + 1];
    let a = dv[first] * dv[first];
    let b = v[first] * dv[first];
    let c = v[first] * v[first];
    for (let row = first + 1; row < end; row++) {
      a -= dv[row] * dv[row];
      b -= v[row] * dv[row];
      c -= v[row] * v[row];
    }
    // Most cones allow the step found so far, which shows without a root.
    const room = most * c + b;
    const discriminant = b * b - a * c;
    if (room < 0 || room * room < discriminant) most = (sqrt(max(discriminant, 0)) - b) / c;
  }
  return most;
}

function tailProduct(first: Floats, second: Floats, head: i32, end: i32): f64 {
  let product = 0.0;
  for (let row = head + 1; row < end; row++) product += first[row] * second[row];
  return product;
}

function determinant(v: Floats, first: i32, end: i32): f64 {
  return v[first] * v[first] - tailProduct(v, v, first, end);
}

/** The hyperbolic rotation that takes e to w, or with `sign` −1 its inverse, times `factor`. */
function rotate(sign: f64, factor: f64, v: Floats, out: Floats, first: i32, end: i32): void {
  const along = sign * tailProduct(w, v, first, end);
  const shift = sign * (v[first] + along / (1 + w[first]));
  out[first] = factor * (w[first] * v[first] + along);
  for (let row = first + 1; row < end; row++) out[row] = factor * (v[row] + shift * w[row]);
}
