import type { StationState } from '../elements/station.ts';
import type { GridCase } from '../grid/case.ts';
import type { ConverterState, GeneratorState, LineState, SetPoint } from '../grid/operating-point.ts';
import { indexById, islandsOf } from '../grid/topology.ts';
import { type Network, networkOf } from '../network/network.ts';
import { type AcNode, acNodesOf, rangeMw } from './ac-node.ts';
import { type Island, settleIsland } from './island.ts';
import type { Flow } from './result.ts';
import { Terminal } from './terminal.ts';

/**
 * Where the grid settles with these set-points held. A converter whose generators have a range follows its set-point
 * until a limit stops it; any other carries what its AC node gives or takes. One with no set-point is off.
 */
export function droopFlow(grid: GridCase, setPoints: readonly SetPoint[]): Flow {
  const network = networkOf(grid);
  const nodes = acNodesOf(grid);
  const terminals = grid.converters.map((converter, index) => {
    const setPoint =
      setPoints[index]?.id === converter.id ? setPoints[index] : setPoints.find(({ id }) => id === converter.id);
    if (!converter.inService || !setPoint || setPoint.control === 'off') return undefined;
    return new Terminal(converter, nodes[index], setPoint, network.busIndex(converter.bus), grid.baseMva);
  });

  const vPu = grid.buses.map(() => 0);
  for (const island of islandsIn(grid, network, terminals)) {
    if (!settleIsland(network, island, vPu)) for (const bus of island.buses) vPu[bus] = 0;
  }
  const stations = terminals.map((terminal) => (terminal && vPu[terminal.bus] > 0 ? terminal.station() : undefined));

  const injectedPu = network.injectionPu.reduce((sum, pPu, bus) => (vPu[bus] > 0 ? sum + pPu : sum), 0);
  return {
    lossMw: stations.reduce((sum, station) => sum + (station?.pNode ?? 0), injectedPu) * grid.baseMva,
    buses: grid.buses.map(({ id }, bus) => ({ id, vPu: vPu[bus] })),
    lines: lineStates(grid, network, vPu),
    converters: converterStates(grid, stations),
    generators: generatorStates(grid, nodes, stations),
    deadBusIds: grid.buses.filter((_, bus) => vPu[bus] === 0).map(({ id }) => id),
    cutOffMw:
      nodes.reduce((sum, node, index) => (stations[index] ? sum : sum + Math.max(node.loadMw, 0)), 0) +
      grid.dcInjections.reduce(
        (sum, { bus, pMw }) => (vPu[network.busIndex(bus)] > 0 ? sum : sum - Math.min(pMw, 0)),
        0,
      ),
  };
}

function islandsIn(grid: GridCase, network: Network, terminals: (Terminal | undefined)[]): Island[] {
  const { rank } = network.elimination;
  const islandAt = new Array<Island>(grid.buses.length);
  const islands = islandsOf(grid).map((buses) => {
    const island: Island = { buses: buses.sort((one, other) => rank[one] - rank[other]), lines: [], terminals: [] };
    for (const bus of buses) islandAt[bus] = island;
    return island;
  });
  grid.lines.forEach(({ closed }, line) => {
    if (closed) islandAt[network.from[line]].lines.push(line);
  });
  for (const terminal of terminals) if (terminal) islandAt[terminal.bus].terminals.push(terminal);
  return islands;
}

function lineStates(grid: GridCase, { from, to, conductancePu }: Network, vPu: number[]): LineState[] {
  return grid.lines.map(({ id, closed }, line) => {
    const [vFrom, vTo] = [vPu[from[line]], vPu[to[line]]];
    if (!closed || vFrom === vTo) return { id, closed, fromMw: 0, toMw: 0 };
    const current = conductancePu[line] * (vFrom - vTo) * grid.baseMva;
    return { id, closed, fromMw: vFrom * current, toMw: -vTo * current }; // (11)
  });
}

function converterStates({ converters, baseMva }: GridCase, stations: (StationState | undefined)[]): ConverterState[] {
  return converters.map(({ id }, index) => {
    const station = stations[index];
    if (!station) return { id, pDcMw: 0, pAcMw: 0, qAcMvar: 0, vConvPu: 0 };
    const { pDc, pAc, qAc, vConv } = station;
    return { id, pDcMw: pDc * baseMva, pAcMw: pAc * baseMva, qAcMvar: qAc * baseMva, vConvPu: vConv };
  });
}

/** The generators of one AC node all stand at the same share of their range. */
function generatorStates(grid: GridCase, nodes: AcNode[], stations: (StationState | undefined)[]): GeneratorState[] {
  const converterIndex = indexById(grid.converters);
  return grid.generators.map(({ id, converter, pMinMw, pMaxMw }) => {
    const index = converterIndex(converter);
    const [node, station] = [nodes[index], stations[index]];
    if (!station) return { id, pMw: 0 };
    if (pMinMw === pMaxMw) return { id, pMw: pMinMw };
    const share = (station.pNode * grid.baseMva + node.loadMw - node.leastGenerationMw) / rangeMw(node);
    return { id, pMw: pMinMw + Math.min(Math.max(share, 0), 1) * (pMaxMw - pMinMw) };
  });
}
