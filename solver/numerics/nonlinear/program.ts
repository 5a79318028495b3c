import { type Affine, minus, type Operand, times, type Variable } from '../affine.ts';
import type { Expression } from './expression.ts';

export interface Constraint {
  expression: Expression;
  least: number;
  most: number;
}

/** A smooth program, written one constraint at a time. Any bound may be infinite, and equal ones fix. */
export class NonlinearProgram {
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly start: number[] = [];
  readonly costs: Expression[] = [];
  readonly constraints: Constraint[] = [];

  variable(lower = -Infinity, upper = Infinity, start = 0): Variable {
    const index = this.lower.push(lower) - 1;
    this.upper.push(upper);
    this.start.push(start);
    return { index, constant: 0, terms: [{ index, weight: 1 }] };
  }

  narrow({ index }: Variable, lower: number, upper: number): void {
    this.lower[index] = Math.max(this.lower[index], lower);
    this.upper[index] = Math.min(this.upper[index], upper);
  }

  release({ index }: Variable): void {
    this.lower[index] = -Infinity;
    this.upper[index] = Infinity;
  }

  addCost(cost: Expression): void {
    this.costs.push(cost);
  }

  /** A slack variable with a linear penalty. */
  penalised(price: number, start = 0): Variable {
    const variable = this.variable(0, Infinity, start);
    this.addCost([times(price, variable)]);
    return variable;
  }

  /** Returns the place of its multiplier in a solution. */
  equal(expression: Expression, value = 0): number {
    return this.constraints.push({ expression, least: value, most: value }) - 1;
  }

  /** Makes a constraint elastic. Returns what has to be added to its expression, at this price either way. */
  soften(row: number, price: number): Affine {
    const added = minus(this.penalised(price), this.penalised(price));
    this.constraints[row] = { ...this.constraints[row], expression: [...this.constraints[row].expression, added] };
    return added;
  }

  /** From a solution of another program whose first `count` variables are the same. */
  startFrom(x: ArrayLike<number>, count: number): void {
    for (let index = 0; index < count; index++) this.start[index] = x[index];
  }

  between(least: number, expression: Expression, most: number): void {
    const [first] = expression;
    if (expression.length === 1 && typeof first === 'object' && 'index' in first) {
      this.narrow(first as Variable, least, most);
    } else if (least > -Infinity || most < Infinity) {
      this.constraints.push({ expression, least, most });
    }
  }

  atMost(lesser: Operand, greater: Operand): void {
    this.between(0, [minus(greater, lesser)], Infinity);
  }
}
