import { forceLink, forceManyBody, forceSimulation, type SimulationNodeDatum } from 'd3-force';
import type { Point } from './geometry.ts';
import { type Graph, hopsFrom } from './graph.ts';
import type { Work } from './work.ts';

const TICKS = 120;
const SPRINGS_PER_NODE = 30;

type Node = SimulationNodeDatum & Point;

/**
 * Lets a graph settle from `start`, with each node's distance to those near it drawn to their number of hops times
 * `edgeLength`. Nodes for which `isPinned` holds stay where they are.
 */
export function* relax(
  graph: Graph,
  start: readonly Point[],
  edgeLength: number,
  isPinned: (node: number) => boolean = () => false,
): Work<Point[]> {
  const nodes = start.map(({ x, y }, node): Node => (isPinned(node) ? { x, y, fx: x, fy: y } : { x, y }));
  const springs = graph.flatMap((others, source) =>
    [...hopsFrom(graph, source, 4)]
      .slice(1, 1 + Math.max(others.length, SPRINGS_PER_NODE))
      .map(([target, hops]) => ({ source, target, hops })),
  );
  const pull = forceLink<Node, (typeof springs)[number]>(springs)
    .distance(({ hops }) => hops * edgeLength)
    .strength(({ hops }) => 0.4 / hops ** 2);
  const push = forceManyBody()
    .strength(-0.03 * edgeLength ** 2)
    .distanceMin(edgeLength / 4)
    .distanceMax(4 * edgeLength);
  const simulation = forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.01 ** (1 / TICKS))
    .force('pull', pull)
    .force('push', push);
  for (let tick = 0; tick < TICKS; tick++) {
    simulation.tick();
    yield;
  }
  return nodes.map(({ x, y }) => ({ x, y }));
}

/**
 * A rough map of a connected graph, one unit an edge, from the hops to two pairs of far-apart nodes. Forces alone
 * would leave a large mesh folded over itself.
 */
export function unfolded(graph: Graph): Point[] {
  const hopsTo = (start: number): number[] => {
    const hops = hopsFrom(graph, start);
    return graph.map((_, node) => hops.get(node) ?? 0);
  };
  const fromBest = (score: (node: number) => number): number[] =>
    hopsTo(graph.reduce((best, _, node) => (score(node) > score(best) ? node : best), 0));

  const first = hopsTo(0);
  const west = fromBest((node) => first[node]);
  const east = fromBest((node) => west[node]);
  const north = fromBest((node) => Math.min(west[node], east[node]));
  const south = fromBest((node) => Math.min(west[node], east[node]) + north[node]);
  return graph.map((_, node) => ({ x: (west[node] - east[node]) / 2, y: (north[node] - south[node]) / 2 }));
}
