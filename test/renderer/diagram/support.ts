import { drawGrid, type Drawing } from '../../../renderer/diagram/layout/drawing.ts';
import {
  between,
  type Box,
  boxOf,
  distance,
  grown,
  overlap,
  type Point,
  segmentsOf,
} from '../../../renderer/diagram/layout/geometry.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { loadCase } from '../../support/cases.ts';

export function draw(
  grid: GridCase,
  given: (Point | undefined)[] = grid.buses.map(({ position }) => position),
): Drawing {
  const work = drawGrid(grid, given);
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export const centresOf = (drawing: Drawing) => drawing.buses.map(({ centre }) => centre);

export function symbolsOf({ buses }: Drawing): Box[] {
  return buses.flatMap(({ bar, bays }) => [
    bar,
    ...bays.flatMap(({ box, units }) => [box, ...units.map((unit) => unit.box)]),
  ]);
}

export function overlappingPairs(boxes: Box[]): [Box, Box][] {
  return boxes.flatMap((box, index) =>
    boxes
      .slice(index + 1)
      .filter((other) => overlap(box, other))
      .map((other): [Box, Box] => [box, other]),
  );
}

/** Without the two ends that lie in the busbars. */
export function offBusbars(points: Point[]): Point[] {
  const drawnIn = (end: Point, next: Point) => between(end, next, 5 / distance(end, next));
  return [drawnIn(points[0], points[1]), ...points.slice(1, -1), drawnIn(points.at(-1)!, points.at(-2)!)];
}

/** Where two lines meet: across each other, or along each other. */
export function meetingsOf({ lines }: Drawing) {
  const pieces = lines.flatMap(({ points }, line) =>
    segmentsOf(offBusbars(points)).map(([a, b]) => ({ line, level: a.y === b.y, box: grown(boxOf([a, b]), 1) })),
  );
  const meetings = { crossings: 0, shared: 0 };
  for (const a of pieces) {
    for (const b of pieces)
      if (a.line < b.line && overlap(a.box, b.box)) meetings[a.level === b.level ? 'shared' : 'crossings']++;
  }
  return meetings;
}

/** Several grids, lone buses, parallel circuits, buses with no converter or several, and names of any length. */
export function oddGrid(seed: number): GridCase {
  const random = seededRandom(seed);
  const below = (count: number) => Math.floor(random() * count);
  const b4 = loadCase('b4-modified');
  const name = (kind: string, index: number) =>
    `${kind}${index}${random() < 0.15 ? ' Offshore converter platform north' : ''}`;
  const buses = Array.from({ length: 2 + below(12) }, (_, index) => ({
    ...b4.buses[0],
    id: name('B', index),
    position: undefined,
  }));
  const lines = buses
    .slice(1)
    .flatMap((bus, index) => {
      const first = below(index + 1);
      const others = [[], [first], [first], [first], [first, first], [first, below(index + 1)]][below(6)];
      return others.map((other) => ({ ...b4.lines[0], from: bus.id, to: buses[other].id }));
    })
    .map((line, index) => ({ ...line, id: name('L', index) }));
  const some = <Item, Made>(items: Item[], counts: number[], kind: string, make: (item: Item) => Made) =>
    items
      .flatMap((item) => Array.from({ length: counts[below(counts.length)] }, () => make(item)))
      .map((made, index) => ({ ...made, id: name(kind, index) }));
  const converters = some(buses, [0, 1, 1, 1, 2, 3], 'C', ({ id }) => ({ ...b4.converters[1], bus: id }));
  return {
    ...b4,
    buses,
    lines,
    converters,
    generators: some(converters, [0, 1, 1, 3], 'G', ({ id }) => ({ converter: id, pMinMw: 0, pMaxMw: 500 })),
    loads: some(converters, [0, 1, 2], 'D', ({ id }) => ({ converter: id, pMw: 40 })),
    dcInjections: some(buses, [0, 0, 0, 1], 'I', ({ id }) => ({ bus: id, pMw: -20 })),
  };
}
