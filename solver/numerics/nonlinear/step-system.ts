import { emptyGraph, join } from '../ldl-pattern.ts';
import { Ldl } from '../ldl.ts';
import type { Derivatives } from './derivatives.ts';

/** An equality gives way by this much for each unit of its multiplier's step, with its gradient scaled to 1. */
const GIVE = 1e-9;
const LEAST_STEEPNESS = 1e-3;
const MOST_DIRECTIONS = 8;
/** What is left of the equalities' give once the solution is refined. It keeps rows that repeat others solvable. */
const REFINED_GIVE_SHARE = 1e-7;

/**
 * The linear system of a Newton step, in the step dx of the variables and dy of the constraints' multipliers:
 *
 *     (H + D)·dx + Aᵀ·dy = b        A·dx − C·dy = r
 *
 * H is the Lagrangian's curvature and D that of the barrier. C is how far each row's slack gives way, which for an
 * equality is a little more than not at all. So dy can be eliminated, and what is left is positive definite exactly when
 * the step descends. That needs no pivoting, and one ordering serves every step.
 */
export class StepSystem {
  readonly #derivatives: Derivatives;
  readonly #rows: number;
  readonly #ldl: Ldl;
  readonly #diagonalSlot: Int32Array;
  readonly #hessianSlot: Int32Array;
  /** For each row from its `firstPair` on, the slot of each pair of its variables. */
  readonly #pairSlot: Int32Array;
  readonly #firstPair: Int32Array;
  /** D, C as asked for, and 1/C as factorised. */
  readonly #diagonal: Float64Array;
  readonly #give: Float64Array;
  readonly #weight: Float64Array;
  /** Each equation counts by how far its residual moves things: a fixed variable's not at all, a row's by its weight. */
  readonly #importance: Float64Array;
  readonly #left: Float64Array;
  readonly #tried: { direction: Float64Array; effect: Float64Array; size: number }[] = [];

