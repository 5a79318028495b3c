import FlatQueue from 'flatqueue';
import { valueAt } from '../../numerics/affine.ts';
import type { PrimalDual } from '../../numerics/conic/outcome.ts';
import { CLOSED, type Decisions, OPEN, UNDECIDED } from './decisions.ts';
import type { Evaluator } from './evaluator.ts';
import { SEARCH_TUNING as TUNING } from './tuning.ts';

/** A set of topologies whose relaxation has been solved. */
interface Node {
  decisions: Decisions;
  boundMw: number;
  /** The line to decide next. */
  line: number;
  end?: PrimalDual;
}

/** Branch and bound over the lines that `root` leaves undecided. */
export class BranchAndBound {
  readonly #evaluator: Evaluator;
  readonly #open = new FlatQueue<Node>();
  /** The least bound of all that has been pruned or tried. */
  #closedMw = Infinity;

  constructor(evaluator: Evaluator, root: Decisions, near?: PrimalDual) {
    this.#evaluator = evaluator;
    for (const node of this.#solve(root, 0, near)) this.#enqueue(node);
  }

  /** Below the loss of every allowed topology under the root. */
  get boundMw(): number {
    return Math.min(this.#closedMw, this.#open.peekValue() ?? Infinity);
  }

  get isExhausted(): boolean {
    return this.#open.length === 0;
  }

  /** Branches on the node with the least bound, which raises the bound of the whole. */
  step(): void {
    const node = this.#open.pop();
    if (node) for (const child of this.#branch(node)) this.#enqueue(child);
  }

  /** Follows the better child of that node down to a single topology, which finds incumbents. */
  dive(): void {
    let node = this.#open.pop();
    while (node && !this.#evaluator.deadline.hasPassed) {
      const [better, worse] = this.#branch(node).sort((one, other) => one.boundMw - other.boundMw);
      if (worse) this.#enqueue(worse);
      node = better;
    }
    if (node) this.#enqueue(node);
  }

  #branch({ decisions, boundMw, line, end }: Node): Node[] {
    if (this.#prunes(decisions, boundMw)) return [];
    const states = decisions[line] === UNDECIDED ? [CLOSED, OPEN] : [decisions[line]];
    return states.flatMap((state) => this.#solve(decisions.with(line, state), boundMw, end));
  }

  /** The node, or none if nothing more is to be found under it. */
  #solve(decisions: Decisions, parentMw: number, near?: PrimalDual): Node[] {
    const evaluator = this.#evaluator;
    const { rules, incumbents } = evaluator;
    if (!rules.propagate(decisions) || this.#prunes(decisions, parentMw)) return [];
    if (!decisions.includes(UNDECIDED)) {
      this.#close(Math.max(parentMw, evaluator.tryTopology(rules.completion(decisions), near)));
      return [];
    }
    const { status, bound, x, reducedCosts, end } = evaluator.relax(decisions, this.#cutoffMw(decisions), near);
    const boundMw = Math.max(parentMw, bound);
    if (this.#prunes(decisions, boundMw)) return [];
    // A node that no solver could solve is branched on like any other, never pruned.
    if (status !== 'solved') return [{ decisions, boundMw, line: decisions.indexOf(UNDECIDED) }];

    let [line, most] = [-1, -1];
    evaluator.relaxation.switches.forEach((lineSwitch, index) => {
      if (!lineSwitch || decisions[index] !== UNDECIDED) return;
      const residual = lineSwitch.residuals.reduce((total, part) => total + Math.abs(valueAt(x, part)), 0);
      const score = residual * Math.abs(valueAt(x, lineSwitch.flow)) ** TUNING.branching.flowExponent;
      if (score > most) [line, most] = [index, score];
      const openMw = bound + lineSwitch.openingCostMw(reducedCosts);
      if (openMw > incumbents.tieMw) {
        decisions[index] = CLOSED;
        this.#close(openMw);
      }
    });
    if (most < TUNING.branching.integral) {
      const closed = rules.completion(decisions);
      if (rules.allows(closed)) evaluator.tryTopology(closed, end);
    }
    return [{ decisions, boundMw, line, end }];
  }

  #cutoffMw(decisions: Decisions): number {
    return this.#evaluator.incumbents.cutoffMw(this.#evaluator.rules.operations(decisions));
  }

  #prunes(decisions: Decisions, boundMw: number): boolean {
    if (boundMw < this.#cutoffMw(decisions)) return false;
    this.#close(boundMw);
    return true;
  }

  #close(boundMw: number): void {
    this.#closedMw = Math.min(this.#closedMw, boundMw);
  }

  #enqueue(node: Node): void {
    const bytes = node.end?.byteLength ?? 0;
    this.#open.push(
      bytes * this.#open.length > TUNING.mostWarmBytes ? { ...node, end: undefined } : node,
      node.boundMw,
    );
  }
}
