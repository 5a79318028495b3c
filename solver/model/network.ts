import type { Converter } from '../case/case.ts';
import type { ConductorCase } from '../case/forms.ts';
import { connectedParts } from '../case/topology.ts';
import type { FarEnd, Port, Returns } from './returns.ts';
import { Wiring } from './wiring.ts';

/**
 * A case by index and per unit on `baseMw`: what every power flow, optimisation and estimate works on. Lists are in the
 * order of the case's own. Another state of the same grid, such as an outage, is a copy with a few elements replaced.
 */
export interface Network {
  grid: ConductorCase;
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
