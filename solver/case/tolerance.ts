import type { GridCase } from './case.ts';
import { gridSizeMw, largestPowerMw } from './grid-size.ts';
import type { Violation } from './operating-point.ts';
import { QUANTITIES } from './quantities.ts';

/** A point passes a limit, or misses an equation, by no more than this on `toleranceBaseMva`: the certificate's tolerance. */
export const TOLERANCE_PU = 1e-6;

/** As shares of the grid's size. Below, a tolerance would be finer than the solvers' accuracy. Above, it would hide an overload. */
const BASE_RANGE = { least: 0.01, most: 5 };

/** The case's own base power, brought to the grid's size where it is far from that. */
export function toleranceBaseMva(grid: GridCase): number {
  const powerMw = largestPowerMw(grid);
  const mostMva = BASE_RANGE.most * Math.max(powerMw, gridSizeMw(grid));
  return Math.min(Math.max(grid.baseMva, BASE_RANGE.least * powerMw), mostMva);
}

export function toleranceMwOf(grid: GridCase): number {
  return TOLERANCE_PU * toleranceBaseMva(grid);
}

/** The same tolerance in the unit of a quantity. `baseMva` is the grid's `toleranceBaseMva`. */
export function toleranceFor(quantity: Violation['quantity'], grid: GridCase, baseMva: number): number {
  const [{ baseKv }] = grid.buses;
  const bases = {
    pu: quantity === 'converter-current' ? baseMva / grid.baseMva : 1,
    '°': 180 / Math.PI,
    kV: baseKv,
    kA: baseMva / baseKv,
    MW: baseMva,
    Mvar: baseMva,
    MVA: baseMva,
  };
  return TOLERANCE_PU * bases[QUANTITIES[quantity].unit];
}
