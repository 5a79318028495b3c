import type { GridCase } from './case.ts';
import type { Violation } from './operating-point.ts';

/** A point passes a limit, or misses an equation, by no more than this on the case's base: the certificate's tolerance. */
export const TOLERANCE_PU = 1e-6;

/** The same tolerance in a unit. */
export function toleranceIn(unit: Violation['unit'], { baseMva, buses: [{ baseKv }] }: GridCase): number {
  const bases = {
    pu: 1,
    '°': 180 / Math.PI,
    kV: baseKv,
    kA: baseMva / baseKv,
    MW: baseMva,
    Mvar: baseMva,
    MVA: baseMva,
  };
  return TOLERANCE_PU * bases[unit];
}
