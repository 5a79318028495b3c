import { LISTS } from '../../../electron/protocol/elements.ts';
import { keyOf } from '../elements.ts';
import { ARROW_HALF, baysOf, type Drawing, type LineShape } from '../layout/drawing.ts';
import { between, type Box, centreOf, distance, PITCH, type Point, segmentsOf, type Size } from '../layout/geometry.ts';
import type { Side } from '../layout/site.ts';

/** A place for a label of any size: a point, and which way the label extends from it (0 centres it). */
export interface Spot extends Point {
  toX: -1 | 0 | 1;
  toY: -1 | 0 | 1;
}

const GAP = 6;
const LINE_GAP = ARROW_HALF + 2.5;
const LINE_STEP = PITCH / 2;
const MOST_LINE_STATIONS = 30;

export function boxAt({ x, y, toX, toY }: Spot, { width, height }: Size): Box {
  const [minX, minY] = [x + ((toX - 1) * width) / 2, y + ((toY - 1) * height) / 2];
  return { minX, minY, maxX: minX + width, maxY: minY + height };
}

/** By element key, the best first. */
export function spotsOf({ grid, buses, lines }: Drawing): Map<string, Spot[]> {
  const spots = new Map<string, Spot[]>();
  const add = (kind: string, id: string, own: Spot[]): unknown => spots.set(keyOf({ kind, id }), own);
  buses.forEach(({ bar }, index) => add('bus', grid.buses[index].id, busSpots(bar)));
  lines.forEach((line, index) => add('line', grid.lines[index].id, lineSpots(line)));
  for (const { kind, index, box, outline, units, side, labelSide } of baysOf(buses)) {
    const { id } = (kind === 'converter' ? grid.converters : grid.dcInjections)[index];
    add(kind, id, [
      ...besideSpots(box, labelSide, side),
      ...besideSpots(outline, labelSide, side).slice(0, 2),
      ...farEnd(outline, labelSide, side),
      beyond(outline, side),
    ]);
    units.forEach((unit, place) => {
      const outward = units.length === 1 ? labelSide : place === 0 ? -1 : 1;
      add(unit.kind, grid[LISTS[unit.kind]][unit.index].id, [
        ...besideSpots(unit.box, outward, side).slice(0, 2),
        beyond(unit.box, side),
      ]);
    });
  }
  return spots;
}

function busSpots(bar: Box): Spot[] {
  const { x, y } = centreOf(bar);
  const ends = [-1, 1] as const;
  const endX = (end: Side): number => (end < 0 ? bar.minX : bar.maxX);
  const atEnds = (toY: Spot['toY']): Spot[] =>
    ends.map((toX) => ({ x: endX(toX) + toX * GAP, y: y - toY * GAP, toX, toY }));
  const offEnds = ends.flatMap((toY) => ends.map((toX) => ({ x: endX(toX) - toX * 4, y: y + toY * GAP, toX, toY })));
  const offMiddle = ends.map((toY): Spot => ({ x, y: y + toY * GAP, toX: 0, toY }));
  const alongEnds = ends.flatMap((toY) =>
    ends.map((end): Spot => ({ x: endX(end) + end * 2 * GAP, y: y + toY * GAP, toX: end < 0 ? 1 : -1, toY })),
  );
  return [...atEnds(0), ...atEnds(1), ...atEnds(-1), ...offEnds, ...offMiddle, ...alongEnds];
}

/** Level with the symbol, or else kept clear of the busbar by growing away from it. */
function besideSpots(box: Box, first: Side, away: Side): Spot[] {
  const beside = (y: number, toY: Spot['toY']): Spot[] =>
    [first, -first as Side].map((toX) => ({ x: toX < 0 ? box.minX - GAP : box.maxX + GAP, y, toX, toY }));
  return [
    ...beside(centreOf(box).y + 3.5 * away, 0),
    ...[2, 9].flatMap((by) => beside((away < 0 ? box.maxY : box.minY) + away * by, away)),
  ];
}

/** Beside the bay's outer end, and past it. */
function farEnd(outline: Box, first: Side, side: Side): Spot[] {
  const y = side < 0 ? outline.minY : outline.maxY;
  return [-side as Side, 0 as const].flatMap((toY) =>
    [first, -first as Side].map((toX) => ({ x: toX < 0 ? outline.minX - GAP : outline.maxX + GAP, y, toX, toY })),
  );
}

function beyond(box: Box, side: Side): Spot {
  return { x: centreOf(box).x, y: side < 0 ? box.minY - 3 : box.maxY + 3, toX: 0, toY: side };
}

/** From a spot beside a line, for a label that has no room to either side. */
export function onItsLine({ x, y, toX, toY }: Spot): Spot {
  return { x: x - toX * LINE_GAP, y: y - toY * LINE_GAP, toX: 0, toY: 0 };
}

/** On either side of the line, starting at its arrow. */
function lineSpots({ points, arrow }: LineShape): Spot[] {
  const stations = segmentsOf(points).flatMap(([a, b]) => {
    const count = Math.floor(distance(a, b) / LINE_STEP);
    return Array.from({ length: count - 1 }, (_, step) => ({
      ...between(a, b, (step + 1) / count),
      level: a.y === b.y,
    }));
  });
  const nearest = stations.sort((a, b) => distance(a, arrow) - distance(b, arrow)).slice(0, MOST_LINE_STATIONS);
  // The inside of a loop is where the names of its buses stand.
  const lowestEndY = Math.max(points[0].y, points[points.length - 1].y);
  return [{ ...arrow, level: arrow.heading % 180 === 0 }, ...nearest].flatMap(({ x, y, level }) => {
    const sides: Side[] = level && y < lowestEndY ? [-1, 1] : [1, -1];
    return sides.map((side): Spot =>
      level ? { x, y: y + side * LINE_GAP, toX: 0, toY: side } : { x: x + side * LINE_GAP, y, toX: side, toY: 0 },
    );
  });
}
