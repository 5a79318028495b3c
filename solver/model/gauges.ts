import { excessUnit, type Quantity } from '../case/quantities.ts';
import type { GridLimit } from './elements/limit.ts';
import { currentIn } from './elements/line.ts';
import { GRID_LIMITS } from './grid-limits.ts';
import type { Branch, Network } from './network.ts';

/** Every limit of the DC grid as "at most", per unit, in the order of `GRID_LIMITS`. A de-energised bus reads −∞. */
export interface Gauges {
  values: Float64Array;
  limits: Float64Array;
  sections: { limit: GridLimit; first: number }[];
}

export function gaugesOf(network: Network, v: ArrayLike<number>): Gauges {
  const gauges = emptyGauges(network);
  readGauges(network, Float64Array.from(v), gauges);
  return gauges;
}

/** (11), at the branch's `from`. */
export function powerInto(branch: Branch, v: Float64Array): number {
  return v[branch.from] * currentIn(branch, v);
}

export function emptyGauges(network: Network): Gauges {
  let count = 0;
  const sections = GRID_LIMITS.map((limit) => {
    const first = count;
    count += limit.gaugesEach * limit.elementsOf(network).length;
    return { limit, first };
  });
  return { values: new Float64Array(count), limits: new Float64Array(count), sections };
}

export function readGauges(network: Network, v: Float64Array, gauges: Gauges): void {
  for (const { limit, first } of gauges.sections) limit.read(network, v, gauges, first);
}

export function firstGaugeOf({ sections }: Gauges, quantity: Quantity): number {
  return sections.find(({ limit }) => limit.quantity === quantity)?.first ?? NaN;
}

export function limitOf({ sections }: Gauges, gauge: number): GridLimit {
  let at = sections.length - 1;
  while (sections[at].first > gauge) at--;
  return sections[at].limit;
}

/** The network with each gauge held to no more than `most`. */
export function withGaugesAtMost<Model extends Network>(
  network: Model,
  { sections }: Gauges,
  most: (gauge: number, limit: GridLimit) => number,
): Model {
  return sections.reduce(
    (tight, { limit, first }) => ({ ...tight, ...limit.tightened(tight, (gauge) => most(first + gauge, limit)) }),
    network,
  );
}

/** How far each gauge is past its limit, in that limit's `excessUnit`; −∞ where there is none, or nothing to gauge. */
export function excessOf(gauges: Gauges, gauge: number): number {
  const limit = gauges.limits[gauge];
  if (limit === Infinity) return -Infinity;
  return (gauges.values[gauge] - limit) / excessUnit(limitOf(gauges, gauge).quantity, limit);
}
