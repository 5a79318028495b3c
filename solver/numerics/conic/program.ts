import { type Affine, fixedValueOf, type Operand, type Variable } from '../affine.ts';
import { Rows } from './rows.ts';
import type { StandardForm } from './standard-form.ts';

/**
 * A second-order cone program, written one constraint at a time. A constraint with a `guard` is dropped wherever that
 * variable is fixed: it has nothing left to say there, and would leave an interior-point method no interior.
 */
export class Program {
  readonly #lower: number[] = [];
  readonly #upper: number[] = [];
  readonly #costs: Affine[] = [];
  readonly #equalities = new Rows();
  readonly #inequalities = new Rows();
  readonly #cones = new Rows();
  /** Among the cones' rows. */
  readonly #coneEnds: number[] = [];
  readonly #inequalityGuards: number[] = [];
  readonly #coneGuards: number[] = [];

  /** Both bounds are finite: proven bounds rest on that. */
  variable(lower: number, upper: number): Variable {
    const index = this.#lower.push(lower) - 1;
    this.#upper.push(upper);
    return { index, constant: 0, terms: [{ index, weight: 1 }] };
  }

  narrow({ index }: Variable, lower: number, upper: number): void {
    this.#lower[index] = Math.max(this.#lower[index], lower);
    this.#upper[index] = Math.min(this.#upper[index], upper);
  }

  /** The least and the most that the variables' bounds allow. */
  range(value: Affine): [number, number] {
    return [this.#extreme(value, -1), this.#extreme(value, 1)];
  }

  addCost(cost: Affine): void {
    this.#costs.push(cost);
  }

  equal(one: Operand, other: Operand): void {
    const [first, second] = [fixedValueOf(one), fixedValueOf(other)];
    if (first === undefined || first !== second) this.#equalities.add(1, one).add(-1, other).endRow();
  }

  atMost(lesser: Operand, greater: Operand, guard?: Variable): void {
    if (!(this.#extreme(lesser, 1) > this.#extreme(greater, -1))) return;
    this.#inequalities.add(1, greater).add(-1, lesser).endRow();
    this.#inequalityGuards.push(guard?.index ?? -1);
  }

  between(least: Operand, value: Operand, most: Operand, guard?: Variable): void {
    this.atMost(least, value, guard);
    this.atMost(value, most, guard);
  }

  /** ‖parts‖ ≤ most */
  normAtMost(parts: readonly Affine[], most: Affine, guard?: Variable): void {
    this.#cones.add(1, most).endRow();
    this.#endCone(1, parts, guard);
  }

  /** Σ parts² ≤ one · other, with neither factor negative. */
  squaresAtMost(parts: readonly Affine[], one: Operand, other: Operand, guard?: Variable): void {
    this.#cones.add(1, one).add(1, other).endRow();
    this.#cones.add(1, one).add(-1, other).endRow();
    this.#endCone(2, parts, guard);
  }

  standardForm(): StandardForm {
    const groups = [this.#equalities, this.#inequalities, this.#cones];
    const [equalities, inequalities, coneRows] = groups.map(({ ends }) => ends.length);
    const entries = groups.reduce((count, { column }) => count + column.length, 0);
    const [column, weight] = [new Int32Array(entries), new Float64Array(entries)];
    const constant = new Float64Array(equalities + inequalities + coneRows);
    const rowStart = new Int32Array(constant.length + 1);
    let row = 0;
    for (const group of groups) {
      const first = rowStart[row];
      column.set(group.column, first);
      weight.set(group.weight, first);
      constant.set(group.constant, row);
      for (const end of group.ends) rowStart[++row] = first + end;
    }
    const guard = new Int32Array(this.#inequalityGuards.concat(this.#coneGuards));
    const blockStart = new Int32Array(guard.length + 1);
    for (let block = 0; block <= inequalities; block++) blockStart[block] = equalities + block;
    this.#coneEnds.forEach((end, cone) => (blockStart[inequalities + cone + 1] = equalities + inequalities + end));

    const cost = new Float64Array(this.#lower.length);
    let constantCost = 0;
    for (const part of this.#costs) {
      constantCost += part.constant;
      for (const term of part.terms) cost[term.index] += term.weight;
    }
    const box = { lower: new Float64Array(this.#lower), upper: new Float64Array(this.#upper) };
    return { cost, constantCost, box, equalities, inequalities, rowStart, column, weight, constant, blockStart, guard };
  }

  #endCone(factor: number, parts: readonly Affine[], guard: Variable | undefined): void {
    for (const part of parts) this.#cones.add(factor, part).endRow();
    this.#coneEnds.push(this.#cones.ends.length);
    this.#coneGuards.push(guard?.index ?? -1);
  }

  /** The most with `side` 1, and the least with −1. */
  #extreme(operand: Operand, side: number): number {
    if (typeof operand === 'number') return operand;
    let value = operand.constant;
    for (const { index, weight } of operand.terms)
      value += weight * (side * weight > 0 ? this.#upper : this.#lower)[index];
    return value;
  }
}
