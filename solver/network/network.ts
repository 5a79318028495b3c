import { hasCosts } from '../elements/generator.ts';
import { rebased } from '../elements/station.ts';
import { acNodesOf } from '../flow/ac-node.ts';
import { type Converter, type GridCase, lineRating, voltageLimits } from '../grid/case.ts';
import type { Rating } from '../grid/operating-point.ts';
import { conductorCaseOf } from '../grid/poles.ts';
import { connectedParts, indexById } from '../grid/topology.ts';
import { type FarEnd, type Port, portOf, type Returns, returnsOf } from './returns.ts';
import { Wiring, wiringOf } from './wiring.ts';

/**
 * A case by index and per unit on `baseMw`: what every power flow, optimisation and estimate works on. Lists are in the
 * order of the case's own. Another state of the same grid, such as an outage, is a copy with a few elements replaced.
 */
export interface Network {
  grid: GridCase;
  /** Follows the size of the powers, not the file's `baseMva`, so that the solvers see numbers near 1. */
  baseMw: number;
  nodes: DcNode[];
  branches: Branch[];
  /** The converters in service. */
  stations: Station[];
  wiring: Wiring;
  /** Where the poles of a bipole can differ. `grid` is then the conductor case. */
  returns?: Returns;
}

export interface DcNode {
  vMin: number;
  vMax: number;
  /** Fixed, into the DC grid. */
  injection: number;
  /** The other terminal of that injection. */
  far?: FarEnd;
}

export interface Branch {
  from: number;
  to: number;
  r: number;
  /** The most power that may enter at `from`, and at `to`, and the most current; ∞ where there is no such rating. */
  forward: number;
  backward: number;
  iMax: number;
  closed: boolean;
  switchable: boolean;
}

/** A converter with what lies between it and its AC node. */
export interface Station extends Port {
  /** Among the case's converters. */
  index: number;
  /** With its per-unit figures on `baseMw`. */
  converter: Converter;
  /** The range of generation minus load at the AC node: (19i) and (19j). */
  netMin: number;
  netMax: number;
  load: number;
  /** Among the case's generators. */
  generators: number[];
}

const LEAST_BASE_SHARE = 0.05;

/** The limits are those of `rating`. */
export function networkOf(given: GridCase, rating: Rating = 'continuous', baseMw = baseMwOf(given)): Network {
  const grid = conductorCaseOf(given);
  const wiring = wiringOf(grid);
  const returns = returnsOf(grid, wiring, rating, baseMw);
  const nodes = grid.buses.map((bus): DcNode => ({ ...voltageLimits(bus, rating), injection: 0 }));
  for (const injection of grid.dcInjections) {
    const { node, far } = portOf(grid, wiring, injection);
    nodes[node].injection += injection.pMw / baseMw;
    if (far) nodes[node].far = far;
  }

  const branches = grid.lines.map((line, index): Branch => {
    const [from, to, { closed, switchable }] = [wiring.from[index], wiring.to[index], line];
    const { baseKv } = grid.buses[from];
    const { mw, ka } = lineRating(line, rating);
    const r = (line.resistanceOhm * baseMw) / (line.poles * baseKv ** 2);
    const iMax = (ka * line.poles * baseKv) / baseMw;
    return { from, to, r, forward: mw / baseMw, backward: mw / baseMw, iMax, closed, switchable };
  });

  const stations = acNodesOf(grid).flatMap((acNode, index): Station[] => {
    const converter = grid.converters[index];
    const { node, far } = portOf(grid, wiring, converter);
    if (!converter.inService || (far?.isNeutral && !returns?.earthed.has(far.node))) return [];
    return [
      {
        index,
        node,
        far,
        converter: rebased(converter, baseMw / grid.baseMva),
        netMin: (acNode.leastGenerationMw - acNode.loadMw) / baseMw,
        netMax: (acNode.mostGenerationMw - acNode.loadMw) / baseMw,
        load: acNode.loadMw / baseMw,
        generators: acNode.generators,
      },
    ];
  });
  return { grid, baseMw, nodes, branches, stations, wiring, returns };
}

/** The largest power that the case asks for. Where generators have prices, they may ask for all that they can do. */
function baseMwOf(grid: GridCase): number {
  let baseMw = LEAST_BASE_SHARE * grid.baseMva;
  for (const list of [grid.loads, grid.dcInjections, grid.acLoads ?? []]) {
    for (const { pMw } of list) baseMw = Math.max(baseMw, Math.abs(pMw));
  }
  if (!hasCosts(grid)) return baseMw;
  const converterIndex = indexById(grid.converters);
  for (const { converter, pMinMw, pMaxMw } of grid.generators) {
    const rated = grid.converters[converterIndex(converter)];
    baseMw = Math.max(baseMw, Math.min(Math.max(pMaxMw, -pMinMw), rated.pMaxMw, rated.iMaxPu * grid.baseMva) / 2);
  }
  return baseMw;
}

/** The same network with every branch held as `closed` says. */
export function heldAt<Model extends Network>(network: Model, closed: readonly boolean[]): Model {
  const branches = network.branches.map((branch, index) => ({ ...branch, closed: closed[index], switchable: false }));
  return { ...network, branches };
}

export function positionsOf({ branches }: Network): boolean[] {
  return branches.map(({ closed }) => closed);
}

/** The nodes of each part that closed branches hold together. Whatever lies across both poles of a bipole joins them. */
export function dcIslandsOf(network: Network, closed: readonly boolean[] = positionsOf(network)): number[][] {
  if (!network.returns) return poleIslandsOf(network, closed);
  const across = portsOf(network).flatMap(({ node, far }) =>
    far && !far.isNeutral ? [{ from: node, to: far.node }] : [],
  );
  return connectedParts(network.nodes.length, [...network.branches, ...across], [...closed, ...across.map(() => true)]);
}

/** The stations, and then the fixed injections. */
export function portsOf({ stations, nodes }: Network): Port[] {
  return [...stations, ...nodes.flatMap(({ injection, far }, node) => (injection ? [{ node, far }] : []))];
}

export function poleIslandsOf(network: Network, closed: readonly boolean[] = positionsOf(network)): number[][] {
  return connectedParts(network.nodes.length, network.branches, closed);
}
