import { excessUnit, type Quantity } from '../case/quantities.ts';
import type { GridLimit } from './elements/limit.ts';
import { currentIn } from './elements/line.ts';
import { GRID_LIMITS } from './grid-limits.ts';
import type { Branch, Network } from './network.ts';

/** Every limit of the DC grid as "at most", per unit, in the order of `GRID_LIMITS`. A de-energised bus reads −∞. */
export interface Constraints {
  values: Float64Array;
  limits: Float64Array;
  sections: { limit: GridLimit; first: number }[];
}

export function constraintsAt(network: Network, v: ArrayLike<number>): Constraints {
  const constraints = emptyConstraints(network);
  evaluateConstraints(network, Float64Array.from(v), constraints);
  return constraints;
}

/** (11), at the branch's `from`. */
export function powerInto(branch: Branch, v: Float64Array): number {
  return v[branch.from] * currentIn(branch, v);
}

export function emptyConstraints(network: Network): Constraints {
  let count = 0;
  const sections = GRID_LIMITS.map((limit) => {
    const first = count;
    count += limit.constraintsEach * limit.elementsOf(network).length;
    return { limit, first };
  });
  return { values: new Float64Array(count), limits: new Float64Array(count), sections };
}

export function evaluateConstraints(network: Network, v: Float64Array, constraints: Constraints): void {
  for (const { limit, first } of constraints.sections) limit.read(network, v, constraints, first);
}

export function firstConstraintOf({ sections }: Constraints, quantity: Quantity): number {
  return sections.find(({ limit }) => limit.quantity === quantity)?.first ?? NaN;
}

export function limitOf({ sections }: Constraints, constraint: number): GridLimit {
  let at = sections.length - 1;
  while (sections[at].first > constraint) at--;
  return sections[at].limit;
}

/** The network with each constraint held to no more than `most`. */
export function withConstraintsAtMost<Model extends Network>(
  network: Model,
  { sections }: Constraints,
  most: (constraint: number, limit: GridLimit) => number,
): Model {
  return sections.reduce(
    (tight, { limit, first }) => ({ ...tight, ...limit.tightened(tight, (constraint) => most(first + constraint, limit)) }),
    network,
  );
}

/** How far each constraint is past its limit, in that limit's `excessUnit`; −∞ where there is none, or the element is de-energised. */
export function excessOf(constraints: Constraints, constraint: number): number {
  const limit = constraints.limits[constraint];
  if (limit === Infinity) return -Infinity;
  return (constraints.values[constraint] - limit) / excessUnit(limitOf(constraints, constraint).quantity, limit);
}
