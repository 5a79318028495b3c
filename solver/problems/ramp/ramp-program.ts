import type { Flow } from '../../analysis/power-flow/result.ts';
import type { DcLayer } from '../../case/forms.ts';
import type { ConverterState, OperatingPoint, Violation } from '../../case/operating-point.ts';
import { excessUnit } from '../../case/quantities.ts';
import { networkOf, ratedAs } from '../../model/compile.ts';
import { imposeSoft } from '../../model/elements/limit.ts';
import { canRegulate, rangeOf } from '../../model/elements/station.ts';
import { baseCaseOf } from '../../model/equations/base-case.ts';
import { rowsByRating } from '../../model/grid-limits.ts';
import { minus, sum, times, type Variable } from '../../numerics/affine.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { polynomial } from '../../numerics/nonlinear/expression.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import { flowThrough } from '../dispatch/recover.ts';
import { stretched } from '../dispatch/stretch.ts';

/** The two ends of a ramp, and what binds its next step. Lists of numbers and flags are by converter. */
export interface Ramp {
  present: Flow;
  goal: Flow;
  /** Of the linear interpolation: as far as the slowest converter gets. */
  share: number;
  rampLimitMw: number[];
  /** Its power is ordered, so it moves only towards its goal. */
  isHeld: boolean[];
  /** The short-term limits that either end violates, and the continuous ones that the goal does. */
  tolerated: Violation[];
  accepted: Violation[];
}

/** Most important first: for each `excessUnit`, for each per unit of power, and for each square of a per unit. */
const PRICE = {
  shortTermExcess: 2000,
  rampExcess: 50,
  /** The voltage level has no ramp limit, so it is corrected at once. */
  continuousExcess: { voltage: 200, other: 2 },
  tracking: { power: 1, heldPower: 30, voltage: 1000 },
};

/** A violated limit is moved this share of its `excessUnit` beyond the violation, which leaves the solver an interior. */
export const RELAXATION_SHARE = 0.001;

export function isRunning({ vConvPu }: ConverterState): boolean {
  return vConvPu > 0;
}

/** The DC power nearest to zero that each converter can carry while it runs. */
export function leastLoadingMw(grid: DcLayer): number[] {
  const { stations, baseMw } = networkOf(grid);
  const powersMw = grid.converters.map(() => 0);
  for (const station of stations) {
    const { low, high } = rangeOf(station, baseMw, station.converter.vConvMaxPu);
    powersMw[station.index] = baseMw * Math.min(Math.max(0, low.pDc), high.pDc);
  }
  return powersMw;
}

/** The state after the next step, with the converters that `grid` has in service. */
export function solveRampProgram(
  grid: DcLayer,
  ramp: Ramp,
  softRamps: boolean,
  deadline: Deadline,
): OperatingPoint | undefined {
  const { present, goal, share } = ramp;
  const network = networkOf(grid, 'short-term');
  const { baseMw, stations } = network;
  const interpolate = (from: number, to: number): number => from + share * (to - from);
  const ends = stations.map((station) => {
    const { low, high } = rangeOf(station, baseMw, station.converter.vConvMaxPu);
    const [from, to] = [present, goal].map(({ converters }) =>
      Math.min(Math.max(converters[station.index].pDcMw / baseMw, low.pDc), high.pDc),
    );
    return { low, high, from, to };
  });
  const waypoint = {
    v: goal.buses.map(({ vPu }, bus) => interpolate(present.buses[bus].vPu || vPu, vPu || present.buses[bus].vPu)),
    pDc: ends.map(({ from, to }) => interpolate(from, to)),
  };
  const base = baseCaseOf(network, waypoint);
  const { program } = base;

  stations.forEach((station, at) => {
    const [{ net, pDc }, { low, high, from, to }] = [base.stations[at], ends[at]];
    const isHeld = ramp.isHeld[station.index];
    if (net) program.narrow(net, low.pNode, high.pNode);
    if (!canRegulate(station)) return;
    const most = ramp.rampLimitMw[station.index] / baseMw;
    if (most < Infinity) {
      const rampExcess = softRamps ? program.penalised(PRICE.rampExcess) : 0;
      for (const sign of [1, -1]) program.atMost(times(sign, minus(pDc, from)), sum(most, rampExcess));
    }
    if (isHeld) program.narrow(pDc, Math.min(from, to) - HELD_ROOM_PU, Math.max(from, to) + HELD_ROOM_PU);
    track(program, pDc, waypoint.pDc[at], PRICE.tracking[isHeld ? 'heldPower' : 'power']);
    track(program, base.v[station.node] as Variable, waypoint.v[station.node], PRICE.tracking.voltage);
  });

  const networks = { shortTerm: network, continuous: ratedAs(network, 'continuous') };
  for (const { shortTerm: limit, continuous } of rowsByRating(networks, base)) {
    const room = RELAXATION_SHARE * excessUnit(limit.quantity, 1);
    imposeSoft(program, stretched(network, limit, ramp.tolerated, room), program.penalised(PRICE.shortTermExcess));
    const rated = stretched(network, continuous, ramp.accepted, room);
    const price = PRICE.continuousExcess[limit.quantity === 'bus-voltage' ? 'voltage' : 'other'];
    imposeSoft(program, rated, program.penalised(price));
  }
  const { solution } = solveNonlinear(program, { deadline, firstMu: 0.1, restartMu: 10 });
  return solution && flowThrough(network, base.estimateAt(solution.x));
}

/** A station's losses move with its voltage, so even one that stays where it is needs this much room. */
const HELD_ROOM_PU = 1e-5;

function track(program: NonlinearProgram, variable: Variable, reference: number, price: number): void {
  program.addCost(polynomial([0, 0, price], minus(variable, reference)));
}
