import { seededRandom } from '../../../solver/numerics/random.ts';
import type { Point } from './geometry.ts';
import { edgesOf, type Graph } from './graph.ts';
import type { Work } from './work.ts';

// Moves a free-form layout onto rows and columns, one node a cell, which is what makes a diagram look drawn.

export interface Lattice {
  columns: number;
  rows: number;
}

const CROSSING_COST = 3;
const MOST_MOVES = 150_000;
const MOVES_PER_NODE = 1500;
const START_TEMPERATURE = 0.9;

/** Spreads the points evenly over the cells, their longest extent from left to right, keeping their order. */
export function spread(points: readonly Point[], { columns, rows }: Lattice): Point[] {
  const level = levelled(points);
  const cells: Point[] = [];
  const halve = (nodes: number[], corner: Point, size: Point): void => {
    if (nodes.length === 0) return;
    if (size.x * size.y === 1) return void (cells[nodes[0]] = corner);
    const axis = size.x / columns >= size.y / rows ? (size.x > 1 ? 'x' : 'y') : size.y > 1 ? 'y' : 'x';
    const half = size[axis] >> 1;
    const count = Math.round((nodes.length * half) / size[axis]);
    nodes.sort((a, b) => level[a][axis] - level[b][axis]);
    halve(nodes.slice(0, count), corner, { ...size, [axis]: half });
    halve(nodes.slice(count), { ...corner, [axis]: corner[axis] + half }, { ...size, [axis]: size[axis] - half });
  };
  halve([...points.keys()], { x: 0, y: 0 }, { x: columns, y: rows });
  return cells;
}

/** Turned so that their principal axis is horizontal. */
function levelled(points: readonly Point[]): Point[] {
  const mean = (of: (point: Point) => number): number => points.reduce((sum, p) => sum + of(p), 0) / points.length;
  const [x0, y0] = [mean(({ x }) => x), mean(({ y }) => y)];
  const covariance = mean(({ x, y }) => (x - x0) * (y - y0));
  const excess = mean(({ x, y }) => (x - x0) ** 2 - (y - y0) ** 2);
  const angle = Math.atan2(2 * covariance, excess) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

/** Shortens and uncrosses the edges by moving and swapping nodes: simulated annealing, seeded so that it repeats. */
export function* tidy(graph: Graph, start: readonly Point[], { columns, rows }: Lattice): Work<Point[]> {
  const cells = [...start];
  const edgeEnds = edgesOf(graph).flat();
  const occupant = new Map(cells.map(({ x, y }, node) => [y * columns + x, node]));
  const random = seededRandom(1);
  const nearby = (): number => Math.round(3.4 * (random() - 0.5));

  const sumOver = (nodes: number[], cost: (a: number, b: number) => number): number =>
    nodes.reduce((sum, node) => graph[node].reduce((part, other) => part + cost(node, other), sum), 0);
  const length = (a: number, b: number): number => {
    const steps = Math.abs(cells[a].x - cells[b].x) + Math.abs(cells[a].y - cells[b].y);
    return steps * Math.sqrt(steps);
  };
  const crossings = (a: number, b: number): number => {
    const [p, q] = [cells[a], cells[b]];
    const [left, right] = [Math.min(p.x, q.x), Math.max(p.x, q.x)];
    const [top, bottom] = [Math.min(p.y, q.y), Math.max(p.y, q.y)];
    let count = 0;
    for (let end = 0; end < edgeEnds.length; end += 2) {
      const c = cells[edgeEnds[end]];
      const d = cells[edgeEnds[end + 1]];
      if ((c.x < left && d.x < left) || (c.x > right && d.x > right)) continue;
      if ((c.y < top && d.y < top) || (c.y > bottom && d.y > bottom)) continue;
      if (c === p || c === q || d === p || d === q) continue;
      if (turn(p, q, c) * turn(p, q, d) <= 0 && turn(c, d, p) * turn(c, d, q) <= 0) count++;
    }
    return CROSSING_COST * count;
  };

  const moves = Math.min(MOST_MOVES, MOVES_PER_NODE * graph.length);
  for (let move = 0; move < moves; move++) {
    if (move % 200 === 0) yield;
    const node = Math.floor(random() * graph.length);
    const from = cells[node];
    const to = { x: from.x + nearby(), y: from.y + nearby() };
    const other = occupant.get(to.y * columns + to.x);
    if (to.x < 0 || to.x >= columns || to.y < 0 || to.y >= rows || other === node) continue;

    const moved = other === undefined ? [node] : [node, other];
    const costAt = (here: Point, there: Point, cost: typeof length): number => {
      cells[node] = here;
      if (other !== undefined) cells[other] = there;
      return sumOver(moved, cost);
    };
    const rise = (cost: typeof length): number => costAt(to, from, cost) - costAt(from, to, cost);
    const allowed = -START_TEMPERATURE * (1 - move / moves) * Math.log(random());
    const longer = rise(length);
    // Crossings are slow to count, and rarely make up for much more length.
    if (longer > allowed + CROSSING_COST || longer + rise(crossings) > allowed) continue;

    occupant.delete(from.y * columns + from.x);
    cells[node] = to;
    if (other !== undefined) cells[other] = from;
    for (const one of moved) occupant.set(cells[one].y * columns + cells[one].x, one);
  }
  return cells;
}

/** Its sign tells on which side of a-b the point c lies. */
function turn(a: Point, b: Point, c: Point): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}
