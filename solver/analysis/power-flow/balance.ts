import { currentIn } from '../../model/elements/line.ts';
import type { Branch, Network } from '../../model/network.ts';
import { addReturns, type FarEnd, floatingNodes, midpointOf, type Port, voltageAcross } from '../../model/returns.ts';
import type { NodalMatrix } from '../../model/wiring.ts';
import type { Terminal } from './terminal.ts';

/** Nodes that closed branches hold together, with those branches and the converters running there. */
export interface Island {
  nodes: number[];
  branches: number[];
  terminals: Terminal[];
  /** On a bipole: the currents that other islands send into the neutrals, by node. */
  fromOthers?: Float64Array;
  /** On a bipole, where several are taken as one: the terminals of each. */
  parts?: Terminal[][];
  /** Made when it is first needed. */
  balance?: NodalBalance;
}

export const MISMATCH_PU = 1e-11;
/** What rounding leaves of a mismatch, for each per unit of conductance or power that meets at a node. */
const ROUNDING = 1e-15;
const MOST_NEWTON_STEPS = 40;
/** Beyond these, an island has collapsed or run away. */
const LOWEST_VOLTAGE_PU = 0.3;
export const HIGHEST_VOLTAGE_PU = 3;

/**
 * Newton's method on an island's nodal balance (10)-(11). It balances currents, which makes the Jacobian symmetric, and
 * positive definite exactly where the state is stable.
 */
export class NodalBalance {
  readonly #network: Network;
  readonly #island: Island;
  readonly #matrix: NodalMatrix;
  /** The part of the Jacobian that no voltage changes. */
  readonly #conductances: Float64Array;
  /** The island's nodes, and then the neutrals that float. */
  readonly #unknown: number[];
  readonly #branches: Branch[];
  readonly #injecting: number[];
  readonly #midpoints: Port[];
  /** By node: the current that is missing there, which a step turns into its change of voltage. */
  readonly #step: Float64Array;
  readonly #allowed: Float64Array;

  constructor(network: Network, island: Island) {
    const { returns, wiring } = network;
    const matrix = (this.#matrix = wiring.matrix);
    this.#network = network;
    this.#island = island;
    this.#unknown = returns ? [...island.nodes, ...floatingNodes(returns)] : island.nodes;
    this.#branches = island.branches.map((index) => network.branches[index]);
    this.#injecting = island.nodes.filter((node) => network.nodes[node].injection !== 0);
    const parts = returns ? (island.parts ?? [island.terminals]) : [];
    this.#midpoints = parts.flatMap((terminals) => midpointOf(terminals) ?? []);
    this.#step = new Float64Array(matrix.size);
    const allowed = (this.#allowed = new Float64Array(matrix.size).fill(MISMATCH_PU));

    matrix.clear(this.#unknown);
    if (returns) addReturns(matrix, returns);
    for (const index of island.branches) {
      const { from, to, r } = network.branches[index];
      matrix.addBranch(index, 1 / r);
      allowed[from] += ROUNDING / r;
      allowed[to] += ROUNDING / r;
    }
    for (const node of this.#injecting) allowed[node] += ROUNDING * Math.abs(network.nodes[node].injection);
    for (const { node, range } of island.terminals)
      allowed[node] += ROUNDING * Math.max(range.high.pDc, -range.low.pDc);
    this.#conductances = matrix.save();
  }

  /** Finds the voltages with each terminal's state and piece held. False if there are none. */
  solve(v: Float64Array, free: readonly Terminal[]): boolean {
    for (const terminal of free) terminal.p = terminal.wanted(terminal.voltageIn(v));
    for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
      if (this.linearise(v)) return true;
      if (!this.advance(v, free)) return false;
    }
    return false;
  }

  /** True if every node is in balance. */
  linearise(v: Float64Array): boolean {
    const { nodes } = this.#network;
    const { terminals } = this.#island;
    const branches = this.#branches;
    const step = this.#step;
    const unknown = this.#unknown;
    this.#matrix.restore(this.#conductances);
    for (let node = 0; node < step.length; node++) step[node] = 0;
    for (let at = 0; at < branches.length; at++) {
      const branch = branches[at];
      const current = currentIn(branch, v);
      step[branch.from] -= current;
      step[branch.to] += current;
    }
    for (const node of this.#injecting) this.#addPower(v, node, nodes[node].far, nodes[node].injection, Infinity);
    this.#addReturnCurrents(v);
    for (let at = 0; at < terminals.length; at++) {
      const terminal = terminals[at];
      terminal.follow(terminal.voltageIn(v));
      this.#addPower(
        v,
        terminal.node,
        terminal.far,
        terminal.p,
        terminal.state === 'free' ? terminal.piece.droop : Infinity,
      );
    }
    for (let at = 0; at < unknown.length; at++) {
      if (!(Math.abs(step[unknown[at]]) <= this.#allowed[unknown[at]])) return false;
    }
    return true;
  }

  /** One step from where it was linearised. False if the state is unstable or out of all bounds. */
  advance(v: Float64Array, regulating: readonly Terminal[]): boolean {
    const step = this.#step;
    const unknown = this.#unknown;
    if (!this.#matrix.factorise()) return false;
    this.#matrix.solveInPlace(step);
    for (let at = 0, buses = this.#island.nodes.length; at < unknown.length; at++) {
      const voltage = (v[unknown[at]] += step[unknown[at]]);
      if (at < buses && !(voltage > LOWEST_VOLTAGE_PU && voltage < HIGHEST_VOLTAGE_PU)) return false;
    }
    // Stepped, not read off the droop line again: a stiff line would magnify the voltage's rounding.
    for (let at = 0; at < regulating.length; at++) {
      const terminal = regulating[at];
      if (terminal.state === 'free') terminal.p -= terminal.voltageIn(step) / terminal.piece.droop;
    }
    return true;
  }

  #addPower(v: Float64Array, node: number, far: FarEnd | undefined, p: number, droop: number): void {
    const inverse = 1 / (far ? voltageAcross({ node, far }, v) : v[node]);
    const conductance = (p * inverse + 1 / droop) * inverse;
    if (far) return this.#addAcross(node, far, p * inverse, conductance);
    this.#step[node] += p * inverse;
    this.#matrix.addToEarth(node, conductance);
  }

  /** A current that falls by `conductance` for each unit of the voltage across its port. */
  #addAcross(node: number, far: FarEnd, current: number, conductance: number): void {
    this.#step[node] += far.own * current;
    this.#step[far.node] += far.weight * current;
    this.#matrix.addPair(node, far.own, far.node, far.weight, conductance);
  }

  #addReturnCurrents(v: Float64Array): void {
    const { returns } = this.#network;
    const { fromOthers } = this.#island;
    if (!returns || !fromOthers) return;
    const step = this.#step;
    for (const { node, earth } of returns.neutrals)
      if (earth < Infinity) step[node] += fromOthers[node] - earth * v[node];
    for (const conductor of returns.conductors) {
      step[conductor.from] -= currentIn(conductor, v);
      step[conductor.to] += currentIn(conductor, v);
    }
    for (const midpoint of this.#midpoints)
      if (midpoint.far) this.#addAcross(midpoint.node, midpoint.far, -voltageAcross(midpoint, v), 1);
  }
}
