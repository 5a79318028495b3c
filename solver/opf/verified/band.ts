import { droopFlow } from '../../flow/droop-flow.ts';
import { solveInPlace } from '../../flow/elimination.ts';
import { setPointsThrough } from '../../flow/set-points.ts';
import type { GridCase } from '../../grid/case.ts';
import type { OperatingPoint, SetPoint } from '../../grid/operating-point.ts';
import { indexById } from '../../grid/topology.ts';
import { networkOf } from '../../network/network.ts';

/** For each AC node whose load fluctuates: 1 at the top of its band, −1 at the bottom. */
export type Corner = number[];

/** For a line: the MW that it gains for each MW of load at each fluctuating node. */
export type Factors = (line: number) => number[];

/** A saturated station counts for this little, which keeps the sensitivities defined when all are. */
const SATURATED_SHARE = 1e-6;
const STIFFEST_DROOP_PU = 1e-9;
const ON_DROOP_LINE_PU = 1e-7;

/** A share of the load band around a dispatch, with its set-points held. */
export class Band {
  readonly nodes: { converter: string; bus: number; bandMw: number }[];
  readonly flows = new Map<string, OperatingPoint>();
  hasCollapsed = false;
  readonly #grid: GridCase;
  readonly #setPoints: SetPoint[];
  readonly #deadBuses: number;

  constructor(grid: GridCase, point: OperatingPoint, share: number) {
    const [busIndex, converterIndex] = [indexById(grid.buses), indexById(grid.converters)];
    const loadMw = grid.converters.map(() => 0);
    for (const { converter, pMw } of grid.loads) loadMw[converterIndex(converter)] += Math.abs(pMw);
    this.nodes = grid.converters.flatMap(({ id, bus, inService, fluctuation }, index) => {
      const bandMw = share * fluctuation * loadMw[index];
      return inService && bandMw > 0 ? [{ converter: id, bus: busIndex(bus), bandMw }] : [];
    });
    this.#grid = grid;
    this.#setPoints = setPointsThrough(grid, point);
    this.#deadBuses = point.buses.filter(({ vPu }) => vPu === 0).length;
  }

  flowAt(corner: Corner): OperatingPoint {
    const known = this.flows.get(corner.join());
    if (known) return known;
    const changes = this.nodes.map(({ converter, bandMw }, node) => ({
      id: '',
      converter,
      pMw: corner[node] * bandMw,
    }));
    const flow = droopFlow({ ...this.#grid, loads: [...this.#grid.loads, ...changes] }, this.#setPoints);
    this.hasCollapsed ||= flow.deadBusIds.length > this.#deadBuses;
    this.flows.set(corner.join(), flow);
    return flow;
  }

  /** From the grid's conductances, grounded through the droop of each station that still follows it in `state`. */
  factorsAt(state: OperatingPoint): Factors {
    const { buses, converters, baseMva } = this.#grid;
    const { from, to, conductancePu, elimination, busIndex } = networkOf(this.#grid);
    const diagonal = buses.map(() => SATURATED_SHARE);
    const entries = new Array<number>(elimination.neighbour.length).fill(0);
    conductancePu.forEach((g, line) => {
      diagonal[from[line]] += g;
      diagonal[to[line]] += g;
      entries[elimination.edgeSlot[line]] -= g;
    });
    this.#setPoints.forEach(({ control, vPu, pDcMw, droopPu }, index) => {
      if (control !== 'droop') return;
      const bus = busIndex(converters[index].bus);
      const offLinePu = state.buses[bus].vPu - vPu + (droopPu * (state.converters[index].pDcMw - pDcMw)) / baseMva;
      diagonal[bus] +=
        (Math.abs(offLinePu) < ON_DROOP_LINE_PU ? 1 : SATURATED_SHARE) / Math.max(droopPu, STIFFEST_DROOP_PU);
    });
    const order = buses.map((_, bus) => bus).sort((one, other) => elimination.rank[one] - elimination.rank[other]);
    return (line) => {
      const response = buses.map(() => 0);
      response[from[line]] = -conductancePu[line];
      response[to[line]] = conductancePu[line];
      solveInPlace(elimination, order, diagonal.slice(), entries.slice(), response);
      return this.nodes.map(({ bus }) => response[bus]);
    };
  }
}
