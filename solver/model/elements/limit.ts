import type { Quantity } from '../../case/operating-point.ts';
import { TOLERANCE_PU } from '../../case/tolerance.ts';
import { type Affine, times } from '../../numerics/affine.ts';
import type { Expression } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { Network } from '../network.ts';

/** The same tolerance for a power on the network's base. */
export function toleranceOf({ grid, baseMw }: Network): number {
  return (TOLERANCE_PU * grid.baseMva) / baseMw;
}

/** How an element reports one of its limits at a point, in the unit of the quantity. */
export type Check = (quantity: Quantity, elementId: string, value: number, least: number, most: number) => void;

/** How an element hands one of its limits to a nonlinear program, per unit. The problem decides how to hold it. */
export interface Limit {
  quantity: Quantity;
  /** The element's place in its list. */
  index: number;
  value: Expression;
  least: number;
  most: number;
}

export function impose(program: NonlinearProgram, limits: readonly Limit[]): void {
  for (const { least, value, most } of limits) program.between(least, value, most);
}

/** Holds a limit, but lets it give way by `excess`, counted in its `excessUnit`. */
export function imposeGivingWay(
  program: NonlinearProgram,
  { quantity, value, least, most }: Limit,
  excess: Affine,
): void {
  if (most < Infinity) program.between(-Infinity, [...value, times(-excessUnit(quantity, most), excess)], most);
  if (least > -Infinity) program.between(least, [...value, times(excessUnit(quantity, least), excess)], Infinity);
}

/** A voltage 1% outside its limits is as bad as a line 10% above its rating. */
const VOLTAGE_WEIGHT = 10;

/** The excess over a limit that counts as 1, where limits are traded against one another. */
export function excessUnit(quantity: Quantity, limit: number): number {
  return quantity === 'bus-voltage' || quantity === 'ac-voltage' ? 1 / VOLTAGE_WEIGHT : Math.abs(limit) || 1;
}
