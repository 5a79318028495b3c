import FlatQueue from 'flatqueue';
import { valueAt } from '../../numerics/affine.ts';
import type { PrimalDual } from '../../numerics/conic/iterate.ts';
import { CLOSED, type Decisions, OPEN, UNDECIDED } from './decisions.ts';
import type { Evaluator } from './evaluator.ts';

/** A set of topologies whose relaxation has been solved. */
interface Node {
  decisions: Decisions;
  boundMw: number;
  /** The line to decide next. */
  line: number;
  end?: PrimalDual;
}

/** Branching weighs a line's flow, which opening it displaces, by this power against its residual, which closing mends. */
const FLOW_EXPONENT = 1.25;
/** Below this, every line fits one of its states. */
const UNAMBIGUOUS = 1e-7;
/** Open nodes keep their solutions, as warm starts, up to about this much memory. */
const MOST_WARM_BYTES = 64e6;

/** Branch and bound over the lines that `root` leaves undecided. */
export class Tree {
  readonly #evaluator: Evaluator;
  readonly #open = new FlatQueue<Node>();
  /** The least bound of all that has been pruned or tried. */
  #closedMw = Infinity;

  constructor(evaluator: Evaluator, root: Decisions, near?: PrimalDual) {
    this.#evaluator = evaluator;
    for (const node of this.#solve(root, 0, near)) this.#keep(node);
  }

  /** Below the loss of every allowed topology under the root. */
  get boundMw(): number {
    return Math.min(this.#closedMw, this.#open.peekValue() ?? Infinity);
  }

  get isExhausted(): boolean {
    return this.#open.length === 0;
  }

  /** Splits the node with the least bound, which raises the bound of the whole. */
  step(): void {
    const node = this.#open.pop();
    if (node) for (const child of this.#split(node)) this.#keep(child);
  }

  /** Follows the better child of that node down to a single topology, which finds incumbents. */
  dive(): void {
    let node = this.#open.pop();
    while (node && !this.#evaluator.deadline.hasPassed) {
      const [better, worse] = this.#split(node).sort((one, other) => one.boundMw - other.boundMw);
      if (worse) this.#keep(worse);
      node = better;
    }
    if (node) this.#keep(node);
  }

  #split({ decisions, boundMw, line, end }: Node): Node[] {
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
    const { bound, x, reducedCosts, end } = evaluator.relax(decisions, this.#cutoffMw(decisions), near);
    const boundMw = Math.max(parentMw, bound);
    if (this.#prunes(decisions, boundMw)) return [];
    // A node that no solver could settle is split like any other, never pruned.
    if (!x || !reducedCosts) return [{ decisions, boundMw, line: decisions.indexOf(UNDECIDED) }];

    let [line, most] = [-1, -1];
    evaluator.relaxation.switches.forEach((lineSwitch, index) => {
      if (!lineSwitch || decisions[index] !== UNDECIDED) return;
      const residual = lineSwitch.residuals.reduce((total, part) => total + Math.abs(valueAt(x, part)), 0);
      const ambiguity = residual * Math.abs(valueAt(x, lineSwitch.flow)) ** FLOW_EXPONENT;
      if (ambiguity > most) [line, most] = [index, ambiguity];
      const openMw = bound + lineSwitch.openingCostMw(reducedCosts);
      if (openMw > incumbents.tieMw) {
        decisions[index] = CLOSED;
        this.#close(openMw);
      }
    });
    if (most < UNAMBIGUOUS) {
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

  #keep(node: Node): void {
    const bytes = node.end?.byteLength ?? 0;
    this.#open.push(bytes * this.#open.length > MOST_WARM_BYTES ? { ...node, end: undefined } : node, node.boundMw);
  }
}
