import type { Violation } from '../../case/operating-point.ts';
import type { Limit } from '../../model/elements/limit.ts';
import { GRID_LIMITS } from '../../model/grid-limits.ts';
import type { Network } from '../../model/network.ts';

/** A limit of the DC grid, moved out as far as these violations pass it, and then by `room` as a share of itself. */
export function stretched(network: Network, limit: Limit, violations: readonly Violation[], room = 0): Limit {
  const { quantity, index, least, most } = limit;
  const id = GRID_LIMITS.find((each) => each.quantity === quantity)?.elementsOf(network)[index].id;
  const shares = violations
    .filter((each) => each.quantity === quantity && each.elementId === id)
    .map(({ value, limit: passed }) => value / passed + Math.sign(value - passed) * room);
  const [up, down] = [Math.max(1, ...shares), Math.min(1, ...shares)];
  return { ...limit, least: least * (least < 0 ? up : down), most: most * up };
}
