import { type Affine, collected, minus, type Operand, sum, times, total, type Variable } from '../affine.ts';
import type { StandardForm } from './standard-form.ts';

interface Block {
  rows: Affine[];
  guard: number;
}

/**
 * A second-order cone program, written one constraint at a time. A constraint with a `guard` is dropped wherever that
 * variable is fixed: it has nothing left to say there, and would leave an interior-point method no interior.
 */
export class Program {
  readonly #lower: number[] = [];
  readonly #upper: number[] = [];
  readonly #costs: Affine[] = [];
  readonly #equalities: Affine[] = [];
  readonly #inequalities: Block[] = [];
  readonly #cones: Block[] = [];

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
  range({ constant, terms }: Affine): [number, number] {
    let [least, most] = [constant, constant];
    for (const { index, weight } of terms) {
      least += weight * (weight > 0 ? this.#lower : this.#upper)[index];
      most += weight * (weight > 0 ? this.#upper : this.#lower)[index];
    }
    return [least, most];
  }

  addCost(cost: Affine): void {
    this.#costs.push(cost);
  }

  equal(one: Operand, other: Operand): void {
    const difference = minus(one, other);
    if (difference.terms.length > 0 || difference.constant !== 0) this.#equalities.push(difference);
  }

  atMost(lesser: Operand, greater: Operand, guard?: Variable): void {
    const room = minus(greater, lesser);
    if (this.range(room)[0] < 0) this.#inequalities.push({ rows: [room], guard: guard?.index ?? -1 });
  }

  between(least: Operand, value: Operand, most: Operand, guard?: Variable): void {
    this.atMost(least, value, guard);
    this.atMost(value, most, guard);
  }

  /** ‖parts‖ ≤ most */
  normAtMost(parts: readonly Affine[], most: Affine, guard?: Variable): void {
    this.#cones.push({ rows: [most, ...parts], guard: guard?.index ?? -1 });
  }

  /** Σ parts² ≤ one · other, with neither factor negative. */
  squaresAtMost(parts: readonly Affine[], one: Operand, other: Operand, guard?: Variable): void {
    this.normAtMost([minus(one, other), ...parts.map((part) => times(2, part))], sum(one, other), guard);
  }

  standardForm(): StandardForm {
    const blocks = [...this.#inequalities, ...this.#cones];
    const rows = [...this.#equalities];
    const blockStart = [rows.length];
    for (const block of blocks) blockStart.push(rows.push(...block.rows));
    const [rowStart, column, weight]: number[][] = [[0], [], []];
    for (const row of rows) {
      for (const term of collected(row)) {
        column.push(term.index);
        weight.push(term.weight);
      }
      rowStart.push(column.length);
    }
    const objective = total(this.#costs);
    const cost = new Float64Array(this.#lower.length);
    for (const term of objective.terms) cost[term.index] += term.weight;
    return {
      cost,
      constantCost: objective.constant,
      box: { lower: new Float64Array(this.#lower), upper: new Float64Array(this.#upper) },
      equalities: this.#equalities.length,
      inequalities: this.#inequalities.length,
      rowStart: new Int32Array(rowStart),
      column: new Int32Array(column),
      weight: new Float64Array(weight),
      constant: new Float64Array(rows.map((row) => row.constant)),
      blockStart: new Int32Array(blockStart),
      guard: new Int32Array(blocks.map((block) => block.guard)),
    };
  }
}
