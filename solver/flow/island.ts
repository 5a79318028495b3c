import type { Network } from '../network/network.ts';
import { solveInPlace } from './elimination.ts';
import type { Terminal } from './terminal.ts';

/** Buses that closed lines hold together, with those lines and the converters running there. */
export interface Island {
  /** In the order of elimination. */
  buses: number[];
  lines: number[];
  terminals: Terminal[];
}

const MISMATCH_PU = 1e-11;
/** What rounding leaves of a mismatch, for each per unit of conductance or power that meets at a bus. */
const ROUNDING = 1e-15;
const MOST_NEWTON_STEPS = 40;
/** A terminal this little past a limit stays free. */
const OVERRUN_PU = 1e-9;
/** The last free terminal may go this far, since an optimum can have every one of them on a limit. */
const LAST_OVERRUN_PU = 5e-7;
/** Beyond these, an island has collapsed or run away. */
const LOWEST_VOLTAGE_PU = 0.3;
const HIGHEST_VOLTAGE_PU = 3;

/**
 * Finds the island's voltages and each terminal's power; false if it has no stable steady state.
 *
 * Saturating and releasing terminals all at once can cycle, so the two limits are nested (policy iteration). Holding a
 * terminal at its floor only raises voltages, which pushes others to theirs; holding one at its ceiling only lowers
 * them. So the floors are settled first, then ceilings are added for good and the floors are settled anew.
 */
export function settleIsland(network: Network, island: Island, vPu: number[]): boolean {
  const regulating = island.terminals.filter((terminal) => terminal.state === 'free');
  if (regulating.length === 0) return false;
  const startPu = regulating.reduce((sum, terminal) => sum + terminal.setVPu, 0) / regulating.length;
  for (const bus of island.buses) vPu[bus] = startPu;
  for (const terminal of regulating) vPu[terminal.bus] = terminal.setVPu;
  const balance = newtonOn(network, island, vPu);

  for (;;) {
    const free = regulating.filter((terminal) => terminal.state === 'free');
    if (free.length === 0 || !balance(free)) return false;
    const under = free.filter((terminal) => overrunPu(terminal) < -OVERRUN_PU);
    const over = free.filter((terminal) => overrunPu(terminal) > OVERRUN_PU);
    if (under.length + over.length === 0) return true;
    const isLast = under.length === free.length || over.length === free.length;
    if (isLast && free.every((terminal) => Math.abs(overrunPu(terminal)) < LAST_OVERRUN_PU)) return true;
    if (under.length > 0) {
      for (const terminal of under) terminal.state = 'low';
    } else {
      for (const terminal of over) terminal.state = 'high';
      for (const terminal of regulating) if (terminal.state === 'low') terminal.state = 'free';
    }
  }
}

function overrunPu({ pPu, range }: Terminal): number {
  return Math.max(pPu - range.high.pDc, 0) + Math.min(pPu - range.low.pDc, 0);
}

/**
 * Newton's method on the nodal balance (10)-(11), with the terminals' states held. It balances currents, which makes
 * the Jacobian symmetric, and positive definite exactly where the state is stable.
 */
function newtonOn(network: Network, island: Island, vPu: number[]): (free: Terminal[]) => boolean {
  const { from, to, conductancePu, injectionPu, elimination } = network;
  const { buses, lines, terminals } = island;
  const [current, diagonal, step, scale] = [0, 1, 2, 3].map(() => vPu.map(() => 0));
  const entries = new Array<number>(elimination.neighbour.length);

  const linearise = (): boolean => {
    entries.fill(0);
    for (const bus of buses) {
      current[bus] = diagonal[bus] = 0;
      step[bus] = injectionPu[bus];
    }
    for (const line of lines) {
      const g = conductancePu[line];
      const flow = g * (vPu[from[line]] - vPu[to[line]]);
      current[from[line]] += flow;
      current[to[line]] -= flow;
      diagonal[from[line]] += g;
      diagonal[to[line]] += g;
      entries[elimination.edgeSlot[line]] -= g;
    }
    for (const bus of buses) scale[bus] = diagonal[bus];
    for (const terminal of terminals) {
      terminal.follow(vPu[terminal.bus]);
      step[terminal.bus] += terminal.pPu;
      scale[terminal.bus] += Math.abs(terminal.pPu);
      if (terminal.state === 'free') diagonal[terminal.bus] += 1 / (terminal.droopPu * vPu[terminal.bus]);
    }
    let isBalanced = true;
    for (const bus of buses) {
      diagonal[bus] += step[bus] / vPu[bus] ** 2;
      step[bus] = step[bus] / vPu[bus] - current[bus];
      isBalanced &&= Math.abs(step[bus]) <= MISMATCH_PU + ROUNDING * scale[bus];
    }
    return isBalanced;
  };

  return (free) => {
    for (const terminal of free) terminal.pPu = terminal.wantedPu(vPu[terminal.bus]);
    for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
      if (linearise()) return true;
      if (!solveInPlace(elimination, buses, diagonal, entries, step)) return false;
      for (const bus of buses) {
        vPu[bus] += step[bus];
        if (!(vPu[bus] > LOWEST_VOLTAGE_PU && vPu[bus] < HIGHEST_VOLTAGE_PU)) return false;
      }
      // Stepped, not read off the droop line again: a stiff line would magnify the voltage's rounding.
      for (const terminal of free) terminal.pPu -= step[terminal.bus] / terminal.droopPu;
    }
    return false;
  };
}
