import { collected } from '../affine.ts';
import { type Expression, type Formula, isCurve, MOST_INPUTS } from './expression.ts';

/** Sums of weighted sources, each into its target: `out[target[k]] += weight[k] · sources[source[k]]`. */
interface Gather {
  target: number[];
  source: number[];
  weight: number[];
}

/**
 * The values and exact sparse derivatives of some expressions, one a row, of which the last is a cost. The chain rule is
 * worked out once, as lists of which derivative of which formula goes where.
 */
export class Derivatives {
  readonly values: Float64Array;
  /** First derivatives, by row in compressed form. */
  readonly rowStart: Int32Array;
  readonly column: Int32Array;
  readonly jacobian: Float64Array;
  /** The largest first derivative of each row. */
  readonly gradientNorm: Float64Array;
  /** The entries of the weighted sum of second derivatives, each pair of variables in one order. Some repeat. */
  readonly hessianRow: Int32Array;
  readonly hessianColumn: Int32Array;
  readonly hessian: Float64Array;
  /** By entry. Rows are short, so one loop over all entries is faster than one for each row. */
  readonly #row: Int32Array;
  readonly #constants: Float64Array;
  readonly #linear: Float64Array;
  /** By curve. */
  readonly #curves: { formula: Formula[]; factor: number[]; size: number[]; row: number[] } = {
    formula: [],
    factor: [],
    size: [],
    row: [],
  };
  /** The inputs of all curves in turn, as constants and their gathered terms. */
  readonly #inputConstants: number[] = [];
  readonly #inputTerms: Gather = { target: [], source: [], weight: [] };
  readonly #allInputs: Float64Array;
  /** Each formula's gradient and second derivatives in turn, as last evaluated. */
  readonly #outputs: Float64Array;
  readonly #first: Gather = { target: [], source: [], weight: [] };
  /** Here the target is the row whose multiplier weighs the entry. */
  readonly #second: Gather = { target: [], source: [], weight: [] };
  readonly #inputs = new Float64Array(MOST_INPUTS);
  readonly #gradient = new Float64Array(MOST_INPUTS);
  readonly #curvature = new Float64Array(MOST_INPUTS ** 2);

  constructor(rows: readonly Expression[]) {
    const [rowStart, column, entryRow, linear, hessianRow, hessianColumn]: number[][] = [[0], [], [], [], [], []];
    this.#constants = new Float64Array(rows.length);
    let outputs = 0;
    const lastPlaces: number[] = [];
    const placeOf = (variable: number): number => {
      while (lastPlaces.length <= variable) lastPlaces.push(-1);
      if (lastPlaces[variable] < rowStart[rowStart.length - 1]) {
        lastPlaces[variable] = column.push(variable) - 1;
        entryRow.push(rowStart.length - 1);
        linear.push(0);
      }
      return lastPlaces[variable];
    };
    rows.forEach((expression, row) => {
      for (const part of expression) {
        if (!isCurve(part)) {
          this.#constants[row] += typeof part === 'number' ? part : part.constant;
          if (typeof part !== 'number') for (const { index, weight } of part.terms) linear[placeOf(index)] += weight;
          continue;
        }
        if (part.inputs.length > MOST_INPUTS) throw new Error(`a formula may have ${MOST_INPUTS} inputs`);
        const inputs = part.inputs.map(collected);
        this.#curves.formula.push(part.formula);
        this.#curves.factor.push(part.factor);
        this.#curves.size.push(inputs.length);
        this.#curves.row.push(row);
        inputs.forEach((terms, input) => {
          const target = this.#inputConstants.push(part.inputs[input].constant) - 1;
          for (const { index, weight } of terms) add(this.#inputTerms, target, index, weight);
        });
        for (const terms of inputs) {
          for (const { index, weight } of terms) add(this.#first, placeOf(index), outputs, part.factor * weight);
          outputs++;
        }
        inputs.forEach((terms, input) => {
          for (let earlier = 0; earlier <= input; earlier++, outputs++) {
            for (const one of terms) {
              for (const other of inputs[earlier]) {
                if (earlier === input && other.index > one.index) continue;
                const count = earlier < input && one.index === other.index ? 2 : 1;
                add(this.#second, row, outputs, count * part.factor * one.weight * other.weight);
                hessianRow.push(one.index);
                hessianColumn.push(other.index);
              }
            }
          }
        });
      }
      rowStart.push(column.length);
    });
    this.values = new Float64Array(rows.length);
    this.rowStart = new Int32Array(rowStart);
    this.column = new Int32Array(column);
    this.#row = new Int32Array(entryRow);
    this.gradientNorm = new Float64Array(rows.length);
    this.jacobian = new Float64Array(column.length);
    this.hessianRow = new Int32Array(hessianRow);
    this.hessianColumn = new Int32Array(hessianColumn);
    this.hessian = new Float64Array(hessianRow.length);
    this.#linear = new Float64Array(linear);
    this.#outputs = new Float64Array(outputs);
    this.#allInputs = new Float64Array(this.#inputConstants.length);
  }

  /** Brings `values` up to date. */
  evaluate(x: Float64Array, smoothing: number): void {
    const { values, column } = this;
    const [inputs, gradient, curvature, outputs] = [this.#inputs, this.#gradient, this.#curvature, this.#outputs];
    const [row, linear] = [this.#row, this.#linear];
    values.set(this.#constants);
    for (let entry = 0; entry < row.length; entry++) values[row[entry]] += linear[entry] * x[column[entry]];
    const [allInputs, curves] = [this.#allInputs, this.#curves];
    allInputs.set(this.#inputConstants);
    gatherInto(allInputs, this.#inputTerms, x);
    for (let at = 0, next = 0, output = 0; at < curves.row.length; at++) {
      const size = curves.size[at];
      const pairs = (size * (size + 1)) / 2;
      for (let input = 0; input < size; input++) {
        inputs[input] = allInputs[next++];
        gradient[input] = 0;
      }
      for (let pair = 0; pair < pairs; pair++) curvature[pair] = 0;
      values[curves.row[at]] += curves.factor[at] * curves.formula[at](inputs, gradient, curvature, smoothing);
      for (let input = 0; input < size; input++) outputs[output++] = gradient[input];
      for (let pair = 0; pair < pairs; pair++) outputs[output++] = curvature[pair];
    }
  }

  /** Brings `jacobian` and `hessian` up to the point last evaluated, with a multiplier for each row. */
  differentiate(multipliers: Float64Array): void {
    const { jacobian, hessian, gradientNorm } = this;
    const [second, outputs, row] = [this.#second, this.#outputs, this.#row];
    jacobian.set(this.#linear);
    gatherInto(jacobian, this.#first, outputs);
    gradientNorm.fill(0);
    for (let entry = 0; entry < row.length; entry++) {
      if (Math.abs(jacobian[entry]) > gradientNorm[row[entry]]) gradientNorm[row[entry]] = Math.abs(jacobian[entry]);
    }
    for (let at = 0; at < hessian.length; at++) {
      hessian[at] = multipliers[second.target[at]] * second.weight[at] * outputs[second.source[at]];
    }
  }

  /** The change of one row along a step. */
  slope(row: number, step: Float64Array): number {
    const { rowStart, column, jacobian } = this;
    let change = 0;
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) change += jacobian[entry] * step[column[entry]];
    return change;
  }

  /** out += factor · the gradient of one row */
  addGradient(row: number, factor: number, out: Float64Array): void {
    const { rowStart, column, jacobian } = this;
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) out[column[entry]] += factor * jacobian[entry];
  }

  /** out += the gradient of each row but the last, times its entry of `factors` from `first` on */
  addGradients(factors: Float64Array, first: number, out: Float64Array): void {
    const { column, jacobian } = this;
    const row = this.#row;
    for (let entry = 0, end = this.rowStart[this.values.length - 1]; entry < end; entry++) {
      out[column[entry]] += factors[first + row[entry]] * jacobian[entry];
    }
  }

  /** Adds the change of each row but the last along a step to `out`, from `first` on. */
  addSlopes(step: Float64Array, out: Float64Array, first: number): void {
    const { column, jacobian } = this;
    const row = this.#row;
    for (let entry = 0, end = this.rowStart[this.values.length - 1]; entry < end; entry++) {
      out[first + row[entry]] += jacobian[entry] * step[column[entry]];
    }
  }
}

function add(gather: Gather, target: number, source: number, weight: number): void {
  gather.target.push(target);
  gather.source.push(source);
  gather.weight.push(weight);
}

function gatherInto(out: Float64Array, { target, source, weight }: Gather, sources: Float64Array): void {
  for (let at = 0; at < target.length; at++) out[target[at]] += weight[at] * sources[source[at]];
}
