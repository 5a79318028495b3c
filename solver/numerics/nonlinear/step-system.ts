import { emptyGraph, join } from '../ldl-pattern.ts';
import { Ldl } from '../ldl.ts';
import type { Derivatives } from './derivatives.ts';

/** An equality gives way by this much for each unit of its multiplier's step, with its gradient scaled to 1. */
const GIVE = 1e-9;
const LEAST_STEEPNESS = 1e-3;
const MOST_DIRECTIONS = 8;
/** Of the right-hand side. */
const SOLVED_SHARE = 1e-9;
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
  /** For each row in turn, the slot of each pair of its variables. */
  readonly #pairSlot: Int32Array;
  /** D, C as asked for, and 1/C as factorised. */
  readonly #diagonal: Float64Array;
  readonly #give: Float64Array;
  readonly #weight: Float64Array;

  /** The constraints are the first `rows` of the derivatives. */
  constructor(derivatives: Derivatives, size: number, rows: number) {
    const { rowStart, column, hessianRow, hessianColumn } = derivatives;
    const eachPair = (visit: (one: number, other: number) => void): void => {
      for (let row = 0; row < rows; row++) {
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
    this.#weight = new Float64Array(rows);
  }

  /**
   * `stiffness` is the barrier's curvature on each variable and then on each row's slack, ∞ where it is fixed. `damping`
   * is added to the variables'. False if that is too little to make the step descend.
   */
  factorise(stiffness: Float64Array, damping: number): boolean {
    const { rowStart, jacobian, hessian } = this.#derivatives;
    const { values } = this.#ldl;
    const size = this.#diagonal.length;
    values.fill(0);
    for (let variable = 0; variable < size; variable++) {
      values[this.#diagonalSlot[variable]] = this.#diagonal[variable] = stiffness[variable] + damping;
    }
    for (let entry = 0; entry < hessian.length; entry++) values[this.#hessianSlot[entry]] += hessian[entry];
    for (let row = 0, pair = 0; row < this.#rows; row++) {
      const leastGive = GIVE * Math.max(this.#derivatives.steepness(row), LEAST_STEEPNESS) ** 2;
      const weight = (this.#weight[row] = 1 / (1 / stiffness[size + row] + leastGive));
      this.#give[row] = 1 / stiffness[size + row] + REFINED_GIVE_SHARE * leastGive;
      for (let one = rowStart[row]; one < rowStart[row + 1]; one++) {
        const factor = weight * jacobian[one];
        for (let other = rowStart[row]; other <= one; other++)
          values[this.#pairSlot[pair++]] += factor * jacobian[other];
      }
    }
    return this.#ldl.factorise();
  }

  /**
   * From b and r to dx and dy. The factors give a first solution. Conjugate residuals then take out its rounding and what
   * the equalities gave way, which is much in the few directions in which they nearly repeat one another.
   */
  solve(rightSide: Float64Array): Float64Array {
    const solution = this.#roughSolution(rightSide);
    const left = this.#times(solution).map((part, at) => rightSide[at] - part);
    const enough = SOLVED_SHARE ** 2 * this.#dot(rightSide, rightSide);
    const tried: { direction: Float64Array; effect: Float64Array; size: number }[] = [];
    for (let before = Infinity; tried.length < MOST_DIRECTIONS;) {
      const now = this.#dot(left, left);
      if (!(now > enough && now < 0.9 * before)) break;
      before = now;
      const direction = this.#roughSolution(left);
      const effect = this.#times(direction);
      for (const earlier of tried) {
        const overlap = this.#dot(effect, earlier.effect) / earlier.size;
        addTo(direction, -overlap, earlier.direction);
        addTo(effect, -overlap, earlier.effect);
      }
      const size = this.#dot(effect, effect);
      if (!(size > 0)) break;
      const length = this.#dot(left, effect) / size;
      addTo(solution, length, direction);
      addTo(left, -length, effect);
      tried.push({ direction, effect, size });
    }
    return solution;
  }

  #roughSolution(rightSide: Float64Array): Float64Array {
    const size = this.#diagonal.length;
    const solution = rightSide.slice();
    for (let row = 0; row < this.#rows; row++) {
      this.#derivatives.addGradient(row, this.#weight[row] * rightSide[size + row], solution);
    }
    this.#ldl.solveInPlace(solution);
    for (let row = 0; row < this.#rows; row++) {
      solution[size + row] = this.#weight[row] * (this.#derivatives.slope(row, solution) - rightSide[size + row]);
    }
    return solution;
  }

  #times(step: Float64Array): Float64Array {
    const derivatives = this.#derivatives;
    const { hessian, hessianRow, hessianColumn } = derivatives;
    const size = this.#diagonal.length;
    const product = new Float64Array(step.length);
    for (let entry = 0; entry < hessian.length; entry++) {
      const one = hessianRow[entry];
      const other = hessianColumn[entry];
      product[one] += hessian[entry] * step[other];
      if (one !== other) product[other] += hessian[entry] * step[one];
    }
    for (let row = 0; row < this.#rows; row++) {
      derivatives.addGradient(row, step[size + row], product);
      product[size + row] = derivatives.slope(row, step) - this.#give[row] * step[size + row];
    }
    for (let variable = 0; variable < size; variable++) {
      if (step[variable] !== 0) product[variable] += this.#diagonal[variable] * step[variable];
    }
    return product;
  }

  /** Each equation counts by how far its residual moves things: a fixed variable's not at all. */
  #dot(one: Float64Array, other: Float64Array): number {
    const size = this.#diagonal.length;
    let sum = 0;
    for (let at = 0; at < size; at++) sum += (one[at] * other[at]) / (1 + this.#diagonal[at]);
    for (let row = 0; row < this.#rows; row++) sum += one[size + row] * other[size + row] * this.#weight[row];
    return sum;
  }
}

function addTo(vector: Float64Array, factor: number, other: Float64Array): void {
  for (let at = 0; at < vector.length; at++) vector[at] += factor * other[at];
}