  /** The constraints are the first `rows` of the derivatives. */
  constructor(derivatives: Derivatives, size: number, rows: number) {
    const { rowStart, column, hessianRow, hessianColumn } = derivatives;
    // A row in the same variables as the one before shares its slots, which matters where rows are long.
    const firstPair = (this.#firstPair = new Int32Array(rows));
    const distinct: number[] = [];
    for (let row = 0, pairs = 0; row < rows; row++) {
      if (row > 0 && repeatsVariables(derivatives, row)) {
        firstPair[row] = firstPair[row - 1];
        continue;
      }
      const length = rowStart[row + 1] - rowStart[row];
      distinct.push(row);
      firstPair[row] = pairs;
      pairs += (length * (length + 1)) / 2;
    }
    const eachPair = (visit: (one: number, other: number) => void): void => {
      for (const row of distinct) {
        for (let one = rowStart[row]; one < rowStart[row + 1]; one++) {
          for (let other = rowStart[row]; other <= one; other++) visit(column[one], column[other]);
        }
      }
    };
    const graph = emptyGraph(size);
    eachPair((one, other) => join(graph, one, other));
    hessianRow.forEach((one, entry) => join(graph, one, hessianColumn[entry]));

    const ldl = (this.#ldl = new Ldl(graph));
    const pairSlot: number[] = [];
    eachPair((one, other) => pairSlot.push(ldl.slotOf(one, other)));
    this.#derivatives = derivatives;
    this.#rows = rows;
    this.#pairSlot = new Int32Array(pairSlot);
    this.#diagonalSlot = new Int32Array(size).map((_, variable) => ldl.slotOf(variable, variable));
    this.#hessianSlot = hessianRow.map((one, entry) => ldl.slotOf(one, hessianColumn[entry]));
    this.#diagonal = new Float64Array(size);
    this.#give = new Float64Array(rows);
    this.#importance = new Float64Array(size + rows);
    this.#weight = this.#importance.subarray(size);
    this.#left = new Float64Array(size + rows);
  }

  /**
   * `stiffness` is the barrier's curvature on each variable and then on each row's slack, ∞ where it is fixed. `damping`
   * is added to the variables'. False if that is too little to make the step descend.
   */
  factorise(stiffness: Float64Array, damping: number): boolean {
    const { rowStart, jacobian, hessian, steepness } = this.#derivatives;
    const { values } = this.#ldl;
    const size = this.#diagonal.length;
    const pairSlot = this.#pairSlot;
    values.fill(0);
    for (let variable = 0; variable < size; variable++) {
      values[this.#diagonalSlot[variable]] = this.#diagonal[variable] = stiffness[variable] + damping;
      this.#importance[variable] = 1 / (1 + this.#diagonal[variable]);
    }
    for (let entry = 0; entry < hessian.length; entry++) values[this.#hessianSlot[entry]] += hessian[entry];
    for (let row = 0; row < this.#rows; row++) {
      let pair = this.#firstPair[row];
      const scale = Math.max(steepness[row], LEAST_STEEPNESS);
      const leastGive = GIVE * scale * scale;
      const give = 1 / stiffness[size + row];
      const weight = (this.#weight[row] = 1 / (give + leastGive));
      this.#give[row] = give + REFINED_GIVE_SHARE * leastGive;
      for (let first = rowStart[row], end = rowStart[row + 1], one = first; one < end; one++) {
        const factor = weight * jacobian[one];
        for (let other = first; other <= one; other++) values[pairSlot[pair++]] += factor * jacobian[other];
      }
    }
    return this.#ldl.factorise();
  }

  /**
   * From b and r to dx and dy, until the residual is `share` of the right-hand side. The factors give a first solution.
   * Conjugate residuals then take out its rounding and what the equalities gave way, which is much in the few directions in
   * which they nearly repeat one another.
   */
  solve(rightSide: Float64Array, solution: Float64Array, share: number): void {
    const left = this.#left;
    this.#solveRoughly(rightSide, solution);
    this.#multiply(solution, left);
    for (let at = 0; at < left.length; at++) left[at] = rightSide[at] - left[at];
    const enough = share * share * this.#dot(rightSide, rightSide);
    for (let count = 0, before = Infinity; count < MOST_DIRECTIONS; count++) {
      const now = this.#dot(left, left);
      if (!(now > enough && now < 0.9 * before)) break;
      before = now;
      const next = (this.#tried[count] ??= { direction: left.slice(), effect: left.slice(), size: 0 });
      const { direction, effect } = next;
      this.#solveRoughly(left, direction);
      this.#multiply(direction, effect);
      for (const earlier of this.#tried.slice(0, count)) {
        const overlap = this.#dot(effect, earlier.effect) / earlier.size;
        addTo(direction, -overlap, earlier.direction);
        addTo(effect, -overlap, earlier.effect);
      }
      next.size = this.#dot(effect, effect);
      if (!(next.size > 0)) break;
      const length = this.#dot(left, effect) / next.size;
      addTo(solution, length, direction);
      addTo(left, -length, effect);
    }
  }

  #solveRoughly(rightSide: Float64Array, solution: Float64Array): void {
    const size = this.#diagonal.length;
    const weight = this.#weight;
    solution.set(rightSide);
    for (let row = 0; row < weight.length; row++) solution[size + row] *= weight[row];
    this.#derivatives.addGradients(solution, size, solution);
    this.#ldl.solveInPlace(solution);
    for (let at = size; at < solution.length; at++) solution[at] = -rightSide[at];
    this.#derivatives.addSlopes(solution, solution, size);
    for (let row = 0; row < weight.length; row++) solution[size + row] *= weight[row];
  }

  #multiply(step: Float64Array, product: Float64Array): void {
    const { hessian, hessianRow, hessianColumn } = this.#derivatives;
    const [diagonal, give] = [this.#diagonal, this.#give];
    const size = diagonal.length;
    for (let variable = 0; variable < size; variable++) {
      product[variable] = step[variable] === 0 ? 0 : diagonal[variable] * step[variable];
    }
    for (let row = 0; row < give.length; row++) product[size + row] = -give[row] * step[size + row];
    for (let entry = 0; entry < hessian.length; entry++) {
      const one = hessianRow[entry];
      const other = hessianColumn[entry];
      product[one] += hessian[entry] * step[other];
      if (one !== other) product[other] += hessian[entry] * step[one];
    }
    this.#derivatives.addGradients(step, size, product);
    this.#derivatives.addSlopes(step, product, size);
  }

  #dot(one: Float64Array, other: Float64Array): number {
    const importance = this.#importance;
    let sum = 0;
    for (let at = 0; at < importance.length; at++) sum += one[at] * other[at] * importance[at];
    return sum;
  }
}

function repeatsVariables({ rowStart, column }: Derivatives, row: number): boolean {
  const [before, first, end] = [rowStart[row - 1], rowStart[row], rowStart[row + 1]];
  if (end - first !== first - before) return false;
  for (let at = 0; at < end - first; at++) if (column[first + at] !== column[before + at]) return false;
  return true;
}

function addTo(vector: Float64Array, factor: number, other: Float64Array): void {
  for (let at = 0; at < vector.length; at++) vector[at] += factor * other[at];
}
