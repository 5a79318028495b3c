/** For each node, the others that it shares an entry with. */
export type Graph = number[][];

export function emptyGraph(size: number): Graph {
  return Array.from({ length: size }, () => []);
}

export function join(graph: Graph, one: number, other: number): void {
  // The shorter list is searched, so that a node with very many neighbours costs no more than the rest.
  const isJoined = graph[one].length < graph[other].length ? graph[one].includes(other) : graph[other].includes(one);
  if (one === other || isJoined) return;
  graph[one].push(other);
  graph[other].push(one);
}

/**
 * The ordering and the fill of L·D·Lᵀ, for all symmetric quasi-definite matrices of one pattern. Nodes below `positives`
 * have positive pivots. Each of the others has a negative one, and is eliminated after all its positive neighbours, which
 * makes pivoting unnecessary. Values lie in slots: the diagonal by rank, then the columns of L.
 */
export class LdlPattern {
  readonly rank: Int32Array;
  /** Of each rank's pivot. */
  readonly sign: Int32Array;
  readonly columnStart: Int32Array;
  /** By slot. Columns are short, so one loop over all slots is faster than one for each column. */
  readonly row: Int32Array;
  readonly column: Int32Array;
  /** For each column in turn, the slot from which the product of each pair of its entries is subtracted. */
  readonly target: Int32Array;

  /** `graph` is overwritten. */
  constructor(graph: Graph, positives: number) {
    const size = graph.length;
    const rank = (this.rank = new Int32Array(size));
    const sign = (this.sign = new Int32Array(size));
    const columnStart = (this.columnStart = new Int32Array(size + 1));
    const order = minimumDegreeOrder(graph, positives);
    let pairs = 0;
    columnStart[0] = size;
    order.forEach((node, column) => {
      const count = graph[node].length;
      rank[node] = column;
      sign[column] = node < positives ? 1 : -1;
      columnStart[column + 1] = columnStart[column] + count;
      pairs += (count * (count - 1)) / 2;
    });

    const row = (this.row = new Int32Array(columnStart[size]));
    this.column = new Int32Array(row.length);
    for (let column = 0; column < size; column++) {
      const later = graph[order[column]];
      const first = columnStart[column];
      for (let at = 0; at < later.length; at++) {
        let slot = first + at;
        this.column[slot] = column;
        for (; slot > first && row[slot - 1] > rank[later[at]]; slot--) row[slot] = row[slot - 1];
        row[slot] = rank[later[at]];
      }
    }

    const target = (this.target = new Int32Array(pairs));
    for (let column = 0, pair = 0; column < size; column++) {
      for (let one = columnStart[column], end = columnStart[column + 1]; one < end; one++) {
        let slot = columnStart[row[one]];
        for (let other = one + 1; other < end; other++) {
          while (row[slot] !== row[other]) slot++;
          target[pair++] = slot;
        }
      }
    }
  }

  /** Where the entry of two nodes lies. */
  slotOf(one: number, other: number): number {
    const first = Math.min(this.rank[one], this.rank[other]);
    const second = Math.max(this.rank[one], this.rank[other]);
    if (first === second) return first;
    for (let slot = this.columnStart[first]; slot < this.columnStart[first + 1]; slot++) {
      if (this.row[slot] === second) return slot;
    }
    throw new Error(`the pattern has no entry for nodes ${one} and ${other}`);
  }
}

/** Leaves in `graph` the neighbours that each node had when it was eliminated. */
function minimumDegreeOrder(graph: Graph, positives: number): number[] {
  const size = graph.length;
  const waitingFor = new Int32Array(size);
  const awaitedBy = emptyGraph(positives);
  for (let node = positives; node < size; node++) {
    waitingFor[node] = graph[node].length;
    for (const other of graph[node]) awaitedBy[other].push(node);
  }
  // Nodes by degree. One is filed anew when its degree changes, and stale entries are skipped.
  const buckets: (number[] | undefined)[] = [];
  let least = 0;
  const file = (node: number): void => {
    if (waitingFor[node] !== 0) return;
    (buckets[graph[node].length] ??= []).push(node);
    least = Math.min(least, graph[node].length);
  };
  for (let node = 0; node < size; node++) file(node);

  const order: number[] = [];
  const seenAt = new Int32Array(size);
  for (let visit = 0; order.length < size;) {
    const node = buckets[least]?.pop();
    if (node === undefined) least++;
    if (node === undefined || waitingFor[node] !== 0 || graph[node].length !== least) continue;
    order.push(node);
    waitingFor[node] = -1;
    if (node < positives) for (const other of awaitedBy[node]) waitingFor[other]--;
    const clique = graph[node];
    for (let member = 0; member < clique.length; member++) {
      const neighbours = graph[clique[member]];
      seenAt[clique[member]] = ++visit;
      neighbours[neighbours.indexOf(node)] = neighbours[neighbours.length - 1];
      neighbours.pop();
      for (let at = 0; at < neighbours.length; at++) seenAt[neighbours[at]] = visit;
      for (let at = 0; at < clique.length; at++) if (seenAt[clique[at]] !== visit) neighbours.push(clique[at]);
      file(clique[member]);
    }
  }
  return order;
}
