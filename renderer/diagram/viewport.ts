import { type Box, centreOf, clamp, type Point, type Size, sizeOf } from './layout/geometry.ts';

/** The point of the drawing in the middle of the window, and the pixels to one of its units. */
export interface Viewport {
  centre: Point;
  scale: number;
}

export function fitted(box: Box, window: Size, mostScale: number): Viewport {
  const { width, height } = sizeOf(box);
  return { centre: centreOf(box), scale: Math.min(window.width / width, window.height / height, mostScale) };
}

/** `pixel` counts from the middle of the window. */
export function pointUnder({ centre, scale }: Viewport, pixel: Point): Point {
  return { x: centre.x + pixel.x / scale, y: centre.y + pixel.y / scale };
}

/** The drawing follows the pixels. */
export function panned(view: Viewport, by: Point): Viewport {
  return { ...view, centre: pointUnder(view, { x: -by.x, y: -by.y }) };
}

/** What is under `pixel` stays there. */
export function zoomed(view: Viewport, scale: number, pixel: Point): Viewport {
  return panned({ centre: pointUnder(view, pixel), scale }, pixel);
}

/** Moved no further than it takes to show the box, or as much of it as fits. */
export function showing(view: Viewport, box: Box, window: Size): Viewport {
  const along = (centre: number, least: number, most: number, pixels: number): number => {
    const half = pixels / view.scale / 2;
    return most - least > 2 * half ? (least + most) / 2 : clamp(centre, most - half, least + half);
  };
  const x = along(view.centre.x, box.minX, box.maxX, window.width);
  const y = along(view.centre.y, box.minY, box.maxY, window.height);
  return x === view.centre.x && y === view.centre.y ? view : { ...view, centre: { x, y } };
}

/** Keeps the drawing from being panned out of sight. */
export function within(view: Viewport, box: Box): Viewport {
  const { x, y } = view.centre;
  return { ...view, centre: { x: clamp(x, box.minX, box.maxX), y: clamp(y, box.minY, box.maxY) } };
}
