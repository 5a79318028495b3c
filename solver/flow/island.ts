import { droopPieces, pieceAt } from '../elements/droop.ts';
import { toleranceOf } from '../elements/limit.ts';
import { currentIn } from '../elements/line.ts';
import type { Network } from '../network/network.ts';
import { addReturns, type FarEnd, floatingNodes, midpointOf, voltageAcross } from '../network/returns.ts';
import type { Terminal } from './terminal.ts';

/** Nodes that closed branches hold together, with those branches and the converters running there. */
export interface Island {
  nodes: number[];
  branches: number[];
  terminals: Terminal[];
  /** On a bipole: the currents that other islands send into the neutrals, by node. */
  fromOthers?: Float64Array;
}

/** Finds the voltages with each terminal's state and piece held. False if there are none. */
type Balance = (free: Terminal[]) => boolean;

const MISMATCH_PU = 1e-11;
/** What rounding leaves of a mismatch, for each per unit of conductance or power that meets at a node. */
const ROUNDING = 1e-15;
const MOST_NEWTON_STEPS = 40;
/** A terminal this little past a limit stays free. */
const OVERRUN_PU = 1e-9;
/** Beyond these, an island has collapsed or run away. */
const LOWEST_VOLTAGE_PU = 0.3;
const HIGHEST_VOLTAGE_PU = 3;
const MOST_VISITS_OF_A_PIECE = 10;

/**
 * Finds the island's voltages and each terminal's power; false if it has no stable steady state.
 *
 * Saturating and releasing terminals all at once can cycle, so the two limits are nested (policy iteration). Holding a
 * terminal at its floor only raises voltages, which pushes others to theirs; holding one at its ceiling only lowers
 * them. So the floors are settled first, then ceilings are added for good and the floors are settled anew.
 */
export function settleIsland(network: Network, island: Island, v: Float64Array): boolean {
  const regulating = island.terminals.filter((terminal) => terminal.state === 'free');
  if (regulating.length === 0) return false;
  const start = regulating.reduce((sum, terminal) => sum + terminal.setV, 0) / regulating.length;
  for (const node of island.nodes) v[node] = start;
  for (const terminal of regulating) {
    const { node, far } = terminal.station;
    v[node] = far ? (terminal.setV - far.weight * v[far.node]) / far.own : terminal.setV;
  }
  // An optimum can have every terminal on a limit or in its dead band, so the last to answer is allowed this much.
  const leeway = toleranceOf(network) / 2;
  const newton = newtonOn(network, island, v);
  const balance = regulating.some(({ pieces }) => pieces.length > 1) ? alongPieces(newton, v, leeway) : newton;

  for (;;) {
    const free = regulating.filter((terminal) => terminal.state === 'free');
    if (free.length === 0 || !balance(free)) return false;
    const under = free.filter((terminal) => overrunOf(terminal) < -OVERRUN_PU);
    const over = free.filter((terminal) => overrunOf(terminal) > OVERRUN_PU);
    if (under.length + over.length === 0) return true;
    const isLast = under.length === free.length || over.length === free.length;
    if (isLast && free.every((terminal) => Math.abs(overrunOf(terminal)) < leeway)) return true;
    if (under.length > 0) {
      for (const terminal of under) terminal.state = 'low';
    } else {
      for (const terminal of over) terminal.state = 'high';
      for (const terminal of regulating) if (terminal.state === 'low') terminal.state = 'free';
    }
  }
}

function overrunOf({ p, range }: Terminal): number {
  return Math.max(p - range.high.pDc, 0) + Math.min(p - range.low.pDc, 0);
}

/**
 * A balance for droop with several pieces. It walks towards each solution only until the first terminal reaches the end
 * of its piece, and goes on with that terminal on the next. On falling characteristics that cannot cycle.
 */
function alongPieces(balance: Balance, v: Float64Array, leeway: number): Balance {
  return (free) => {
    const offsetOf = (terminal: Terminal): number => terminal.voltageIn(v) - terminal.setV;
    let offsets = free.map(offsetOf);
    free.forEach((terminal, at) => (terminal.piece = pieceAt(terminal.pieces, offsets[at])));
    const mostMoves = MOST_VISITS_OF_A_PIECE * free.reduce((count, { pieces }) => count + pieces.length, 0);
    // The terminal that last changed its piece is the one whose voltage is known to be right.
    for (let move = 0, first = 0; move < mostMoves; move++) {
      const surplus = free.every(({ piece }) => piece.droop === Infinity)
        ? surplusOf(balance, free, first, offsets[first])
        : balance(free) && 0;
      if (surplus === false) return false;
      let steps = free.map((terminal, at) => offsetOf(terminal) - offsets[at]);
      let shares = sharesOf(free, offsets, steps);
      if (Math.min(...shares) >= 1) {
        if (Math.abs(surplus) <= leeway) return true;
        // Where no terminal answers, the whole island drifts from there until one does.
        offsets = free.map(offsetOf);
        steps = free.map(() => Math.sign(surplus) * HIGHEST_VOLTAGE_PU);
        shares = sharesOf(free, offsets, steps);
      }
      const share = Math.min(...shares);
      if (share >= 1) return false;
      first = shares.indexOf(share);
      const { pieces, piece } = free[first];
      free[first].piece = pieces[pieces.indexOf(piece) + Math.sign(steps[first])];
      offsets = offsets.map((offset, at) => offset + share * steps[at]);
    }
    return false;
  };
}

