import type { GridCase } from '../../../solver/case/case.ts';
import { indexById } from '../../../solver/case/topology.ts';

/** The neighbours of each node, each named once however many circuits lead there. */
export type Graph = number[][];

/** Open lines count: the drawing must not move when a line is switched. */
export function graphOf(grid: GridCase): Graph {
  const busIndex = indexById(grid.buses);
  const neighbours = grid.buses.map(() => new Set<number>());
  for (const { from, to } of grid.lines) {
    neighbours[busIndex(from)].add(busIndex(to));
    neighbours[busIndex(to)].add(busIndex(from));
  }
  return neighbours.map((set) => [...set]);
}

/** One connected part, with its nodes numbered in the order given. */
export function subgraph(graph: Graph, nodes: readonly number[]): Graph {
  const renumbered = new Map(nodes.map((node, index) => [node, index]));
  return nodes.map((node) => graph[node].flatMap((other) => renumbered.get(other) ?? []));
}

export function edgesOf(graph: Graph): [number, number][] {
  return graph.flatMap((others, node) =>
    others.filter((other) => other > node).map((other): [number, number] => [node, other]),
  );
}

/** The fewest edges to each node within reach, nearest first. */
export function hopsFrom(graph: Graph, start: number, reach = Infinity): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [node, count] of hops) {
    if (count === reach) break;
    for (const other of graph[node]) if (!hops.has(other)) hops.set(other, count + 1);
  }
  return hops;
}
