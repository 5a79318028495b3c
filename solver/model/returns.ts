// The neutrals, metallic returns and earths of a conductor case. Neutrals are numbered after the buses, and their voltages
// are signed, so 0 does not mean dead there.
import { type Converter, type Rating, returnLimitKa } from '../case/case.ts';
import type { ConductorCase } from '../case/forms.ts';
import { earthedBusIds, hasReturnInService, poleId, signOf } from '../case/poles.ts';
import type { NodalMatrix, Wiring } from './wiring.ts';

export type Attached = Pick<Converter, 'bus' | 'pole'>;

/** Where something gives or takes power. */
export interface Port {
  node: number;
  /** Its other terminal, unless that is the mirror image of the first. */
  far?: FarEnd;
}

/** The port's voltage is own·v[port's node] + weight·v[node], and its current enters the two nodes in those shares. */
export interface FarEnd {
  node: number;
  own: number;
  weight: number;
  /** Otherwise it is the negative pole. */
  isNeutral: boolean;
}

export interface Neutral {
  id: string;
  node: number;
  /** A conductance; ∞ where the neutral stays at 0. */
  earth: number;
  vMax: number;
}

export interface ReturnConductor {
  id: string;
  from: number;
  to: number;
  r: number;
  iMax: number;
  /** Of 1 pu of current. */
  baseKa: number;
}

export interface Returns {
  neutrals: Neutral[];
  conductors: ReturnConductor[];
  /** The nodes of the neutrals that reach an earth. */
  earthed: Set<number>;
  /** By bus: −1 on a negative pole, and else 1. */
  polarity: number[];
}

export function voltageAcross({ node, far }: Port, v: ArrayLike<number>): number {
  return far ? far.own * v[node] + far.weight * v[far.node] : v[node];
}

/** What enters each of its two nodes for each unit of a port's power: power at a bus, and current at a neutral. */
export function portShares({ own, weight, isNeutral }: FarEnd, ownPu: number, farPu: number): [number, number] {
  const acrossPu = own * ownPu + weight * farPu;
  return acrossPu === 0 ? [own, weight] : [(own * ownPu) / acrossPu, (weight * (isNeutral ? 1 : farPu)) / acrossPu];
}

export function portOf({ grid, wiring }: { grid: ConductorCase; wiring: Wiring }, { bus, pole }: Attached): Port {
  const node = wiring.busIndex(bus);
  const { poleOf } = grid.buses[node];
  if (!poleOf) return { node };
  const far = pole
    ? { node: wiring.neutralIndex(poleOf.id), own: 1, weight: -signOf(pole), isNeutral: true }
    : { node: wiring.busIndex(poleId(poleOf.id, 'negative')), own: 0.5, weight: 0.5, isNeutral: false };
  return { node, far };
}

export function returnsOf(grid: ConductorCase, wiring: Wiring, rating: Rating, baseMw: number): Returns | undefined {
  if (!grid.singleLine || wiring.neutralIds.size === 0) return undefined;
  const earthedIds = earthedBusIds({ ...grid, ...grid.singleLine });
  const buses = grid.singleLine.buses.filter(({ id }) => wiring.neutralIds.has(id));
  const neutrals = buses.map(({ id, baseKv, earthOhm = Infinity, neutralLimitKv = Infinity }): Neutral => {
    const earth = earthedIds.has(id) ? baseKv ** 2 / (earthOhm * baseMw) : Infinity;
    return { id, node: wiring.neutralIndex(id), earth, vMax: neutralLimitKv / baseKv };
  });
  const conductors = grid.singleLine.lines
    .filter((line) => wiring.neutralIds.has(line.from) && hasReturnInService(line))
    .map((line): ReturnConductor => {
      const [from, to] = [wiring.neutralIndex(line.from), wiring.neutralIndex(line.to)];
      const { baseKv } = buses[from - wiring.size];
      const baseKa = baseMw / baseKv;
      const r = ((line.returnOhm as number) * baseKa) / baseKv;
      return { id: line.id, from, to, r, iMax: returnLimitKa(line, baseKv, rating) / baseKa, baseKa };
    });
  return {
    neutrals,
    conductors,
    polarity: grid.buses.map(({ poleOf }) => signOf(poleOf?.pole ?? 'positive')),
    earthed: new Set(neutrals.filter(({ id }) => earthedIds.has(id)).map(({ node }) => node)),
  };
}

/** The neutrals whose voltage is not held at 0. */
export function floatingNodes({ neutrals }: Returns): number[] {
  return neutrals.filter(({ earth }) => earth < Infinity).map(({ node }) => node);
}

export function addReturns(matrix: NodalMatrix, { neutrals, conductors }: Returns): void {
  for (const { node, earth } of neutrals) if (earth < Infinity) matrix.addToEarth(node, earth);
  for (const { from, to, r } of conductors) matrix.addPair(from, 1, to, -1, 1 / r);
}

/**
 * An island with no pole converter has nothing to hold its poles to earth. It is taken to be earthed at the midpoint of its
 * first converter, which draws no current. The port returned has the voltage of that midpoint.
 */
export function midpointOf(ports: readonly Port[]): Port | undefined {
  const far = ports.at(0)?.far;
  if (!far || ports.some((port) => port.far?.isNeutral)) return undefined;
  return { node: ports[0].node, far: { ...far, weight: -far.weight } };
}
