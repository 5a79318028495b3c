import type { GridCase } from '../case/case.ts';
import { indexById } from '../case/topology.ts';
import { emptyGraph, join } from '../numerics/ldl-pattern.ts';
import { Ldl } from '../numerics/ldl.ts';

/** Which nodes the branches join: the part of a network that no breaker, load or limit changes. */
export class Wiring {
  readonly busIndex: (id: string) => number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The buses' count. The neutrals of a conductor case are numbered after them. */
  readonly size: number;
  readonly neutralIds: ReadonlySet<string>;
  readonly neutralIndex: (id: string) => number;
  /** The further pairs of nodes that a return or a converter may join. */
  readonly #pairs: [number, number][] = [];
  #matrix: NodalMatrix | undefined;

  constructor({ buses, lines, singleLine }: GridCase) {
    this.busIndex = indexById(buses);
    this.from = Int32Array.from(lines, (line) => this.busIndex(line.from));
    this.to = Int32Array.from(lines, (line) => this.busIndex(line.to));
    this.size = buses.length;

    this.neutralIds = new Set(buses.flatMap(({ poleOf }) => poleOf?.id ?? []));
    const place = indexById([...this.neutralIds].map((id) => ({ id })));
    this.neutralIndex = (id) => this.size + place(id);
    buses.forEach(({ poleOf }, node) => {
      if (poleOf) this.#pairs.push([node, this.neutralIndex(poleOf.id)]);
      if (poleOf && poleOf.id === buses[node - 1]?.poleOf?.id) this.#pairs.push([node - 1, node]);
    });
    for (const { from, to } of singleLine?.lines ?? []) {
      if (this.neutralIds.has(from)) this.#pairs.push([this.neutralIndex(from), this.neutralIndex(to)]);
    }
  }

  /** One for all who share the wiring, since its ordering costs more than a flow. So it keeps nothing for long. */
  get matrix(): NodalMatrix {
    return (this.#matrix ??= new NodalMatrix({ ...this, size: this.size + this.neutralIds.size }, this.#pairs));
  }
}

/** Cases derived from one another share their list of buses. */
const wirings = new WeakMap<GridCase['buses'], Wiring>();

export function wiringOf(grid: GridCase): Wiring {
  const { buses, lines } = grid;
  const known = wirings.get(buses);
  if (
    known?.from.length === lines.length &&
    known.size === buses.length &&
    lines.every((line, index) => buses[known.from[index]].id === line.from && buses[known.to[index]].id === line.to)
  ) {
    return known;
  }
  const wiring = new Wiring(grid);
  wirings.set(buses, wiring);
  return wiring;
}

/** A conductance matrix: each branch between its nodes, and whatever ties a node to earth. */
export class NodalMatrix {
  readonly size: number;
  readonly #ldl: Ldl;
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  readonly #nodeSlot: Int32Array;
  readonly #branchSlot: Int32Array;

  constructor({ size, from, to }: Pick<Wiring, 'size' | 'from' | 'to'>, pairs: readonly [number, number][] = []) {
    const graph = emptyGraph(size);
    from.forEach((node, branch) => join(graph, node, to[branch]));
    for (const [one, other] of pairs) join(graph, one, other);
    const ldl = (this.#ldl = new Ldl(graph));
    this.size = size;
    this.#from = from;
    this.#to = to;
    this.#nodeSlot = new Int32Array(size).map((_, node) => ldl.slotOf(node, node));
    this.#branchSlot = from.map((node, branch) => ldl.slotOf(node, to[branch]));
  }

  /** Starts a matrix in which these nodes are unknown. All others are held, and solve to 0. */
  clear(unknown: readonly number[]): void {
    const { values } = this.#ldl;
    values.fill(Infinity, 0, this.#nodeSlot.length).fill(0, this.#nodeSlot.length);
    for (const node of unknown) values[this.#nodeSlot[node]] = 0;
  }

  /** The matrix as it stands, for `restore`. */
  save(): Float64Array {
    return this.#ldl.values.slice();
  }

  restore(saved: Float64Array): void {
    this.#ldl.values.set(saved);
  }

  addBranch(branch: number, conductance: number): void {
    const { values } = this.#ldl;
    values[this.#nodeSlot[this.#from[branch]]] += conductance;
    values[this.#nodeSlot[this.#to[branch]]] += conductance;
    values[this.#branchSlot[branch]] -= conductance;
  }

  /** A conductance across a weighted sum of two nodes' voltages. */
  addPair(one: number, oneWeight: number, other: number, otherWeight: number, conductance: number): void {
    this.addToEarth(one, conductance * oneWeight ** 2);
    this.addToEarth(other, conductance * otherWeight ** 2);
    this.#ldl.values[this.#ldl.slotOf(one, other)] += conductance * oneWeight * otherWeight;
  }

  addToEarth(node: number, conductance: number): void {
    this.#ldl.values[this.#nodeSlot[node]] += conductance;
  }

  /** False if the matrix is not positive definite. */
  factorise(): boolean {
    return this.#ldl.factorise();
  }

  /** From the currents into the nodes to their voltages. */
  solveInPlace(vector: Float64Array): void {
    this.#ldl.solveInPlace(vector);
  }

  /** `solveInPlace` with the present factors, whatever the matrix is used for meanwhile. */
  keepFactors(): (vector: Float64Array) => void {
    const factors = this.save();
    return (vector) => this.#ldl.solveInPlace(vector, factors);
  }
}
