// The drawing's unit is one pixel at normal zoom, with y downwards. Bus positions in a case file are in this unit.

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Buses and lines sit on a square raster of this pitch. */
export const PITCH = 20;

export function snapped({ x, y }: Point): Point {
  // Adding zero turns −0 into 0.
  return { x: Math.round(x / PITCH) * PITCH + 0, y: Math.round(y / PITCH) * PITCH + 0 };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function between(a: Point, b: Point, share = 0.5): Point {
  return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
}

export function boxAround({ x, y }: Point, halfWidth: number, halfHeight = halfWidth): Box {
  return { minX: x - halfWidth, minY: y - halfHeight, maxX: x + halfWidth, maxY: y + halfHeight };
}

export function boxOf(points: readonly Point[]): Box {
  return union(points.map((point) => boxAround(point, 0)));
}

export function union(boxes: readonly Box[]): Box {
  const all = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const box of boxes) {
    all.minX = Math.min(all.minX, box.minX);
    all.minY = Math.min(all.minY, box.minY);
    all.maxX = Math.max(all.maxX, box.maxX);
    all.maxY = Math.max(all.maxY, box.maxY);
  }
  return all;
}

export function grown(box: Box, byX: number, byY = byX): Box {
  return { minX: box.minX - byX, minY: box.minY - byY, maxX: box.maxX + byX, maxY: box.maxY + byY };
}

/** Boxes that only touch do not overlap. */
export function overlap(a: Box, b: Box): boolean {
  return a.minX < b.maxX && b.minX < a.maxX && a.minY < b.maxY && b.minY < a.maxY;
}

export function contains(outer: Box, inner: Box): boolean {
  return outer.minX <= inner.minX && outer.minY <= inner.minY && outer.maxX >= inner.maxX && outer.maxY >= inner.maxY;
}

export function centreOf(box: Box): Point {
  return { x: (box.minX + box.maxX) / 2, y: (box.minY + box.maxY) / 2 };
}

export function sizeOf(box: Box): Size {
  return { width: box.maxX - box.minX, height: box.maxY - box.minY };
}

/** The attributes of an SVG rectangle. */
export function rectOf(box: Box): Point & Size {
  return { x: box.minX, y: box.minY, ...sizeOf(box) };
}

export function segmentsOf(points: readonly Point[]): [Point, Point][] {
  return points.slice(1).map((point, index) => [points[index], point]);
}

/** The route of level and upright segments that runs `by` to the left of this one. */
export function parallelTo(points: readonly Point[], by: number): Point[] {
  const normals = segmentsOf(points).map(([a, b]) => ({ x: Math.sign(b.y - a.y), y: Math.sign(a.x - b.x) }));
  return points.map(({ x, y }, index) => {
    const [before, after] = [normals[index - 1] ?? normals[index], normals[index] ?? normals[index - 1]];
    return { x: x + by * (before.x || after.x), y: y + by * (before.y || after.y) };
  });
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
