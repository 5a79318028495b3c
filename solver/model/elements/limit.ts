import type { GridCase, Rating } from '../../case/case.ts';
import type { ConductorCase } from '../../case/forms.ts';
import type { DcGridState } from '../../case/operating-point.ts';
import { excessUnit, type Quantity } from '../../case/quantities.ts';
import { toleranceMwOf } from '../../case/tolerance.ts';
import { type Affine, times, type Variable } from '../../numerics/affine.ts';
import type { Expression } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { Network } from '../network.ts';

/** The certificate's tolerance for a power on the network's base. */
export function toleranceOf({ grid, baseMw }: Network): number {
  return toleranceMwOf(grid) / baseMw;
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

/** One state of the DC grid in a nonlinear program. An entry is undefined where its element is de-energised or open. */
export interface DcVariables {
  /** A bipole's neutrals come after its buses. */
  v: (Variable | undefined)[];
  currents: (Affine | undefined)[];
  returnCurrents: (Variable | undefined)[];
}

/** A limit of the DC grid, in each form that a calculation needs. A constraint is one side of it as "at most", per unit. */
export interface GridLimit {
  quantity: Quantity;
  isVoltage: boolean;
  constraintsEach: number;
  elementsOf(network: Network): readonly { id: string }[];
  check(check: Check, grid: ConductorCase, state: DcGridState, rating: Rating): void;
  /** Writes its constraints at these voltages, from `first` on. */
  read(network: Network, v: Float64Array, constraints: Record<'values' | 'limits', Float64Array>, first: number): void;
  rows(network: Network, variables: DcVariables): Omit<Limit, 'quantity'>[];
  /** The parts of the network that change if each of its constraints, counted from 0, may reach no more than `most`. */
  tightened(network: Network, most: (constraint: number) => number): Partial<Network>;
  /** The parts of the case that change if its continuous limits allow for the plant's uncertainty. */
  backedOff(grid: ConductorCase, backOff: BackOff): Partial<GridCase>;
}

export function impose(program: NonlinearProgram, limits: readonly Limit[]): void {
  for (const { least, value, most } of limits) program.between(least, value, most);
}

/** A soft constraint: the limit may be exceeded by `excess`, counted in its `excessUnit`. */
export function imposeSoft(program: NonlinearProgram, { quantity, value, least, most }: Limit, excess: Affine): void {
  if (most < Infinity) program.between(-Infinity, [...value, times(-excessUnit(quantity, most), excess)], most);
  if (least > -Infinity) program.between(least, [...value, times(excessUnit(quantity, least), excess)], Infinity);
}

/** The most that is given up of a rating, and of a voltage band. */
export const MOST_BACK_OFF_SHARE = { lineMw: 0.2, busPu: 0.1 };

/** How far inside its limits each line and bus is dispatched. */
export interface BackOff {
  lineMw: number[];
  busPu: number[];
  /** Of a bipole: by this share a return's resistance, which nothing measures, may be higher than the case's. */
  returnOhmShare?: number;
}
