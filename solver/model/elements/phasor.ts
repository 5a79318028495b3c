import { type Affine, sum, times } from '../../numerics/affine.ts';
import { type Expression, less, product } from '../../numerics/nonlinear/expression.ts';

/** A complex voltage or current whose parts are affine in a program's variables. */
export interface Phasor {
  re: Affine;
  im: Affine;
}

/** one + (re + j·im)·other */
export function plusTimes(one: Phasor, re: number, im: number, other: Phasor): Phasor {
  return {
    re: sum(one.re, times(re, other.re), times(-im, other.im)),
    im: sum(one.im, times(im, other.re), times(re, other.im)),
  };
}

export interface ComplexPower {
  p: Expression;
  q: Expression;
}

/** v·i* */
export function powerOf(v: Phasor, i: Phasor): ComplexPower {
  return {
    p: [...product(v.re, i.re), ...product(v.im, i.im)],
    q: less(product(v.im, i.re), product(v.re, i.im)),
  };
}
