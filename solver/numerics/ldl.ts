import { type Graph, LdlPattern } from './ldl-pattern.ts';

/** L·D·Lᵀ of symmetric matrices that share one pattern, and should be positive definite. */
export class Ldl extends LdlPattern {
  /** By slot. The matrix is written here, and its factors replace it. */
  readonly values: Float64Array;
  readonly #work: Float64Array;

  /** `graph` is overwritten. */
  constructor(graph: Graph) {
    super(graph, graph.length);
    this.values = new Float64Array(this.row.length);
    this.#work = new Float64Array(graph.length);
  }

  /**
   * Afterwards the diagonal holds the inverse pivots. One that is not positive gives 0, which freezes its unknown as a
   * pivot of ∞ does. False if there was such a pivot.
   */
  factorise(): boolean {
    const { values, columnStart, row, target } = this;
    let pair = 0;
    let isDefinite = true;
    for (let rank = 0, size = this.#work.length; rank < size; rank++) {
      let inverse = 0;
      if (values[rank] > 0) inverse = 1 / values[rank];
      else isDefinite = false;
      const end = columnStart[rank + 1];
      values[rank] = inverse;
      for (let one = columnStart[rank]; one < end; one++) {
        const factor = values[one] * inverse;
        values[row[one]] -= factor * values[one];
        for (let other = one + 1; other < end; other++) values[target[pair++]] -= factor * values[other];
        values[one] = factor;
      }
    }
    return isDefinite;
  }

  /** With the last factors, or with a copy of `values` that holds earlier ones. */
  solveInPlace(vector: Float64Array, values = this.values): void {
    const { row, column, rank } = this;
    const work = this.#work;
    const size = work.length;
    for (let node = 0; node < size; node++) work[rank[node]] = vector[node];
    for (let slot = size; slot < row.length; slot++) work[row[slot]] -= values[slot] * work[column[slot]];
    for (let slot = 0; slot < size; slot++) work[slot] *= values[slot];
    for (let slot = row.length - 1; slot >= size; slot--) work[column[slot]] -= values[slot] * work[row[slot]];
    for (let node = 0; node < size; node++) vector[node] = work[rank[node]];
  }
}
