import { intermittencyOf } from '../../elements/generator.ts';
import { type Settled, settleNetwork } from '../../flow/droop-flow.ts';
import type { SetPoint } from '../../grid/operating-point.ts';
import { indexById } from '../../grid/topology.ts';
import type { Network, Station } from '../../network/network.ts';
import { type DcGridState, busesAndLinesAt } from '../../network/point.ts';

/** For each station that fluctuates: 1 with the most load and the least wind, −1 the other way round. */
export type Corner = number[];

/** For a line: the MW that it gains for each MW of load at each fluctuating station. */
export type Factors = (line: number) => number[];

/** How far a station's load and wind may stray between two dispatches, per unit. */
export interface Fluctuation {
  /** Among the network's stations. */
  station: number;
  load: number;
  /** Of the most that its generators can give, and of the least. */
  windTop: number;
  windBottom: number;
}

/** A state of the grid at one corner. */
export interface CornerFlow extends DcGridState {
  corner: Corner;
  settled: Settled;
}

/** A saturated station counts for this little, which keeps the sensitivities defined when all are. */
const SATURATED_SHARE = 1e-6;
const STIFFEST_DROOP_PU = 1e-9;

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
      const band = factor * Math.abs(pMaxMw);
      fluctuation.windTop += band;
      // Wind that can be curtailed keeps its floor.
      if (pMaxMw - pMinMw <= band * baseMw) fluctuation.windBottom += band;
    }
    return fluctuation.load + fluctuation.windTop > 0 ? [fluctuation] : [];
  });
}

/** A share of the band of loads and wind around a dispatch, with its set-points held. */
export class Band {
  readonly network: Network;
  readonly nodes: { node: number; bandMw: number }[];
  readonly centre: CornerFlow;
  readonly flows = new Map<string, CornerFlow>();
  hasCollapsed = false;
  readonly #setPoints: readonly SetPoint[];
  /** Each fluctuating station's place, and that station at its two ends. */
  readonly #ends: { station: number; heavy: Station; light: Station }[];

  constructor(network: Network, setPoints: readonly SetPoint[], share: number) {
    const fluctuations = fluctuationsOf(network, share);
    this.network = network;
    this.#setPoints = setPoints;
    this.nodes = fluctuations.map(({ station, load, windTop }) => ({
      node: network.stations[station].node,
      bandMw: (load + windTop) * network.baseMw,
    }));
    this.#ends = fluctuations.map(({ station, load, windTop, windBottom }) => {
      const usual = network.stations[station];
      const [heavy, light] = [1, -1].map((sign) => ({
        ...usual,
        netMin: usual.netMin - sign * (load + windBottom),
        netMax: usual.netMax - sign * (load + windTop),
      }));
      return { station, heavy, light };
    });
    this.centre = this.#flowOf(network, []);
  }

  flowAt(corner: Corner): CornerFlow {
    const key = corner.join();
    const known = this.flows.get(key);
    if (known) return known;
    const stations = [...this.network.stations];
    this.#ends.forEach(({ station, heavy, light }, at) => (stations[station] = corner[at] > 0 ? heavy : light));
    const flow = this.#flowOf({ ...this.network, stations }, corner);
    this.hasCollapsed ||= flow.settled.terminals.length < this.centre.settled.terminals.length;
    this.flows.set(key, flow);
    return flow;
  }

  /** From the grid's conductances, grounded through the droop of each station that still follows it in that flow. */
  factorsAt({ settled }: CornerFlow): Factors {
    const { nodes, branches, wiring } = this.network;
    const { matrix } = wiring;
    matrix.clear(nodes.keys());
    for (const node of nodes.keys()) matrix.addToEarth(node, SATURATED_SHARE);
    branches.forEach(({ closed, r }, branch) => closed && matrix.addBranch(branch, 1 / r));
    for (const { state, node, piece } of settled.terminals) {
      if (state === 'fixed') continue;
      matrix.addToEarth(node, (state === 'free' ? 1 : SATURATED_SHARE) / Math.max(piece.droop, STIFFEST_DROOP_PU));
    }
    matrix.factorise();
    const solveInPlace = matrix.keepFactors();
    return (line) => {
      const { from, to, r } = branches[line];
      const response = new Float64Array(nodes.length);
      response[from] = -1 / r;
      response[to] = 1 / r;
      solveInPlace(response);
      return this.nodes.map(({ node }) => response[node]);
    };
  }

  #flowOf(network: Network, corner: Corner): CornerFlow {
    const settled = settleNetwork(network, this.#setPoints);
    return { ...busesAndLinesAt(network, settled.v), corner, settled };
  }
}
