import { relax, unfolded } from './force-layout.ts';
import { clamp, PITCH, type Point } from './geometry.ts';
import { type Graph, hopsFrom, subgraph } from './graph.ts';
import { type Lattice, spread, tidy } from './lattice.ts';
import type { Work } from './work.ts';

/** Width over height: the diagram's place on the screen is wide. */
const ASPECT = 2.6;
const CELLS_PER_BUS = 1.25;
const ROW_PITCH = 11 * PITCH;
/** Between two busbars, for a label and a passing line; and the most that is added where there is width to spare. */
const COLUMN_GAP = { least: 8 * PITCH, mostExtra: 4 * PITCH };

/** What a bus needs of a row. */
export interface Breadth {
  /** Of its busbar. */
  halfWidth: number;
  nameWidth: number;
}

/** One DC grid, laid out by itself. */
interface Part {
  nodes: number[];
  cells: Point[];
}

/** A position for every bus. */
export function* autoLayout(graph: Graph, breadths: readonly Breadth[]): Work<Point[]> {
  const meanWidth = breadths.reduce((sum, own) => sum + 2 * own.halfWidth + gapBefore(own), 0) / breadths.length;
  const columnsPerRow = (ASPECT * ROW_PITCH) / meanWidth;
  const parts: Part[] = [];
  for (const nodes of partsOf(graph)) {
    const lattice = latticeFor(nodes.length, Math.max(1, (columnsPerRow * nodes.length) / graph.length));
    const part = subgraph(graph, nodes);
    const free = yield* relax(part, unfolded(part), 1);
    parts.push({ nodes, cells: compacted(yield* tidy(part, spread(free, lattice), lattice)) });
  }

  const usualColumns = latticeFor(graph.length, columnsPerRow).columns;
  const sizeOnScreen = (all: Point[]): number => Math.max(extent(all, 'x'), columnsPerRow * extent(all, 'y'));
  const cells = Array.from({ length: 2 * usualColumns }, (_, index) => shelved(parts, index + 1)).reduce(
    (best, other) => (sizeOnScreen(other) < sizeOnScreen(best) ? other : best),
  );
  const columnX = columnCentres(cells, breadths);
  const spare = ASPECT * ROW_PITCH * extent(cells, 'y') - (columnX[columnX.length - 1] + meanWidth);
  const extra = clamp(PITCH * Math.floor(spare / columnX.length / PITCH), 0, COLUMN_GAP.mostExtra);
  return cells.map(({ x, y }) => ({ x: columnX[x] + x * extra, y: y * ROW_PITCH }));
}

function gapBefore({ nameWidth }: Breadth): number {
  return Math.max(COLUMN_GAP.least, PITCH * Math.ceil(nameWidth / PITCH + 2));
}

/** Each node's cell, with the parts side by side on shelves of this many columns. */
function shelved(parts: readonly Part[], columns: number): Point[] {
  const all: Point[] = [];
  let shelf = { x: 0, y: 0, rows: 0 };
  for (const { nodes, cells } of parts) {
    if (shelf.x > 0 && shelf.x + extent(cells, 'x') > columns) shelf = { x: 0, y: shelf.y + shelf.rows, rows: 0 };
    nodes.forEach((node, index) => (all[node] = { x: shelf.x + cells[index].x, y: shelf.y + cells[index].y }));
    shelf = { x: shelf.x + extent(cells, 'x'), y: shelf.y, rows: Math.max(shelf.rows, extent(cells, 'y')) };
  }
  return all;
}

/** The separate DC grids, largest first. */
function partsOf(graph: Graph): number[][] {
  const left = new Set(graph.keys());
  const parts: number[][] = [];
  for (const node of left) {
    const part = [...hopsFrom(graph, node).keys()];
    for (const member of part) left.delete(member);
    parts.push(part);
  }
  return parts.sort((a, b) => b.length - a.length);
}

function latticeFor(buses: number, aspect: number): Lattice {
  const cells = Math.floor(CELLS_PER_BUS * buses);
  const rows = Math.max(Math.min(buses, 2), Math.round(Math.sqrt(cells / aspect)));
  return { rows, columns: Math.ceil(cells / rows) };
}

/** Without its empty rows and columns. */
function compacted(cells: readonly Point[]): Point[] {
  const used = (axis: keyof Point): number[] => [...new Set(cells.map((cell) => cell[axis]))].sort((a, b) => a - b);
  const [columns, rows] = [used('x'), used('y')];
  return cells.map(({ x, y }) => ({ x: columns.indexOf(x), y: rows.indexOf(y) }));
}

function extent(cells: readonly Point[], axis: keyof Point): number {
  return 1 + Math.max(...cells.map((cell) => cell[axis]));
}

/** Each column stands as far from the last as the busbars side by side in any one row need. */
function columnCentres(cells: readonly Point[], breadths: readonly Breadth[]): number[] {
  const centres: number[] = [];
  const rowEnds = new Map<number, number>();
  for (let column = 0; column < extent(cells, 'x'); column++) {
    const buses = [...cells.keys()].filter((bus) => cells[bus].x === column);
    const clear = buses.map(
      (bus) => (rowEnds.get(cells[bus].y) ?? -Infinity) + gapBefore(breadths[bus]) + breadths[bus].halfWidth,
    );
    centres[column] = column === 0 ? 0 : Math.max(centres[column - 1] + COLUMN_GAP.least + 4 * PITCH, ...clear);
    for (const bus of buses) rowEnds.set(cells[bus].y, centres[column] + breadths[bus].halfWidth);
  }
  return centres;
}
