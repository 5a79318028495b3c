import { emptyGraph, join } from '../ldl-pattern.ts';
import { Ldl } from '../ldl.ts';
import type { Derivatives } from './derivatives.ts';
import { NONLINEAR_TUNING } from './tuning.ts';

/**
 * The linear system of a Newton step, in the step dx of the variables and dy of the constraints' multipliers:
 *
 *     (H + D)·dx + Aᵀ·dy = b        A·dx − C·dy = r
 *
 * H is the Hessian of the Lagrangian and D that of the barrier. C is 1/Σ of each row's slack, and for an
 * equality the dual regularisation. So dy can be eliminated, and what is residual is positive definite exactly when
 * dx is a descent direction. That needs no pivoting, and one ordering serves every step.
 */
export class KktSystem {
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
  readonly #dualDiagonal: Float64Array;
  readonly #weight: Float64Array;
  /** The weights of the residual norm: 0 for a fixed variable, and 1/C for a row. */
  readonly #normWeight: Float64Array;
  readonly #residual: Float64Array;
  readonly #directions: { direction: Float64Array; effect: Float64Array; size: number }[] = [];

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
    this.#dualDiagonal = new Float64Array(rows);
    this.#normWeight = new Float64Array(size + rows);
    this.#weight = this.#normWeight.subarray(size);
    this.#residual = new Float64Array(size + rows);
  }

  /**
   * `sigma` is Σ of each variable and then of each row's slack. `regularisation` is added to the variables' part.
   * False if that is too little to correct the inertia.
   */
  factorise(sigma: Float64Array, regularisation: number): boolean {
    const { rowStart, jacobian, hessian, gradientNorm } = this.#derivatives;
    const { values } = this.#ldl;
    const size = this.#diagonal.length;
    const pairSlot = this.#pairSlot;
    const { size: deltaC, leastGradient, refinedShare } = NONLINEAR_TUNING.dualRegularisation;
    values.fill(0);
    for (let variable = 0; variable < size; variable++) {
      values[this.#diagonalSlot[variable]] = this.#diagonal[variable] = sigma[variable] + regularisation;
      this.#normWeight[variable] = 1 / (1 + this.#diagonal[variable]);
    }
    for (let entry = 0; entry < hessian.length; entry++) values[this.#hessianSlot[entry]] += hessian[entry];
    for (let row = 0; row < this.#rows; row++) {
      let pair = this.#firstPair[row];
      const scale = Math.max(gradientNorm[row], leastGradient);
      const rowDeltaC = deltaC * scale * scale;
      const inverse = 1 / sigma[size + row];
      const weight = (this.#weight[row] = 1 / (inverse + rowDeltaC));
      this.#dualDiagonal[row] = inverse + refinedShare * rowDeltaC;
      for (let first = rowStart[row], end = rowStart[row + 1], one = first; one < end; one++) {
        const factor = weight * jacobian[one];
        for (let other = first; other <= one; other++) values[pairSlot[pair++]] += factor * jacobian[other];
      }
    }
    return this.#ldl.factorise();
  }

  /**
   * From b and r to dx and dy, until the residual is `share` of the right-hand side. The factors give a first solution.
   * Conjugate residuals then remove the error of rounding and of the dual regularisation, which is large in the few
   * directions in which equalities are nearly dependent.
   */
  solve(rightSide: Float64Array, solution: Float64Array, share: number): void {
    const residual = this.#residual;
    this.#solveRegularised(rightSide, solution);
    this.#multiply(solution, residual);
    for (let at = 0; at < residual.length; at++) residual[at] = rightSide[at] - residual[at];
    const enough = share * share * this.#dot(rightSide, rightSide);
    for (let count = 0, before = Infinity; count < NONLINEAR_TUNING.refinement.mostSteps; count++) {
      const now = this.#dot(residual, residual);
      if (!(now > enough && now < 0.9 * before)) break;
      before = now;
      const next = (this.#directions[count] ??= { direction: residual.slice(), effect: residual.slice(), size: 0 });
      const { direction, effect } = next;
      this.#solveRegularised(residual, direction);
      this.#multiply(direction, effect);
      for (const earlier of this.#directions.slice(0, count)) {
        const overlap = this.#dot(effect, earlier.effect) / earlier.size;
        addTo(direction, -overlap, earlier.direction);
        addTo(effect, -overlap, earlier.effect);
      }
      next.size = this.#dot(effect, effect);
      if (!(next.size > 0)) break;
      const length = this.#dot(residual, effect) / next.size;
      addTo(solution, length, direction);
      addTo(residual, -length, effect);
    }
  }

  #solveRegularised(rightSide: Float64Array, solution: Float64Array): void {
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
    const [diagonal, dualDiagonal] = [this.#diagonal, this.#dualDiagonal];
    const size = diagonal.length;
    for (let variable = 0; variable < size; variable++) {
      product[variable] = step[variable] === 0 ? 0 : diagonal[variable] * step[variable];
    }
    for (let row = 0; row < dualDiagonal.length; row++) product[size + row] = -dualDiagonal[row] * step[size + row];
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
    const weight = this.#normWeight;
    let sum = 0;
    for (let at = 0; at < weight.length; at++) sum += one[at] * other[at] * weight[at];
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
