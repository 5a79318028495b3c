import type { AcBranch } from '../../case/ac-case.ts';
import type { AcBranchState } from '../../case/operating-point.ts';
import { minus, sum, times, type Variable } from '../../numerics/affine.ts';
import { curve, type Formula, less, product, scaled, squares } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { AcNetworkBranch } from '../ac-network.ts';
import type { Check, Limit } from './limit.ts';
import { type ComplexPower, plusTimes, powerOf } from './phasor.ts';

/** An AC bus in a nonlinear program. */
export interface PolarVoltage {
  v: Variable;
  angle: Variable;
}

export interface ExactAcBranch {
  /** Each into the branch. */
  from: ComplexPower;
  to: ComplexPower;
  limits: Limit[];
}

/**
 * A pi section behind a tap, with the voltage behind that tap as the reference of its phasors. Its series current is a
 * variable, so that it is as well scaled with a tiny impedance, or with none, as with any other.
 */
export function addAcBranch(
  program: NonlinearProgram,
  { r, x, halfB, tap, shift, angleMin, angleMax, sMax }: AcNetworkBranch,
  index: number,
  from: PolarVoltage,
  to: PolarVoltage,
): ExactAcBranch {
  const series = { re: program.variable(), im: program.variable() };
  const near = { re: times(1 / tap, from.v), im: sum(0) };
  const far = plusTimes(near, -r, -x, series);
  const across = minus(from.angle, to.angle);
  const lag = minus(shift, across);
  program.equal(less([far.re], curve([to.v, lag], COSINE_PART)));
  program.equal(less([far.im], curve([to.v, minus(lag, Math.PI / 2)], COSINE_PART)));

  const entering = plusTimes(series, 0, halfB, near);
  const leaving = plusTimes(series, 0, -halfB, far);
  const limits: Limit[] = [{ quantity: 'ac-branch-angle', index, value: [across], least: angleMin, most: angleMax }];
  for (const [v, current] of sMax < Infinity
    ? ([
        [near.re, entering],
        [to.v, leaving],
      ] as const)
    : []) {
    // Over twice the rating, so that the limit has the slope of a power where it binds.
    const value = scaled(0.5 / sMax, curve([v, current.re, current.im], SQUARED_POWER));
    limits.push({ quantity: 'ac-branch-flow', index, value, least: -Infinity, most: sMax / 2 });
  }

  const sent = powerOf(near, entering);
  const squaredCurrent = squares(series.re, series.im);
  const charging = [...product(near.re, near.re), ...product(to.v, to.v)];
  const received = {
    p: less(scaled(r, squaredCurrent), sent.p),
    q: less(scaled(x, squaredCurrent), [...sent.q, ...scaled(halfB, charging)]),
  };
  return { from: sent, to: received, limits };
}

/** v·cos θ */
const COSINE_PART: Formula = (inputs, gradient, hessian) => {
  const cosine = Math.cos(inputs[1]);
  const sine = Math.sin(inputs[1]);
  gradient[0] = cosine;
  gradient[1] = -inputs[0] * sine;
  hessian[1] = -sine;
  hessian[2] = -inputs[0] * cosine;
  return inputs[0] * cosine;
};

/** v²·(re² + im²) */
const SQUARED_POWER: Formula = (inputs, gradient, hessian) => {
  const v = inputs[0];
  const squaredCurrent = inputs[1] * inputs[1] + inputs[2] * inputs[2];
  gradient[0] = 2 * v * squaredCurrent;
  gradient[1] = 2 * v * v * inputs[1];
  gradient[2] = 2 * v * v * inputs[2];
  hessian[0] = 2 * squaredCurrent;
  hessian[1] = 4 * v * inputs[1];
  hessian[3] = 4 * v * inputs[2];
  hessian[2] = hessian[5] = 2 * v * v;
  return v * v * squaredCurrent;
};

/** The limits of a live branch at a point. */
export function checkAcBranch(check: Check, branch: AcBranch, state: AcBranchState, acrossDeg: number): void {
  const { id, limitMva = Infinity, angleMinDeg = -Infinity, angleMaxDeg = Infinity } = branch;
  check('ac-branch-flow', id, carriedMva(state), 0, limitMva);
  check('ac-branch-angle', id, acrossDeg, angleMinDeg, angleMaxDeg);
}

/** At the end that carries more. */
export function carriedMva({ fromMw, fromMvar, toMw, toMvar }: Omit<AcBranchState, 'id'>): number {
  return Math.max(Math.hypot(fromMw, fromMvar), Math.hypot(toMw, toMvar));
}
