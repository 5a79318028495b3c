import type { Costs } from '../costs.ts';

export type CostPoint = NonNullable<Costs['costPoints']>[number];

/** Points on one straight line, written with a few digits, stray from it by about this share of their size. */
const ROUNDING = 1e-8;

/** Whether the cost rises less steeply after `point` than before it. */
export function bendsDown(before: CostPoint, point: CostPoint, after: CostPoint): boolean {
  const slope = (after.costPerH - before.costPerH) / (after.pMw - before.pMw);
  const aboveChord = point.costPerH - before.costPerH - slope * (point.pMw - before.pMw);
  return aboveChord > ROUNDING * (Math.abs(point.costPerH) + Math.abs(slope * point.pMw));
}

/** The corners of the highest convex curve that no point lies below. `points` are in rising order of power. */
export function lowerHull(points: readonly CostPoint[]): CostPoint[] {
  const hull: CostPoint[] = [];
  for (const point of points) {
    while (hull.length > 1 && bendsDown(hull[hull.length - 2], hull[hull.length - 1], point)) hull.pop();
    hull.push(point);
  }
  return hull;
}
