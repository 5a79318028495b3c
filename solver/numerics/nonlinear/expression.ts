import { type Affine, fixedValueOf, type Operand, sum, times, valueAt } from '../affine.ts';

/**
 * A smooth function of a few inputs. It returns its value, and writes its first derivatives and the lower triangle of
 * its second, row by row: ∂²/∂0², ∂²/∂1∂0, ∂²/∂1², and so on. The buffers arrive zeroed.
 *
 * `smoothing` falls from about 0.1 towards 0 as the solver converges. A formula with a kink rounds it off by that much.
 */
export type Formula = (
  inputs: Float64Array,
  gradient: Float64Array,
  hessian: Float64Array,
  smoothing: number,
) => number;

export const MOST_INPUTS = 4;

/** A formula whose inputs are affine in the variables. The solver applies the chain rule. */
export interface Curve {
  factor: number;
  inputs: readonly Affine[];
  formula: Formula;
}

/** The sum of its parts. */
export type Expression = readonly (Operand | Curve)[];

export function isCurve(part: Operand | Curve): part is Curve {
  return typeof part === 'object' && 'formula' in part;
}

export function curve(inputs: readonly Operand[], formula: Formula): Expression {
  return [{ factor: 1, inputs: inputs.map((input) => (typeof input === 'number' ? sum(input) : input)), formula }];
}

export function scaled(factor: number, expression: Expression): Expression {
  if (factor === 0) return [];
  return expression.map((part) => (isCurve(part) ? { ...part, factor: factor * part.factor } : times(factor, part)));
}

export function less(one: Expression, other: Expression): Expression {
  return [...one, ...scaled(-1, other)];
}

const PRODUCT: Formula = (inputs, gradient, hessian) => {
  gradient[0] = inputs[1];
  gradient[1] = inputs[0];
  hessian[1] = 1;
  return inputs[0] * inputs[1];
};

export function product(one: Operand, other: Operand): Expression {
  return fixedValueOf(one) === 0 || fixedValueOf(other) === 0 ? [] : curve([one, other], PRODUCT);
}

/** Σ factors[k]·xᵏ */
export function polynomial(factors: readonly number[], x: Operand): Expression {
  if (factors.every((factor, power) => power < 2 || factor === 0)) return [factors[0], times(factors[1] ?? 0, x)];
  return curve([x], (inputs, gradient, hessian) => {
    let value = 0;
    for (let power = factors.length - 1; power >= 0; power--) {
      hessian[0] = hessian[0] * inputs[0] + 2 * gradient[0];
      gradient[0] = gradient[0] * inputs[0] + value;
      value = value * inputs[0] + factors[power];
    }
    return value;
  });
}

/** The squared magnitude of a phasor. */
export function squares(re: Operand, im: Operand): Expression {
  return curve([re, im], (inputs, gradient, hessian) => {
    gradient[0] = 2 * inputs[0];
    gradient[1] = 2 * inputs[1];
    hessian[0] = hessian[2] = 2;
    return inputs[0] * inputs[0] + inputs[1] * inputs[1];
  });
}

const LEAST_ROOT_SMOOTHING = 1e-3;

/**
 * The root of a single curve that is the square of something of about this `size`. Its value is exact, so that no equation
 * changes; only its derivatives are rounded off near 0, where it has none.
 */
export function rootOf([square]: Expression, size: number): Expression {
  const { inputs, formula } = square as Curve;
  return curve(inputs, (values, gradient, hessian, smoothing) => {
    const squared = Math.max(formula(values, gradient, hessian, smoothing), 0);
    const rounded = Math.sqrt(squared + (size * Math.max(smoothing, LEAST_ROOT_SMOOTHING)) ** 2);
    for (let one = 0, entry = 0; one < inputs.length; one++) {
      gradient[one] /= 2 * rounded;
      for (let other = 0; other <= one; other++, entry++) {
        hessian[entry] = (hessian[entry] / 2 - gradient[one] * gradient[other]) / rounded;
      }
    }
    return Math.sqrt(squared);
  });
}

const STEP = 1e-4;

/** A function of two inputs that is cheap to evaluate and awkward to differentiate, by central differences. */
export function sampled(one: Operand, other: Operand, valueFor: (one: number, other: number) => number): Expression {
  return curve([one, other], (inputs, gradient, hessian) => {
    const at = (across: number, along: number): number => valueFor(inputs[0] + across * STEP, inputs[1] + along * STEP);
    const [value, left, right, down, up] = [at(0, 0), at(-1, 0), at(1, 0), at(0, -1), at(0, 1)];
    gradient[0] = (right - left) / (2 * STEP);
    gradient[1] = (up - down) / (2 * STEP);
    hessian[0] = (right - 2 * value + left) / STEP ** 2;
    hessian[1] = up === down ? 0 : (at(1, 1) - right - up + value) / STEP ** 2;
    hessian[2] = (up - 2 * value + down) / STEP ** 2;
    return value;
  });
}

const [INPUTS, GRADIENT, HESSIAN] = [MOST_INPUTS, MOST_INPUTS, MOST_INPUTS ** 2].map((size) => new Float64Array(size));

/** For reading a solution; the solver has a faster way. */
export function valueOf(x: ArrayLike<number>, expression: Expression): number {
  let total = 0;
  for (const part of expression) {
    if (!isCurve(part)) {
      total += typeof part === 'number' ? part : valueAt(x, part);
      continue;
    }
    part.inputs.forEach((input, at) => (INPUTS[at] = valueAt(x, input)));
    total += part.factor * part.formula(INPUTS, GRADIENT.fill(0), HESSIAN.fill(0), 0);
  }
  return total;
}