/** How much of its step each terminal can take within its piece. */
function sharesOf(free: Terminal[], offsets: number[], steps: number[]): number[] {
  return free.map(({ piece }, at) =>
    Math.abs(steps[at]) < MISMATCH_PU ? 1 : ((steps[at] > 0 ? piece.most : piece.least) - offsets[at]) / steps[at],
  );
}

/** With every terminal in its dead band: the power that one of them would have to take to hold its voltage where it is. */
function surplusOf(balance: Balance, free: Terminal[], at: number, offset: number): number | false {
  const holder = free[at];
  const { piece } = holder;
  holder.piece = { ...droopPieces({ droopPu: 0 })[0], v: offset };
  const isBalanced = balance(free);
  holder.piece = piece;
  return isBalanced && holder.wanted(holder.setV) - holder.p;
}

/**
 * Newton's method on the nodal balance (10)-(11). It balances currents, which makes the Jacobian symmetric, and positive
 * definite exactly where the state is stable.
 */
function newtonOn(network: Network, { nodes, branches, terminals, fromOthers }: Island, v: Float64Array): Balance {
  const { matrix } = network.wiring;
  const [outflow, step, scale] = [0, 1, 2].map(() => new Float64Array(v.length));

  const returns = fromOthers && network.returns;
  const neutrals = returns ? floatingNodes(returns) : [];
  const unknown = [...nodes, ...neutrals];
  const midpoint = returns && midpointOf(terminals.map(({ station }) => station));

  /** A current that falls by `conductance` for each unit of the voltage across its port. */
  const addAcross = (node: number, far: FarEnd, current: number, conductance: number): void => {
    outflow[node] -= far.own * current;
    outflow[far.node] -= far.weight * current;
    matrix.addPair(node, far.own, far.node, far.weight, conductance);
  };
  const addPower = (node: number, far: FarEnd | undefined, p: number, droop: number): void => {
    const across = far ? voltageAcross({ node, far }, v) : v[node];
    const conductance = (p / across + 1 / droop) / across;
    scale[node] += Math.abs(p);
    if (far) return addAcross(node, far, p / across, conductance);
    outflow[node] -= p / across;
    matrix.addToEarth(node, conductance);
  };

  const linearise = (): boolean => {
    matrix.clear(unknown);
    for (const node of unknown) outflow[node] = scale[node] = 0;
    for (const node of nodes) {
      const { injection, far } = network.nodes[node];
      if (injection !== 0) addPower(node, far, injection, Infinity);
    }
    if (returns) {
      addReturns(matrix, returns);
      for (const { node, earth } of returns.neutrals)
        if (earth < Infinity) outflow[node] += earth * v[node] - fromOthers[node];
      for (const conductor of returns.conductors) {
        outflow[conductor.from] += currentIn(conductor, v);
        outflow[conductor.to] -= currentIn(conductor, v);
      }
      if (midpoint?.far) addAcross(midpoint.node, midpoint.far, -voltageAcross(midpoint, v), 1);
    }
    for (const index of branches) {
      const branch = network.branches[index];
      const current = currentIn(branch, v);
      outflow[branch.from] += current;
      outflow[branch.to] -= current;
      scale[branch.from] += 1 / branch.r;
      scale[branch.to] += 1 / branch.r;
      matrix.addBranch(index, 1 / branch.r);
    }
    for (const terminal of terminals) {
      terminal.follow(terminal.voltageIn(v));
      addPower(
        terminal.node,
        terminal.station.far,
        terminal.p,
        terminal.state === 'free' ? terminal.piece.droop : Infinity,
      );
    }
    let isBalanced = true;
    for (const node of unknown) {
      step[node] = -outflow[node];
      isBalanced &&= Math.abs(step[node]) <= MISMATCH_PU + ROUNDING * scale[node];
    }
    return isBalanced;
  };

  return (free) => {
    for (const terminal of free) terminal.p = terminal.wanted(terminal.voltageIn(v));
    for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
      if (linearise()) return true;
      if (!matrix.factorise()) return false;
      matrix.solveInPlace(step);
      for (const node of nodes) {
        v[node] += step[node];
        if (!(v[node] > LOWEST_VOLTAGE_PU && v[node] < HIGHEST_VOLTAGE_PU)) return false;
      }
      for (const node of neutrals) v[node] += step[node];
      // Stepped, not read off the droop line again: a stiff line would magnify the voltage's rounding.
      for (const terminal of free) terminal.p -= terminal.voltageIn(step) / terminal.piece.droop;
    }
    return false;
  };
}
