import type { Island } from '../../analysis/power-flow/balance.ts';
import { runningIslands, type FlowSolution, solveIslands, solveFlow } from '../../analysis/power-flow/droop-flow.ts';
import type { Terminal } from '../../analysis/power-flow/terminal.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { indexById } from '../../case/topology.ts';
import { intermittencyOf } from '../../model/elements/generator.ts';
import { stationRange, type StationRange } from '../../model/elements/station.ts';
import type { Network, Station } from '../../model/network.ts';
import { Envelope } from './envelope.ts';

/** For each station that fluctuates: 1 with the most load and the least wind, −1 the other way round. */
export type Corner = number[];

/** How far a station's load and wind may deviate between two dispatches, per unit. */
export interface Fluctuation {
  /** Among the network's stations. */
  station: number;
  load: number;
  /** Of the most that its generators can give, and of the least. */
  windTop: number;
  windBottom: number;
}

/** A state of the grid at one corner. */
export interface CornerFlow {
  corner: Corner;
  v: Float64Array;
  /** Of the terminals that regulate. One that is not free has saturated. */
  droops: { node: number; droop: number; isFree: boolean }[];
}

export function fluctuationsOf({ grid, baseMw, stations }: Network, share: number): Fluctuation[] {
  const converterIndex = indexById(grid.converters);
  const intermittent = intermittencyOf(grid);
  const loadMw = grid.converters.map(() => 0);
  for (const { converter, pMw } of grid.loads) loadMw[converterIndex(converter)] += Math.abs(pMw);
  return stations.flatMap(({ index, converter, generators }, station) => {
    const factor = (share * converter.fluctuation) / baseMw;
    const fluctuation = { station, load: factor * loadMw[index], windTop: 0, windBottom: 0 };
    for (const { pMinMw, pMaxMw } of generators
      .filter((unit) => intermittent[unit])
      .map((unit) => grid.generators[unit])) {
      const amplitude = factor * Math.abs(pMaxMw);
      fluctuation.windTop += amplitude;
      // Wind that can be curtailed keeps its floor.
      if (pMaxMw - pMinMw <= amplitude * baseMw) fluctuation.windBottom += amplitude;
    }
    return fluctuation.load + fluctuation.windTop > 0 ? [fluctuation] : [];
  });
}

/** A station at one end of its fluctuation. */
interface End {
  station: Station;
  range: StationRange;
}

/** The box of load and wind deviations around a dispatch, scaled by `share`, under constant set-points. */
export class DisturbanceSet {
  readonly network: Network;
  /** Where power fluctuates, and by how much either way. */
  readonly nodes: { node: number; amplitude: number }[];
  readonly centre: CornerFlow;
  /** Of the corners that have been solved. */
  readonly envelope: Envelope<CornerFlow>;
  hasCollapsed = false;
  readonly #flows = new Map<string, CornerFlow>();
  readonly #setPoints: readonly SetPoint[];
  readonly #islands: Island[];
  readonly #liveTerminals: number;
  /** Each fluctuating station's place, its terminal if it runs, and that station at its two ends. */
  readonly #ends: { station: number; terminal?: Terminal; heavy: End; light: End }[];

  constructor(network: Network, setPoints: readonly SetPoint[], share: number) {
    const fluctuations = fluctuationsOf(network, share);
    this.network = network;
    this.envelope = new Envelope(network);
    this.#setPoints = setPoints;
    this.#islands = runningIslands(network, setPoints);
    const terminalOf = new Map<Station, Terminal>();
    for (const { terminals } of this.#islands)
      for (const terminal of terminals) terminalOf.set(terminal.station, terminal);
    this.nodes = fluctuations.map(({ station, load, windTop }) => ({
      node: network.stations[station].node,
      amplitude: load + windTop,
    }));
    this.#ends = fluctuations.map(({ station, load, windTop, windBottom }) => {
      const usual = network.stations[station];
      const [heavy, light] = [1, -1].map((sign): End => {
        const moved = {
          ...usual,
          netMin: usual.netMin - sign * (load + windBottom),
          netMax: usual.netMax - sign * (load + windTop),
        };
        return { station: moved, range: stationRange(moved, network.baseMw, usual.converter.vConvMaxPu) };
      });
      return { station, terminal: terminalOf.get(usual), heavy, light };
    });
    const solution = solveIslands(network, this.#islands);
    this.#liveTerminals = solution.terminals.length;
    this.centre = flowFrom(solution, []);
  }

  has(corner: Corner): boolean {
    return this.#flows.has(keyOf(corner));
  }

  flowAt(corner: Corner, near = this.centre): CornerFlow {
    const key = keyOf(corner);
    const known = this.#flows.get(key);
    if (known) return known;
    this.#ends.forEach(({ terminal, heavy, light }, at) => {
      const { station, range } = corner[at] > 0 ? heavy : light;
      terminal?.moveTo(station, range);
    });
    const solution = solveIslands(this.network, this.#islands, near.v);
    const flow = flowFrom(solution, corner);
    this.hasCollapsed ||= solution.terminals.length < this.#liveTerminals;
    this.#flows.set(key, flow);
    this.envelope.add(flow);
    return flow;
  }

  /** One corner in full, as a network of its own. */
  solutionAt(corner: Corner): FlowSolution {
    const stations = [...this.network.stations];
    this.#ends.forEach(
      ({ station, heavy, light }, at) => (stations[station] = (corner[at] > 0 ? heavy : light).station),
    );
    return solveFlow({ ...this.network, stations }, this.#setPoints);
  }
}

function keyOf(corner: Corner): string {
  return String.fromCharCode(...corner);
}

function flowFrom({ v, terminals }: FlowSolution, corner: Corner): CornerFlow {
  const droops: CornerFlow['droops'] = [];
  for (const { state, node, piece } of terminals)
    if (state !== 'fixed') droops.push({ node, droop: piece.droop, isFree: state === 'free' });
  return { corner, v, droops };
}
