import type { GridCase } from '../../../solver/case/case.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { roomForName } from '../labels/names.ts';
import {
  between,
  type Box,
  boxAround,
  boxOf,
  centreOf,
  distance,
  grown,
  overlap,
  type Point,
  segmentsOf,
  union,
} from './geometry.ts';
import { graphOf } from './graph.ts';
import { placeBuses } from './place-buses.ts';
import { routeLines } from './route-lines.ts';
import { type Bay, buildSite, planSites, type Site, SYMBOLS } from './site.ts';
import type { Work } from './work.ts';

/** Where every symbol of a grid stands. Lists are in case order. It does not depend on the grid's state. */
export interface Drawing {
  grid: GridCase;
  buses: BusShape[];
  lines: LineShape[];
  bounds: Box;
}

export interface BusShape extends Site {
  bar: Box;
}

export interface LineShape {
  /** Its corners, from its `from` bus. */
  points: Point[];
  breakers: Point[];
  /** Where its flow arrow stands, and the heading there from `from` to `to`, in degrees. */
  arrow: Point & { heading: number };
  /** Where the symbol of a DC/DC stage stands. */
  dcDcStage?: Point;
}

export const ARROW_HALF = 6;
const BAR = { halfThickness: 2.5, overhang: 14, leastHalfWidth: 20 };

export function* drawGrid(grid: GridCase, given: readonly (Point | undefined)[]): Work<Drawing> {
  const plans = planSites(grid);
  const breadths = plans.map(({ halfWidth }, bus) => ({ halfWidth, nameWidth: roomForName(grid.buses[bus].id) }));
  const centres = yield* placeBuses(graphOf(grid), breadths, given);
  const busIndex = indexById(grid.buses);
  const ends = grid.lines.map(({ from, to }) => [busIndex(from), busIndex(to)]);

  const farEnds = centres.map((): Point[] => []);
  for (const [from, to] of ends) {
    farEnds[from].push(centres[to]);
    farEnds[to].push(centres[from]);
  }
  const middle = centreOf(boxOf(centres));
  const sites = plans.map((plan, bus) => buildSite(plan, centres[bus], farEnds[bus], middle));
  const routes = yield* routeLines(
    sites,
    ends.map(([from, to]) => [sites[from], sites[to]]),
  );

  const joints = sites.map(({ bays }) => bays.map(({ foot }) => foot));
  routes.forEach((points, line) => {
    joints[ends[line][0]].push(points[0]);
    joints[ends[line][1]].push(points[points.length - 1]);
  });
  const buses = sites.map((site, bus) => ({ ...site, bar: barThrough(joints[bus], site.centre) }));
  const tracks = routes.map((points) => segmentsOf(points).map(boxOf));
  const lines: LineShape[] = [];
  for (const [line, points] of routes.entries()) {
    lines.push(lineAlong(points, tracks.toSpliced(line, 1).flat(), grid.lines[line].dcDcStage));
    yield;
  }
  const bounds = union([
    ...buses.map(({ bar }) => bar),
    ...baysOf(buses).map(({ outline }) => outline),
    ...tracks.flat(),
    ...lines.flatMap(({ dcDcStage }) => (dcDcStage ? boxAround(dcDcStage, SYMBOLS.dcDcStage.half) : [])),
  ]);
  return { grid, buses, lines, bounds };
}

export function baysOf(buses: readonly Site[]): Bay[] {
  return buses.flatMap(({ bays }) => bays);
}

function barThrough(joints: readonly Point[], centre: Point): Box {
  return grown(union([boxOf(joints), boxAround(centre, BAR.leastHalfWidth, 0)]), BAR.overhang, BAR.halfThickness);
}

function lineAlong(points: Point[], otherLines: readonly Box[], isDcDcStage = false): LineShape {
  const segments = segmentsOf(points);
  const breakerOn = (bar: Point, next: Point): Point => between(bar, next, SYMBOLS.breaker.depth / distance(bar, next));
  const [lastCorner, end] = segments[segments.length - 1];
  const breakers = [breakerOn(points[0], points[1]), breakerOn(end, lastCorner)];

  // In the middle of the longest stretch, or as near it as no other line crosses. Labels prefer a level stretch.
  const merit = ([a, b]: [Point, Point]): number => distance(a, b) * (a.y === b.y ? 1.5 : 1);
  const [a, b] = segments.reduce((best, segment) => (merit(segment) > merit(best) ? segment : best));
  const spots = [0.5, 0.4, 0.6, 0.3, 0.7].map((share) => between(a, b, share));
  const at = spots.find((spot) => !otherLines.some((box) => overlap(box, boxAround(spot, 2 * ARROW_HALF)))) ?? spots[0];
  const heading = (Math.atan2(b.y - a.y, b.x - a.x) * 180) / Math.PI;
  if (!isDcDcStage) return { points, breakers, arrow: { ...at, heading } };

  // The stage and the arrow share that spot, side by side.
  const along = (by: number): Point => between(at, b, by / distance(at, b));
  const arrow = { ...along(SYMBOLS.dcDcStage.half + 2), heading };
  return { points, breakers, arrow, dcDcStage: along(-ARROW_HALF - 1) };
}
