/**
 * L·D·Lᵀ of symmetric quasi-definite matrices that share one pattern. The ordering and the fill are worked out once.
 * Nodes below `positives` have positive pivots. Each of the others has a negative one, and is eliminated after all its
 * positive neighbours, which makes pivoting unnecessary.
 */
export class Ldl {
  /** The diagonal by rank, then the columns of L. The matrix is written here, and its factors replace it. */
  readonly values: Float64Array;
  readonly #rank: Int32Array;
  readonly #sign: Int8Array;
  readonly #columnStart: Int32Array;
  readonly #row: Int32Array;
  /** For each column in turn, where the product of each pair of its entries is subtracted. */
  readonly #target: Int32Array;
  readonly #work: Float64Array;

  /** `adjacent` is used up. */
  constructor(adjacent: Set<number>[], positives: number) {
    const size = adjacent.length;
    const order = minimumDegreeOrder(adjacent, positives);
    this.#rank = new Int32Array(size);
    order.forEach((node, rank) => (this.#rank[node] = rank));
    this.#sign = new Int8Array(order.map((node) => (node < positives ? 1 : -1)));
    const columnStart = (this.#columnStart = new Int32Array(size + 1));
    columnStart[0] = size;
    order.forEach((node, rank) => (columnStart[rank + 1] = columnStart[rank] + adjacent[node].size));
    const row = (this.#row = new Int32Array(columnStart[size]));
    let pairs = 0;
    order.forEach((node, rank) => {
      let slot = columnStart[rank];
      for (const later of adjacent[node]) {
        let place = slot++;
        for (; place > columnStart[rank] && row[place - 1] > this.#rank[later]; place--) row[place] = row[place - 1];
        row[place] = this.#rank[later];
      }
      pairs += (adjacent[node].size * (adjacent[node].size - 1)) / 2;
    });

    this.#target = new Int32Array(pairs);
    for (let rank = 0, pair = 0; rank < size; rank++) {
      for (let one = columnStart[rank]; one < columnStart[rank + 1]; one++) {
        let slot = columnStart[row[one]];
        for (let other = one + 1; other < columnStart[rank + 1]; other++) {
          while (row[slot] !== row[other]) slot++;
          this.#target[pair++] = slot;
        }
      }
    }
    this.values = new Float64Array(row.length);
    this.#work = new Float64Array(size);
  }

  /** Where an entry of the pattern lies in `values`. */
  slotOf(one: number, other: number): number {
    const [first, second] = [this.#rank[one], this.#rank[other]];
    if (first === second) return first;
    return this.#row.indexOf(Math.max(first, second), this.#columnStart[Math.min(first, second)]);
  }

  /**
   * Afterwards the diagonal holds the inverse pivots. A pivot of the wrong sign gives 0, which freezes its unknown as one
   * of ∞ does. False if there was such a pivot.
   */
  factorise(): boolean {
    const [values, columnStart, row, target, sign] = [
      this.values,
      this.#columnStart,
      this.#row,
      this.#target,
      this.#sign,
    ];
    let pair = 0;
    let isDefinite = true;
    for (let rank = 0; rank < sign.length; rank++) {
      let inverse = 0;
      if (values[rank] * sign[rank] > 0) inverse = 1 / values[rank];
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
    const [columnStart, row, work, rankOf] = [this.#columnStart, this.#row, this.#work, this.#rank];
    const size = work.length;
    for (let node = 0; node < size; node++) work[rankOf[node]] = vector[node];
    for (let rank = 0; rank < size; rank++) {
      const value = work[rank];
      for (let slot = columnStart[rank], end = columnStart[rank + 1]; slot < end; slot++) {
        work[row[slot]] -= values[slot] * value;
      }
    }
    for (let rank = size - 1; rank >= 0; rank--) {
      let value = work[rank] * values[rank];
      for (let slot = columnStart[rank], end = columnStart[rank + 1]; slot < end; slot++) {
        value -= values[slot] * work[row[slot]];
      }
      work[rank] = value;
    }
    for (let node = 0; node < size; node++) vector[node] = work[rankOf[node]];
  }
}

/** Leaves in `adjacent` the neighbours that each node had when it was eliminated. */
function minimumDegreeOrder(adjacent: Set<number>[], positives: number): number[] {
  const waitingFor = adjacent.map((nodes, node) => (node < positives ? 0 : nodes.size));
  const awaitedBy = adjacent.slice(0, positives).map((nodes) => [...nodes].filter((node) => node >= positives));
  // Nodes by degree. One is filed anew when its degree changes, and stale entries are passed over.
  const buckets: (number[] | undefined)[] = [];
  let least = 0;
  const file = (node: number): void => {
    if (waitingFor[node] !== 0) return;
    (buckets[adjacent[node].size] ??= []).push(node);
    least = Math.min(least, adjacent[node].size);
  };
  adjacent.forEach((_, node) => file(node));

  const order: number[] = [];
  while (order.length < adjacent.length) {
    const node = buckets[least]?.pop();
    if (node === undefined) least++;
    if (node === undefined || waitingFor[node] !== 0 || adjacent[node].size !== least) continue;
    order.push(node);
    waitingFor[node] = -1;
    if (node < positives) for (const other of awaitedBy[node]) waitingFor[other]--;
    for (const later of adjacent[node]) {
      adjacent[later].delete(node);
      for (const other of adjacent[node]) if (other !== later) adjacent[later].add(other);
      file(later);
    }
  }
  return order;
}
