import { openCount } from '../../case/topology.ts';
import type { OpfProblem } from '../dispatch/problem.ts';
import type { SolveOptions } from '../dispatch/result.ts';

export const [UNDECIDED, CLOSED, OPEN] = [0, 1, 2];

/** One of the three states for each line. */
export type Decisions = Uint8Array;

export function decisionsOf(closed: readonly boolean[]): Decisions {
  return new Uint8Array(closed.map((isClosed) => (isClosed ? CLOSED : OPEN)));
}

export type SwitchingLimits = { maxOperations: number } & Pick<SolveOptions, 'maxOpenLines' | 'keepsMeshes'>;

/** Which topologies may be reached from the present one: within the locks (19r) and these limits, and with no islanding. */
export class SwitchingRules {
  readonly #lines: OpfProblem['branches'];
  readonly #maxOperations: number;
  readonly #maxOpenLines: number;
  readonly #linesAt: number[][];
  /** For each bus, a bus that stands for its present island. */
  readonly #island: number[];
  /** The same for its present mesh, where meshes are kept. */
  readonly #mesh: number[] | undefined;

  constructor({ nodes: buses, branches: lines }: OpfProblem, limits: SwitchingLimits) {
    this.#lines = lines;
    this.#maxOperations = limits.maxOperations;
    this.#maxOpenLines = Math.max(limits.maxOpenLines ?? Infinity, openCount({ lines }));
    this.#linesAt = buses.map(() => []);
    lines.forEach(({ from, to }, line) => {
      this.#linesAt[from].push(line);
      this.#linesAt[to].push(line);
    });
    const present = decisionsOf(lines.map(({ closed }) => closed));
    const { root, bridges } = this.#walk(present);
    this.#island = root;
    this.#mesh = limits.keepsMeshes ? this.#meshesOf(present, bridges) : undefined;
  }

  root(): Decisions {
    const decisions = Uint8Array.from(this.#lines, (line, index) =>
      line.switchable ? UNDECIDED : this.present(index),
    );
    this.propagate(decisions);
    return decisions;
  }

  present(line: number): number {
    return this.#lines[line].closed ? CLOSED : OPEN;
  }

  /** The topology that leaves every undecided line as it is: of all those below a node, the preferred one. */
  completion(decisions: Decisions): boolean[] {
    return this.#lines.map(({ closed }, line) => (decisions[line] === UNDECIDED ? closed : decisions[line] === CLOSED));
  }

  /** The lines that the decisions operate, in order. */
  operations(decisions: Decisions): number[] {
    const operated = [];
    for (let line = 0; line < decisions.length; line++) {
      if (decisions[line] !== UNDECIDED && decisions[line] !== this.present(line)) operated.push(line);
    }
    return operated;
  }

  allows(closed: readonly boolean[]): boolean {
    return (
      closed.length === this.#lines.length &&
      this.#lines.every((line, index) => line.switchable || line.closed === closed[index]) &&
      this.propagate(decisionsOf(closed))
    );
  }

  /** Up to `count` lines that `decisions` leaves undecided, nearest to `line` first. */
  linesNear(line: number, decisions: Decisions, count: number): number[] {
    const reached = new Set([line]);
    const near: number[] = [];
    for (const each of reached) {
      if (decisions[each] === UNDECIDED && near.push(each) === count) break;
      const { from, to } = this.#lines[each];
      for (const next of [...this.#linesAt[from], ...this.#linesAt[to]]) reached.add(next);
    }
    return near;
  }

  /** Adds the decisions that follow from those taken; false if no allowed topology is left. */
  propagate(decisions: Decisions): boolean {
    const spare = this.#maxOperations - this.operations(decisions).length;
    if (spare < 0) return false;
    if (spare === 0) decisions.forEach((state, line) => (decisions[line] = state || this.present(line)));
    if (this.#maxOpenLines < Infinity && this.#openCount(decisions) > this.#maxOpenLines) return false;

    const { root, bridges } = this.#walk(decisions);
    if (splits(root, this.#island)) return false;
    if (this.#mesh && bridges.length > 0 && splits(this.#meshesOf(decisions, bridges), this.#mesh)) return false;
    let hasOperated = false;
    for (const line of bridges) {
      const { from, to, closed } = this.#lines[line];
      if (decisions[line] !== UNDECIDED || this.#island[from] !== this.#island[to]) continue;
      decisions[line] = CLOSED;
      hasOperated ||= !closed;
    }
    return !hasOperated || this.propagate(decisions);
  }

  #meshesOf(decisions: Decisions, bridges: readonly number[]): number[] {
    const meshed = decisions.slice();
    for (const line of bridges) meshed[line] = OPEN;
    return this.#walk(meshed).root;
  }

  #openCount(decisions: Decisions): number {
    return this.#lines.filter(({ switchable }, line) => switchable && decisions[line] === OPEN).length;
  }

  /** Tarjan's depth-first search over the lines that are not open: the part of each bus, and the bridges. */
  #walk(decisions: Decisions): { root: number[]; bridges: number[] } {
    const size = this.#linesAt.length;
    const [root, order, low, entry, seen] = [0, 1, 2, 3, 4].map(() => new Array<number>(size).fill(0));
    const bridges: number[] = [];
    let count = 0;
    for (let start = 0; start < size; start++) {
      if (order[start] > 0) continue;
      const path = [start];
      [root[start], entry[start]] = [start, -1];
      order[start] = low[start] = ++count;
      while (path.length > 0) {
        const bus = path[path.length - 1];
        if (seen[bus] === this.#linesAt[bus].length) {
          path.pop();
          if (bus === start) continue;
          const parent = path[path.length - 1];
          low[parent] = Math.min(low[parent], low[bus]);
          if (low[bus] > order[parent]) bridges.push(entry[bus]);
          continue;
        }
        const line = this.#linesAt[bus][seen[bus]++];
        if (decisions[line] === OPEN || line === entry[bus]) continue;
        const next = this.#lines[line].from + this.#lines[line].to - bus;
        if (order[next] > 0) {
          low[bus] = Math.min(low[bus], order[next]);
        } else {
          root[next] = start;
          entry[next] = line;
          order[next] = low[next] = ++count;
          path.push(next);
        }
      }
    }
    return { root, bridges };
  }
}

/** Whether `parts` separates buses that `present` has in one part. Each gives every bus one that stands for its part. */
function splits(parts: readonly number[], present: readonly number[]): boolean {
  return parts.some((part, bus) => part !== parts[present[bus]]);
}
