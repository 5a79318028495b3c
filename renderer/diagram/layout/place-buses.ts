import RBush from 'rbush';
import { autoLayout, type Breadth } from './auto-layout.ts';
import { relax } from './force-layout.ts';
import {
  type Box,
  boxAround,
  boxOf,
  centreOf,
  clamp,
  distance,
  grown,
  PITCH,
  type Point,
  snapped,
} from './geometry.ts';
import type { Graph } from './graph.ts';
import type { Work } from './work.ts';

const USUAL_SPACING = 220;
/** Given positions whose typical spacing lies outside this range are in some other unit, such as degrees or metres. */
const PLAUSIBLE_SPACING = { least: 120, most: 5000 };
/** Keeps every cell within what the router can number. */
const FARTHEST = 150_000;

/** The room that a bus needs to itself, whichever side its stations take. */
function roomOf(centre: Point, halfWidth: number): Box {
  return boxAround(centre, halfWidth + 2 * PITCH, 4 * PITCH);
}

/** A position on the raster for every bus, no two in each other's room. Its own result, given back, is unchanged. */
export function* placeBuses(
  graph: Graph,
  breadths: readonly Breadth[],
  given: readonly (Point | undefined)[],
): Work<Point[]> {
  const wanted = inDrawingUnits(given);
  const known = wanted.filter((point) => point !== undefined);
  if (known.length === 0) return yield* autoLayout(graph, breadths);

  let points = known;
  if (known.length < graph.length) {
    const automatic = yield* autoLayout(graph, breadths);
    const from = centreOf(boxOf(automatic.filter((_, bus) => wanted[bus])));
    const to = centreOf(boxOf(known));
    const start = automatic.map(({ x, y }, bus) => wanted[bus] ?? { x: x + to.x - from.x, y: y + to.y - from.y });
    points = yield* relax(graph, start, USUAL_SPACING, (bus) => wanted[bus] !== undefined);
  }

  const taken = new RBush<Box>();
  const placed: Point[] = [];
  for (const bus of [...graph.keys()].sort((a, b) => Number(!wanted[a]) - Number(!wanted[b]))) {
    placed[bus] = nearestFree(points[bus], breadths[bus].halfWidth, taken);
    taken.insert(roomOf(placed[bus], breadths[bus].halfWidth));
    yield;
  }
  return placed;
}

/** The positions with one bus moved to the nearest place at which it disturbs no other. */
export function withBusAt(positions: readonly Point[], halfWidths: readonly number[], bus: number, to: Point): Point[] {
  const rooms = positions.map((position, other) => roomOf(position, halfWidths[other]));
  return positions.with(bus, nearestFree(to, halfWidths[bus], new RBush<Box>().load(rooms.toSpliced(bus, 1))));
}

function nearestFree(wanted: Point, halfWidth: number, taken: RBush<Box>): Point {
  const centre = snapped(wanted);
  for (let ring = 0; ; ring += 1 + (ring >> 3)) {
    const count = clamp(8 * ring, 1, 64);
    for (let index = 0; index < count; index++) {
      const angle = (2 * Math.PI * index) / count;
      const point = snapped({
        x: centre.x + ring * PITCH * Math.cos(angle),
        y: centre.y + ring * PITCH * Math.sin(angle),
      });
      if (!taken.collides(grown(roomOf(point, halfWidth), -1))) return point;
    }
  }
}

function inDrawingUnits(given: readonly (Point | undefined)[]): (Point | undefined)[] {
  const known = given.filter((point) => point !== undefined);
  const spacing = middleOf(known.map((point) => nearestDistance(point, known)).filter(Number.isFinite));
  const plausible = spacing === undefined || (spacing >= PLAUSIBLE_SPACING.least && spacing <= PLAUSIBLE_SPACING.most);
  if (plausible && known.every(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) <= FARTHEST)) return [...given];

  const scale = plausible ? 1 : USUAL_SPACING / spacing;
  const [x0, y0] = [middleOf(known.map(({ x }) => x)) ?? 0, middleOf(known.map(({ y }) => y)) ?? 0];
  const converted = (offset: number): number => clamp(offset * scale, -0.9 * FARTHEST, 0.9 * FARTHEST);
  return given.map((point) => point && { x: converted(point.x - x0), y: converted(point.y - y0) });
}

function nearestDistance(point: Point, all: readonly Point[]): number {
  return all.reduce((least, other) => Math.min(least, distance(point, other) || Infinity), Infinity);
}

function middleOf(values: number[]): number | undefined {
  return values.sort((a, b) => a - b)[(values.length - 1) >> 1];
}
