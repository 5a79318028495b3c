import { droopPieces, pieceAt } from '../../model/elements/droop.ts';
import { toleranceOf } from '../../model/elements/limit.ts';
import type { Network } from '../../model/network.ts';
import { HIGHEST_VOLTAGE_PU, type Island, MISMATCH_PU, NodalBalance } from './balance.ts';
import { solveByContinuation } from './continuation.ts';
import { hasSource } from './sources.ts';
import type { Terminal } from './terminal.ts';

/** Finds the voltages with each terminal's state and piece held. False if there are none. */
type Balance = (free: Terminal[]) => boolean;

/** A terminal this little past a limit stays free. */
const OVERRUN_PU = 1e-9;
const MOST_DIRECT_STEPS = 12;
const MOST_VISITS_OF_A_PIECE = 10;

/**
 * Finds the island's voltages and each terminal's power; false if it has no stable steady state. `near` is a state that
 * is thought to be close.
 */
export function solveIsland(network: Network, island: Island, v: Float64Array, near?: Float64Array): boolean {
  const regulating = island.terminals.filter((terminal) => terminal.state !== 'fixed');
  if (regulating.length === 0 || !hasSource(network, island)) return false;
  const balance = (island.balance ??= new NodalBalance(network, island));
  const hasPieces = regulating.some(({ pieces }) => pieces.length > 1);
  if (!hasPieces && !network.returns) {
    startAt(v, island, regulating, near);
    if (solveDirectly(balance, regulating, v)) return true;
  }
  // An optimum can have every terminal on a limit or in its dead band, so the last to answer is allowed this much.
  const tolerance = toleranceOf(network) / 2;
  const newton: Balance = (free) => balance.solve(v, free);
  const neutrals = v.slice(network.nodes.length);
  const solve = (): boolean => {
    v.set(neutrals, network.nodes.length);
    startAt(v, island, regulating);
    return solveByPolicyIteration(hasPieces ? alongPieces(newton, v, tolerance) : newton, regulating, tolerance);
  };
  return solve() || (hasPieces && network.returns !== undefined && solveByContinuation(solve, regulating, v));
}

function startAt(v: Float64Array, { nodes }: Island, regulating: readonly Terminal[], near?: Float64Array): void {
  for (const terminal of regulating) terminal.state = 'free';
  if (near && near[nodes[0]] > 0) {
    for (const node of nodes) v[node] = near[node];
    return;
  }
  const start = regulating.reduce((sum, terminal) => sum + terminal.setV, 0) / regulating.length;
  for (const node of nodes) v[node] = start;
  for (const { node, far, setV } of regulating) v[node] = far ? (setV - far.weight * v[far.node]) / far.own : setV;
}

/** Saturates and releases terminals at every Newton step. That is quick, and can cycle, so false proves nothing. */
function solveDirectly(balance: NodalBalance, regulating: readonly Terminal[], v: Float64Array): boolean {
  for (const terminal of regulating) terminal.p = terminal.wanted(terminal.voltageIn(v));
  for (let count = 0; count < MOST_DIRECT_STEPS; count++) {
    let freeCount = 0;
    for (const terminal of regulating) {
      const voltage = terminal.voltageIn(v);
      if (terminal.state !== 'free') terminal.p = terminal.wanted(voltage);
      terminal.state = 'free';
      terminal.follow(voltage);
      const overrun = overrunOf(terminal);
      if (Math.abs(overrun) > OVERRUN_PU) terminal.state = overrun > 0 ? 'high' : 'low';
      else freeCount++;
    }
    if (freeCount === 0) return false;
    if (balance.linearise(v)) return true;
    if (!balance.advance(v, regulating)) return false;
  }
  return false;
}

/**
 * The sure way: the two limits are nested (policy iteration). Holding a terminal at its floor only raises voltages, which
 * pushes others to theirs; holding one at its ceiling only lowers them. So the floors are solved first, then ceilings are
 * added for good and the floors are solved anew.
 */
function solveByPolicyIteration(balance: Balance, regulating: readonly Terminal[], tolerance: number): boolean {
  for (;;) {
    const free = regulating.filter((terminal) => terminal.state === 'free');
    if (free.length === 0 || !balance(free)) return false;
    const under = free.filter((terminal) => overrunOf(terminal) < -OVERRUN_PU);
    const over = free.filter((terminal) => overrunOf(terminal) > OVERRUN_PU);
    if (under.length + over.length === 0) return true;
    const isLast = under.length === free.length || over.length === free.length;
    if (isLast && free.every((terminal) => Math.abs(overrunOf(terminal)) < tolerance)) return true;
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
function alongPieces(balance: Balance, v: Float64Array, tolerance: number): Balance {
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
        if (Math.abs(surplus) <= tolerance) return true;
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
