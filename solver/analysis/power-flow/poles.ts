// The poles of a bipole meet only in their neutrals. So each is solved in turn, exactly, with the currents that the others
// send into the neutrals held. That is block Gauss-Seidel on the loop currents, which converges wherever the grid is stable.
import { pieceAt, powerOn } from '../../model/elements/droop.ts';
import { type Network, poleIslandsOf, portsOf } from '../../model/network.ts';
import { voltageAcross } from '../../model/returns.ts';
import type { Island } from './balance.ts';
import { solveIsland } from './island.ts';
import type { Terminal } from './terminal.ts';

const MOST_SWEEPS = 500;
const CONVERGED_PU = 1e-10;
/** A pole may fail for so many sweeps, since the others' currents are still guesses. */
const WARM_UP_SWEEPS = 2;

/** Returns the islands that have a steady state. */
export function solvePoles(network: Network, islands: readonly Island[], v: Float64Array): Island[] {
  const currentsOf = ({ terminals }: Island, current: (terminal: Terminal) => number): Float64Array => {
    const currents = new Float64Array(v.length);
    for (const terminal of terminals) {
      const { far } = terminal.station;
      if (far?.isNeutral) currents[far.node] += far.weight * current(terminal);
    }
    return currents;
  };
  const sent = new Map(islands.map((island) => [island, currentsOf(island, ({ setP, setV }) => setP / setV)]));
  const flowing = ({ p, station }: Terminal): number => p / voltageAcross(station, v);
  const firstNeutral = network.nodes.length;
  let hasSolvedJointly = false;

  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let moved = 0;
    for (const [island, before] of sent) {
      const fromOthers = (island.fromOthers = new Float64Array(v.length));
      for (const [other, currents] of sent) {
        if (other !== island) currents.forEach((current, node) => (fromOthers[node] += current));
      }
      const neutrals = v.slice(firstNeutral);
      if (solveIsland(network, island, v)) {
        const now = currentsOf(island, flowing);
        moved = now.reduce((most, current, node) => Math.max(most, Math.abs(current - before[node])), moved);
        sent.set(island, now);
      } else {
        v.set(neutrals, firstNeutral);
        if (!hasSolvedJointly && isRegulated(island)) {
          hasSolvedJointly = true;
          for (const each of solvedJointly(network, islands, v)) sent.set(each, currentsOf(each, flowing));
        }
        if (sweep >= WARM_UP_SWEEPS || island.terminals.length === 0) sent.delete(island);
        if (island.terminals.length > 0) moved = Infinity;
      }
    }
    if (sent.size === 0) break;
    if (moved <= CONVERGED_PU) return [...sent.keys()];
  }
  // Within dead bands a pole can have several steady states, and the sweeps can go to and fro between two.
  const solved = sent.size > 0 ? solvedJointly(network, [...sent.keys()], v) : [];
  if (solved.length > 0 && solved.every(({ terminals }) => terminals.every((each) => isAtRest(each, v)))) return solved;
  v.fill(0, firstNeutral);
  return [];
}

/** One that is held at a limit must be asking for more than that. */
function isAtRest(terminal: Terminal, v: Float64Array): boolean {
  const { state, p } = terminal;
  const offset = terminal.voltageIn(v) - terminal.setV;
  const wanted = terminal.setP + powerOn(pieceAt(terminal.pieces, offset), offset);
  return (state !== 'high' || wanted >= p) && (state !== 'low' || wanted <= p);
}

function isRegulated({ terminals }: Island): boolean {
  return terminals.some(({ state }) => state !== 'fixed');
}

/**
 * Set powers are a bad guess of the currents where they do not balance and the earth has a high resistance. All poles at
 * once give a better one, though only the sweeps can tell which converters saturate. Gives the islands that it solved.
 */
function solvedJointly(network: Network, islands: readonly Island[], v: Float64Array): Island[] {
  const regulated = islands.filter(isRegulated);
  const joint = {
    nodes: regulated.flatMap(({ nodes }) => nodes),
    branches: regulated.flatMap(({ branches }) => branches),
    terminals: regulated.flatMap(({ terminals }) => terminals),
    parts: regulated.map(({ terminals }) => terminals),
    fromOthers: new Float64Array(v.length),
  };
  const trial = new Float64Array(v.length);
  if (regulated.length < 2 || !solveIsland(network, joint, trial)) return [];
  v.set(trial);
  return regulated;
}

/** Without the converters across both poles that have lost one of them, and so can carry no current. */
export function withClosedCircuits(network: Network): Network {
  const islandAt: number[] = [];
  poleIslandsOf(network).forEach((nodes, island) => nodes.forEach((node) => (islandAt[node] = island)));
  const counts = new Map<number, number>();
  for (const { node, far } of portsOf(network)) {
    for (const end of far && !far.isNeutral ? [node, far.node] : [node])
      counts.set(islandAt[end], (counts.get(islandAt[end]) ?? 0) + 1);
  }
  const isAlone = (node: number): boolean => counts.get(islandAt[node]) === 1;
  const stations = network.stations.filter(
    ({ node, far }) => !far || far.isNeutral || isAlone(node) === isAlone(far.node),
  );
  return { ...network, stations };
}
