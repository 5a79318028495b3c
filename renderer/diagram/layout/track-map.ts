import { type Box, PITCH, type Point } from './geometry.ts';

// The raster as the router sees it. A cell is one number, so that its neighbours are found by addition.

export const ACROSS = 1;
export const DOWN = 1 << 14;
/** The step along which a line runs through a cell. */
export type Axis = typeof ACROSS | typeof DOWN;

const ORIGIN = DOWN / 2;

/** Each in cells of length. */
export const COSTS = { bend: 4, crossing: 18, alongside: 0.7, labelRoom: 2.5, shared: 80 };

export function cellAt({ x, y }: Point): number {
  return (y / PITCH + ORIGIN) * DOWN + x / PITCH + ORIGIN;
}

export const columnOf = (cell: number): number => (cell % DOWN) - ORIGIN;
export const rowOf = (cell: number): number => Math.floor(cell / DOWN) - ORIGIN;
export const pointOf = (cell: number): Point => ({ x: columnOf(cell) * PITCH, y: rowOf(cell) * PITCH });
const otherAxis = (axis: Axis): Axis => (axis === ACROSS ? DOWN : ACROSS);

export class TrackMap {
  private readonly tolls = new Map<number, number>();
  private readonly lines = { [ACROSS]: new Map<number, number>(), [DOWN]: new Map<number, number>() };

  /** An infinite toll blocks the cells. */
  charge(box: Box, toll: number): void {
    for (let y = Math.ceil(box.minY / PITCH) * PITCH; y <= box.maxY; y += PITCH) {
      for (let x = Math.ceil(box.minX / PITCH) * PITCH; x <= box.maxX; x += PITCH) {
        const cell = cellAt({ x, y });
        this.tolls.set(cell, Math.max(toll, this.tolls.get(cell) ?? 0));
      }
    }
  }

  /** Lays a path between two ports, or with −1 takes it up. A path meets each port vertically. */
  lay(path: readonly number[], count: 1 | -1): void {
    path.forEach((cell, index) => {
      const axes = [path[index - 1], path[index + 1]].map((next) => (Math.abs(next - cell) === ACROSS ? ACROSS : DOWN));
      for (const axis of new Set<Axis>(axes)) this.lines[axis].set(cell, this.linesIn(cell, axis) + count);
    });
  }

  linesIn(cell: number, axis: Axis): number {
    return this.lines[axis].get(cell) ?? 0;
  }

  entryCost(cell: number, axis: Axis): number {
    const aside = otherAxis(axis);
    return (
      1 +
      (this.tolls.get(cell) ?? 0) +
      COSTS.shared * this.linesIn(cell, axis) +
      COSTS.crossing * this.linesIn(cell, aside) +
      COSTS.alongside * (this.linesIn(cell - aside, axis) + this.linesIn(cell + aside, axis))
    );
  }

  /** A bend on another line would read as a junction. */
  bendCost(cell: number): number {
    return COSTS.bend + COSTS.shared * (this.linesIn(cell, ACROSS) + this.linesIn(cell, DOWN));
  }
}
