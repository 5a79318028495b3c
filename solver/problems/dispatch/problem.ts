import type { GridCase } from '../../case/case.ts';
import type { OperatingPoint } from '../../case/operating-point.ts';
import { topologyOf } from '../../case/topology.ts';
import { networkOf } from '../../model/compile.ts';
import { canRegulate } from '../../model/elements/station.ts';
import { type Branch, dcIslandsOf, heldAt, type Network, type Station } from '../../model/network.ts';
import { type Valuation, valuationOf } from './valuation.ts';

/** The data of (19): a network, with what an optimisation adds to it. */
export interface OpfProblem extends Network {
  branches: OpfBranch[];
  stations: OpfStation[];
  /** Without one, the least loss is sought. */
  valuation?: Valuation;
}

export interface OpfBranch extends Branch {
  /** No topology energises it. */
  dead: boolean;
}

export interface OpfStation extends Station {
  /** κ·μ of (19s), or 0 without the paper's margin. */
  marginSlope: number;
}

export function problemOf(grid: GridCase, { paperMargin = false } = {}): OpfProblem {
  const network = networkOf(grid);
  const dead = deadNodes(network);
  const drift = driftOf(network);
  const nodes = network.nodes.map(({ vMin, vMax, injection, far }, node) => {
    const room = Math.min(drift[node], (vMax - vMin) / 4);
    return { vMin: vMin + room, vMax: vMax - room, injection: dead.has(node) ? 0 : injection, far };
  });
  const branches = network.branches.map((branch): OpfBranch => {
    const isDead = dead.has(branch.from) || dead.has(branch.to);
    return { ...branch, switchable: branch.switchable && !isDead, dead: isDead };
  });
  const stations = network.stations.map((station): OpfStation => {
    const { droopPu, fluctuation } = station.converter;
    return { ...station, marginSlope: paperMargin ? droopPu * fluctuation : 0 };
  });
  return { ...network, nodes, branches, stations, valuation: valuationOf({ ...network, nodes }) };
}

/** With every line held in its present position. */
export function staticProblemOf(grid: GridCase): OpfProblem {
  return heldAt(problemOf(grid), topologyOf(grid));
}

/** Where every converter that regulates has a dead band, an island's voltages drift by the narrowest one. */
function driftOf(network: Network): number[] {
  const drift = network.nodes.map(() => 0);
  if (!network.stations.some(({ converter }) => converter.deadBandPu)) return drift;
  for (const island of dcIslandsOf(network)) {
    const regulating = network.stations.filter((station) => canRegulate(station) && island.includes(station.node));
    const bands = regulating.map(({ converter }) => converter.deadBandPu ?? 0);
    for (const node of island) drift[node] = bands.length > 0 ? Math.min(...bands) : 0;
  }
  return drift;
}

/**
 * Nodes that stay de-energised: those that no converter can reach, and islands that have a fixed injection but no
 * converter now. To pick such an injection up would change the load, and losses could no longer be compared.
 */
function deadNodes(network: Network): Set<number> {
  const fed = new Set(network.stations.map(({ node }) => node));
  const unfed = (closed?: boolean[]): number[][] =>
    dcIslandsOf(network, closed).filter((island) => !island.some((node) => fed.has(node)));
  const stranded = new Set(
    unfed()
      .filter((island) => island.some((node) => network.nodes[node].injection !== 0))
      .flat(),
  );
  const usable = network.branches.map(
    ({ from, to, closed, switchable }) => closed || (switchable && !stranded.has(from) && !stranded.has(to)),
  );
  return new Set(unfed(usable).flat());
}

/** A point that has passed the certificate, with what the optimisers minimise. */
export interface Checked extends OperatingPoint {
  objectiveMw: number;
}
