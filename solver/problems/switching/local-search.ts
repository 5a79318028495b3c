import FlatQueue from 'flatqueue';
import { topologyOf } from '../../case/topology.ts';
import type { PrimalDual } from '../../numerics/conic/outcome.ts';
import { BranchAndBound } from './branch-and-bound.ts';
import { type Decisions, decisionsOf, UNDECIDED } from './decisions.ts';
import type { Evaluator } from './evaluator.ts';
import { SEARCH_TUNING as TUNING } from './tuning.ts';

/** Improves the incumbent. It proves nothing; the tree over all lines does that. */
export class LocalSearch {
  readonly #evaluator: Evaluator;
  /** The lines that have been at the centre of a neighbourhood of the present size. */
  readonly #covered = new Set<number>();
  #size = TUNING.neighbourhood.firstLines;
  readonly #infeasible: boolean[][] = [];
  readonly #seen = new Set<string>();
  readonly #unexplored = new FlatQueue<boolean[]>();

  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator;
  }

  /** Operates one line at a time for as long as that lowers the loss. */
  descend(): void {
    const evaluator = this.#evaluator;
    const { incumbents, rules, deadline } = evaluator;
    const failed = new Set<number>();
    for (let before; incumbents.least && incumbents.least !== before && !deadline.hasPassed;) {
      before = incumbents.least;
      const closed = topologyOf(before.point);
      const { lines, end } = this.#promising(closed);
      const moves = lines.filter((line) => !failed.has(line));
      while (moves.length > 0 && incumbents.least === before) {
        // Confirming a dispatch costs many relaxations, so the moves are ranked by those first.
        const compared: { line: number; boundMw: number; end?: PrimalDual }[] = [];
        while (compared.length < TUNING.movesCompared && moves.length > 0 && !deadline.hasPassed) {
          const line = moves.shift() as number;
          const flipped = closed.with(line, !closed[line]);
          if (!rules.allows(flipped)) continue;
          const outcome = evaluator.relax(decisionsOf(flipped), incumbents.tieMw, end);
          if (outcome.bound < incumbents.tieMw) compared.push({ line, boundMw: outcome.bound, end: outcome.end });
          else failed.add(line);
        }
        for (const move of compared.sort((one, other) => one.boundMw - other.boundMw)) {
          if (incumbents.least !== before) break;
          evaluator.tryTopology(closed.with(move.line, !closed[move.line]), move.end);
          if (incumbents.least === before) failed.add(move.line);
        }
        if (deadline.hasPassed) return;
      }
    }
  }

  /** One attempt to escape a local optimum. */
  step(): void {
    const root = this.#evaluator.rules.root();
    // A neighbourhood of more than half of the lines would only repeat the whole search.
    const isSmall = 2 * this.#size <= root.filter((state) => state === UNDECIDED).length;
    const { least } = this.#evaluator.incumbents;
    if (least && isSmall) this.#searchNeighbourhood(root, topologyOf(least.point));
    else this.#expandBestFirst(root);
  }

  /**
   * Tries every single operation from the best topology that has not had that yet. Until there is an incumbent, it goes
   * on from topologies with no dispatch too, those with the fewest operations first.
   */
  #expandBestFirst(root: Decisions): void {
    const evaluator = this.#evaluator;
    const { incumbents, rules, deadline } = evaluator;
    const closed =
      this.#unexplored.pop() ??
      (incumbents.least ? topologyOf(incumbents.least.point) : (this.#infeasible.shift() ?? rules.completion(root)));
    for (let line = 0; line < closed.length && !deadline.hasPassed; line++) {
      const flipped = closed.with(line, !closed[line]);
      if (this.#seen.has(flipped.join()) || !rules.allows(flipped)) continue;
      this.#seen.add(flipped.join());
      const boundMw = evaluator.relax(
        decisionsOf(flipped),
        TUNING.detour * incumbents.tieMw,
        evaluator.bestWarmStart,
      ).bound;
      if (boundMw < incumbents.tieMw) evaluator.tryTopology(flipped, evaluator.bestWarmStart);
      if (boundMw < TUNING.detour * incumbents.tieMw) this.#unexplored.push(flipped, boundMw);
      else if (!incumbents.least) this.#infeasible.push(flipped);
    }
  }

  /** Branch and bound on a few neighbouring lines, with all others held. Neighbourhoods grow once all were tried. */
  #searchNeighbourhood(root: Decisions, closed: boolean[]): void {
    const evaluator = this.#evaluator;
    const { rules, deadline } = evaluator;
    const { lines, end } = this.#promising(closed);
    const seed = lines.find((line) => root[line] === UNDECIDED && !this.#covered.has(line));
    if (seed === undefined) {
      this.#covered.clear();
      this.#size = Math.ceil(this.#size * TUNING.neighbourhood.growth);
      return;
    }
    const decisions = decisionsOf(closed);
    rules.linesNear(seed, root, this.#size).forEach((line, rank) => {
      decisions[line] = UNDECIDED;
      if (2 * rank < this.#size) this.#covered.add(line);
    });
    const budget = evaluator.solves + TUNING.neighbourhood.solvesPerLine * this.#size;
    const tree = new BranchAndBound(evaluator, decisions, end);
    tree.dive();
    while (!tree.isExhausted && evaluator.solves < budget && !deadline.hasPassed) tree.step();
  }

  /** The closed lines whose opening may pay, likeliest first, and then the open ones. */
  #promising(closed: readonly boolean[]): { lines: number[]; end?: PrimalDual } {
    const { status, x, reducedCosts, end } = this.#evaluator.relax(
      decisionsOf(closed),
      Infinity,
      this.#evaluator.bestWarmStart,
    );
    if (status !== 'solved') return { lines: [] };
    const lines = this.#evaluator.relaxation.switches
      .flatMap((lineSwitch, line) =>
        lineSwitch ? [{ line, branchingScore: closed[line] ? lineSwitch.branchingScore(x, reducedCosts) : 0 }] : [],
      )
      .filter(({ branchingScore }) => branchingScore >= 0)
      .sort((one, other) => other.branchingScore - one.branchingScore)
      .map(({ line }) => line);
    return { lines, end };
  }
}
