import { emptyGraph, join } from '../../numerics/ldl-pattern.ts';
import { Ldl } from '../../numerics/ldl.ts';
import { normal } from '../../numerics/random.ts';

/** A smooth function of a few unknowns. Its slopes are taken by differences, so equations are used as they stand. */
export interface Expression {
  unknowns: readonly number[];
  at(x: readonly number[]): number;
}

export interface Unknown extends Expression {
  index: number;
}

/** "This expression is `target`, give or take `sigma`." */
export interface Row {
  expression: Expression;
  target: number;
  sigma: number;
}

/** Of an unknown's range: the step for its slopes, and the move below which it has converged. */
const DIFFERENCE_SHARE = 1e-6;
const CONVERGED_SHARE = 1e-7;
const MOST_STEPS = 12;
/** A row with less of its variance left than this is checked by no other. */
const LEAST_REDUNDANCY = 1e-9;

/** Sparse weighted least squares by Gauss-Newton steps, with the statistics of its result. */
export class LeastSquares {
  readonly x: number[] = [];
  readonly rows: Row[] = [];
  readonly #ranges: number[] = [];
  /** Of the last step: the factors of the gain matrix, and each row's slopes and residual in units of its sigma. */
  #gain?: Ldl;
  #slopes: number[][] = [];
  #residuals: number[] = [];

  /** Where no row says anything of it, it stays at `start`, with `range` as its deviation. */
  unknown(start: number, range: number): Unknown {
    const index = this.x.push(start) - 1;
    this.#ranges.push(range);
    return { index, unknowns: [index], at: (x) => x[index] };
  }

  /** An unknown that is expected to be `mean`, give or take `sigma`. */
  parameter(mean: number, sigma: number): Unknown {
    const unknown = this.unknown(mean, 100 * sigma);
    this.require(unknown, mean, sigma);
    return unknown;
  }

  /** Gives the row's number. */
  require(expression: Expression, target: number, sigma: number): number {
    return this.rows.push({ expression, target, sigma }) - 1;
  }

  /** False if it did not converge, as rows that contradict each other grossly can cause. */
  solve(): boolean {
    const gain = (this.#gain = this.#pattern());
    const slots = this.rows.map(({ expression: { unknowns } }) =>
      unknowns.flatMap((one, place) => unknowns.slice(place).map((other) => gain.slotOf(one, other))),
    );
    for (let count = 0; count < MOST_STEPS; count++) {
      this.#slopes = this.rows.map(({ expression, sigma }) => this.#slopesOf(expression, sigma));
      const residuals = this.rows.map(({ expression, target, sigma }) => (target - expression.at(this.x)) / sigma);
      gain.values.fill(0);
      this.#ranges.forEach((range, index) => (gain.values[gain.slotOf(index, index)] = range ** -2));
      this.#slopes.forEach((slopes, row) => {
        for (let one = 0, pair = 0; one < slopes.length; one++) {
          for (let other = one; other < slopes.length; other++) {
            gain.values[slots[row][pair++]] += slopes[one] * slopes[other];
          }
        }
      });
      gain.factorise();
      const step = this.#responseTo(residuals);
      if (!step.every(Number.isFinite)) return false;
      step.forEach((move, index) => (this.x[index] += move));
      this.#residuals = this.rows.map(
        ({ expression }, row) => residuals[row] - dot(expression, this.#slopes[row], step),
      );
      if (step.every((move, index) => Math.abs(move) <= CONVERGED_SHARE * this.#ranges[index])) return true;
    }
    return false;
  }

  valueOf(expression: Expression): number {
    return expression.at(this.x);
  }

  /** χ²: the sum of the squared residuals, each in units of its sigma. */
  get chiSquared(): number {
    return this.#residuals.reduce((sum, residual) => sum + residual ** 2, 0);
  }

  /** How many more rows there are than the unknowns need. */
  get redundancy(): number {
    return this.rows.length - this.x.length;
  }

  /** The standard deviation of an expression's estimate. */
  deviationOf(expression: Expression): number {
    return Math.sqrt(this.#varianceOf(expression, this.#slopesOf(expression, 1)));
  }

  /** A row's residual over that residual's own deviation. Its square is what χ² would fall by without the row. */
  normalisedResidual(row: number): number {
    const redundancy = 1 - this.#varianceOf(this.rows[row].expression, this.#slopes[row]);
    return redundancy > LEAST_REDUNDANCY ? Math.abs(this.#residuals[row]) / Math.sqrt(redundancy) : 0;
  }

  /** Another solution that the rows could as well have given: a sample of the estimate's distribution. */
  draw(random: () => number, scale = 1): number[] {
    const move = this.#responseTo(this.rows.map(() => scale * normal(random)));
    return this.x.map((value, index) => value + move[index]);
  }

  #pattern(): Ldl {
    const graph = emptyGraph(this.x.length);
    for (const { expression } of this.rows) {
      for (const one of expression.unknowns) for (const other of expression.unknowns) join(graph, one, other);
    }
    return new Ldl(graph);
  }

  #slopesOf({ unknowns, at }: Expression, sigma: number): number[] {
    const { x } = this;
    return unknowns.map((index) => {
      const [middle, step] = [x[index], DIFFERENCE_SHARE * this.#ranges[index]];
      x[index] = middle + step;
      const above = at(x);
      x[index] = middle - step;
      const below = at(x);
      x[index] = middle;
      return (above - below) / (2 * step * sigma);
    });
  }

  /** How the solution moves when the rows' targets move by so many sigmas. */
  #responseTo(residuals: readonly number[]): Float64Array {
    const vector = new Float64Array(this.x.length);
    this.rows.forEach(({ expression }, row) =>
      expression.unknowns.forEach((index, place) => (vector[index] += this.#slopes[row][place] * residuals[row])),
    );
    this.#gain?.solveInPlace(vector);
    return vector;
  }

  #varianceOf(expression: Expression, slopes: readonly number[]): number {
    const vector = new Float64Array(this.x.length);
    expression.unknowns.forEach((index, place) => (vector[index] = slopes[place]));
    this.#gain?.solveInPlace(vector);
    return Math.max(dot(expression, slopes, vector), 0);
  }
}

function dot({ unknowns }: Expression, slopes: readonly number[], vector: Float64Array): number {
  return unknowns.reduce((sum, index, place) => sum + slopes[place] * vector[index], 0);
}

export function constant(value: number): Expression {
  return { unknowns: [], at: () => value };
}

/** A function of the values of other expressions. */
export function combined(parts: readonly Expression[], of: (...values: number[]) => number): Expression {
  return {
    unknowns: [...new Set(parts.flatMap(({ unknowns }) => unknowns))],
    at: (x) => of(...parts.map((part) => part.at(x))),
  };
}

export function total(parts: readonly Expression[]): Expression {
  return combined(parts, (...values) => values.reduce((sum, value) => sum + value, 0));
}
