import { acNodesOf, cutOffDependentLoads } from '../../case/ac-node.ts';
import type { GridCase } from '../../case/case.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { singleLinePoint } from '../../case/single-line.ts';
import { networkOf } from '../../model/compile.ts';
import { dcIslandsOf, type Network, type Station } from '../../model/network.ts';
import { dcPointOf } from '../../model/point.ts';
import type { Island } from './balance.ts';
import { solveIsland } from './island.ts';
import { solvePoles, withClosedCircuits } from './poles.ts';
import type { Flow } from './result.ts';
import { Terminal } from './terminal.ts';

/** A network at rest, per unit. */
export interface FlowSolution {
  network: Network;
  /** 0 on a dead node. A bipole's neutrals come after its buses. */
  v: Float64Array;
  /** The converters that run, on nodes that are alive. */
  terminals: Terminal[];
}

/**
 * Where the grid settles with these set-points held. A converter whose generators have a range follows its set-point
 * until a limit stops it; any other carries what its AC node gives or takes. One with no set-point is off.
 */
export function droopFlow(grid: GridCase, setPoints: readonly SetPoint[]): Flow {
  return singleLinePoint(grid, flowOf(solveFlow(networkOf(grid), setPoints)));
}

/** `near` holds voltages to start from. */
export function solveFlow(network: Network, setPoints: readonly SetPoint[], near?: Float64Array): FlowSolution {
  return solveIslands(network, runningIslands(network, setPoints), near);
}

/** The islands with their converters on these set-points. They can be solved again and again. */
export function runningIslands(network: Network, setPoints: readonly SetPoint[]): Island[] {
  const setPointOf = ({ index, converter }: Station): SetPoint | undefined => {
    const setPoint =
      setPoints[index]?.id === converter.id ? setPoints[index] : setPoints.find(({ id }) => id === converter.id);
    return setPoint?.control === 'off' ? undefined : setPoint;
  };
  const running = network.returns
    ? withClosedCircuits({ ...network, stations: network.stations.filter(setPointOf) })
    : network;
  const islandAt = new Array<Island>(network.nodes.length);
  const islands = dcIslandsOf(running).map((nodes) => {
    const island: Island = { nodes, branches: [], terminals: [] };
    for (const node of nodes) islandAt[node] = island;
    return island;
  });
  network.branches.forEach(({ from, closed }, branch) => {
    if (closed) islandAt[from].branches.push(branch);
  });
  for (const station of running.stations) {
    const setPoint = setPointOf(station);
    if (setPoint) islandAt[station.node].terminals.push(new Terminal(network, station, setPoint));
  }
  return islands;
}

/** The terminals of the result are those of the islands, and change when those are next solved. */
export function solveIslands(network: Network, islands: readonly Island[], near?: Float64Array): FlowSolution {
  const v = new Float64Array(network.nodes.length + (network.returns?.neutrals.length ?? 0));
  const live = network.returns
    ? solvePoles(network, islands, v)
    : islands.filter((island) => solveIsland(network, island, v, near));
  let terminals: Terminal[] = [];
  for (const island of islands) {
    if (live.includes(island)) terminals = terminals.concat(island.terminals);
    else for (const node of island.nodes) v[node] = 0;
  }
  return { network, v, terminals };
}

export function flowOf(solution: FlowSolution): Flow {
  const { network, v, terminals } = solution;
  const point = dcPointOf(
    network,
    v,
    new Map(terminals.map((terminal) => [terminal.station, terminal.stationState()])),
  );
  const deadBusIds = point.buses.filter(({ vPu }) => vPu === 0).map(({ id }) => id);
  return { ...point, deadBusIds, cutOffMw: cutOffMwOf(solution) };
}

/** Load on dead buses, behind converters that are off, and in the AC islands that those fed. */
export function cutOffMwOf({ network: { grid, wiring }, v, terminals }: FlowSolution): number {
  const isRunning = grid.converters.map(() => false);
  for (const { station } of terminals) isRunning[station.index] = true;
  const behindConvertersMw = isRunning.every(Boolean)
    ? 0
    : acNodesOf(grid).reduce((sum, { loadMw }, index) => (isRunning[index] ? sum : sum + Math.max(loadMw, 0)), 0);
  const inAcIslandsMw = cutOffDependentLoads(grid, (index) => isRunning[index]).reduce((sum, { pMw }) => sum + pMw, 0);
  return grid.dcInjections.reduce(
    (sum, { bus, pMw }) => (v[wiring.busIndex(bus)] > 0 ? sum : sum - Math.min(pMw, 0)),
    behindConvertersMw + inAcIslandsMw,
  );
}
