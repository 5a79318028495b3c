import FlatQueue from 'flatqueue';
import { type Box, boxOf, grown } from './geometry.ts';
import { ACROSS, type Axis, columnOf, COSTS, DOWN, rowOf, type TrackMap } from './track-map.ts';

/** The cells at which a line may leave a busbar, each with what using it costs. */
export type Ports = Map<number, number>;

export interface Path {
  cells: number[];
  cost: number;
}

/** How far a line may stray outside the box of its two ends, in cells. */
const DETOUR = 16;
/** Beyond this length, in cells, the search is made greedy: a long line need not be the very shortest. */
const LONG = 50;
/** Breaks ties, so that a jog sits midway between two rows of buses. */
const OFF_MIDDLE_COST = 0.001;
const STEPS = [ACROSS, -ACROSS, DOWN, -DOWN];

/** The cheapest right-angled path between two sets of ports, by A*. A state is a cell and the axis of arrival. */
export function findPath(tracks: TrackMap, starts: Ports, ends: Ports): Path {
  const goal = cellBox([...ends.keys()]);
  const span = cellBox([...starts.keys(), ...ends.keys()]);
  const window = grown(span, DETOUR);
  const greed = span.maxX - span.minX + span.maxY - span.minY > LONG ? 2 : 1;
  const middleRow = (span.minY + span.maxY) / 2;

  const queue = new FlatQueue<number>();
  const reached = new Map<number, { cost: number; from?: number; settled: boolean }>();
  const reach = (cell: number, axis: Axis, cost: number, from?: number): void => {
    const state = 2 * cell + (axis === DOWN ? 1 : 0);
    const known = reached.get(state);
    if (known?.settled || cost >= (known?.cost ?? Infinity)) return;
    reached.set(state, { cost, from, settled: false });
    queue.push(state, cost + greed * leastCostTo(goal, cell, axis));
  };
  for (const [cell, cost] of starts) reach(cell, DOWN, cost + tracks.entryCost(cell, DOWN));

  let best = { state: NaN, cost: Infinity };
  while ((queue.peekValue() ?? Infinity) < best.cost) {
    const state = queue.pop() ?? NaN;
    const here = reached.get(state);
    if (!here || here.settled) continue;
    here.settled = true;
    const cell = state >> 1;
    const arrival = state & 1 ? DOWN : ACROSS;
    const bend = tracks.bendCost(cell);

    const total = here.cost + (ends.get(cell) ?? Infinity) + (arrival === DOWN ? 0 : bend);
    if (total < best.cost) best = { state, cost: total };
    for (const step of STEPS) {
      const next = cell + step;
      if (gapTo(window, next) > 0) continue;
      const axis = Math.abs(step) as Axis;
      const offMiddle = axis === ACROSS ? OFF_MIDDLE_COST * Math.abs(rowOf(next) - middleRow) : 0;
      reach(next, axis, here.cost + tracks.entryCost(next, axis) + (axis === arrival ? 0 : bend) + offMiddle, state);
    }
  }

  const cells: number[] = [];
  for (let state: number | undefined = best.state; state !== undefined; state = reached.get(state)?.from) {
    cells.push(state >> 1);
  }
  return { cells: cells.reverse(), cost: best.cost };
}

function cellBox(cells: readonly number[]): Box {
  return boxOf(cells.map((cell) => ({ x: columnOf(cell), y: rowOf(cell) })));
}

function gapTo(box: Box, cell: number): number {
  const row = rowOf(cell);
  return columnsTo(box, cell) + Math.max(0, box.minY - row, row - box.maxY);
}

function columnsTo(box: Box, cell: number): number {
  const column = columnOf(cell);
  return Math.max(0, box.minX - column, column - box.maxX);
}

function leastCostTo(goal: Box, cell: number, axis: Axis): number {
  const bends = axis === ACROSS ? 1 : columnsTo(goal, cell) > 0 ? 2 : 0;
  return gapTo(goal, cell) + COSTS.bend * bends;
}
