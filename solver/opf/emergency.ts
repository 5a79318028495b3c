import { stationRange } from '../elements/station.ts';
import { acNodesOf } from '../flow/ac-node.ts';
import { setPointsThrough } from '../flow/set-points.ts';
import type { GridCase } from '../grid/case.ts';
import type { OperatingPoint, Violation } from '../grid/operating-point.ts';
import { topologyOf } from '../grid/topology.ts';
import { type Affine, minus, sum, times } from '../numerics/affine.ts';
import { solveConic } from '../numerics/conic/solve-conic.ts';
import { Deadline } from '../numerics/deadline.ts';
import { type BranchFlow, relaxBranchFlow } from './branch-flow.ts';
import { lineariseSuccessively } from './branch-flow/linearise.ts';
import { certify } from './certificate.ts';
import { flatEstimate } from './dispatch.ts';
import { heldAt, type Problem, problemOf } from './problem.ts';
import { estimateAt, settle } from './recover.ts';
import { leastRelief } from './relief.ts';
import type { EmergencyDispatch, SolveOptions } from './result.ts';
import { DEFAULT_TIME_LIMIT_S } from './solve.ts';

/** How far beyond its limits a voltage may be taken, as a share of them. */
const VOLTAGE_REACH = 0.25;
/** A voltage 1% outside its limits is as bad as a line 10% above its rating. */
const VOLTAGE_WEIGHT = 10;
/** In units of the base power: high enough that no limit is broken to save losses. */
const EXCESS_PRICE = 20;
/** The weight of an excess's square, which spreads an overload evenly. */
const SQUARE_WEIGHT = 10;
const MOST_EXCESS = 100;

/** The least violating dispatch on the present topology, with the relief that would end the emergency. */
export function emergencyDispatch(
  grid: GridCase,
  { timeLimitS = DEFAULT_TIME_LIMIT_S, now }: Pick<SolveOptions, 'timeLimitS' | 'now'> = {},
): EmergencyDispatch | undefined {
  const deadline = new Deadline(timeLimitS * 1000, now);
  const emergency = leastViolating(grid, deadline.portion(0.5));
  if (!emergency) return undefined;
  const reliefMw = emergency.violations.length > 0 ? leastRelief(grid, deadline)?.reliefMw : 0;
  return { ...emergency, setPoints: setPointsThrough(grid, emergency), reliefMw, solveMs: deadline.elapsedMs };
}

/**
 * The physical point that breaks the limits of lines and voltages least, on the present topology. Generators and
 * converters saturate instead of passing theirs, so where they cannot balance the load there is no such point.
 */
export function leastViolating(
  grid: GridCase,
  deadline: Deadline,
): (OperatingPoint & { violations: Violation[] }) | undefined {
  const problem = heldAt(problemOf(grid), topologyOf(grid));
  const unlimited = withoutLimits(problem);
  const relaxation = relaxBranchFlow(unlimited);
  const { bound, x } = solveConic(relaxation.program);
  if (bound === Infinity) return undefined;

  const start = x ? estimateAt(x, relaxation) : flatEstimate(problem);
  const settled = lineariseSuccessively(unlimited, start, deadline, (model) => priceExcesses(problem, model));
  const point = settle(grid, problem, settled ? estimateAt(settled.x, settled.model) : start);
  const { mismatches, violations } = certify(grid, point);
  if (mismatches.length > 0 || problem.stations.some(({ bus }) => point.buses[bus].vPu === 0)) return undefined;
  return { ...point, violations };
}

/** Each station keeps the range that it has in the droop power flow, where a load can overload its converter. */
function withoutLimits(problem: Problem): Problem {
  const { grid, baseMw } = problem;
  const nodes = acNodesOf(grid);
  return {
    ...problem,
    buses: problem.buses.map((bus) => ({
      ...bus,
      vMin: bus.vMin * (1 - VOLTAGE_REACH),
      vMax: bus.vMax * (1 + VOLTAGE_REACH),
    })),
    lines: problem.lines.map((line) => ({ ...line, forward: Infinity, backward: Infinity })),
    stations: problem.stations.map((station) => {
      const { converter } = station;
      const { low, high } = stationRange(converter, nodes[station.index], baseMw, converter.vConvMaxPu);
      const iMaxPu = Math.max(converter.iMaxPu, 2 * low.current, 2 * high.current);
      const lifted = { ...converter, iMaxPu, pMinMw: -2 * iMaxPu * baseMw, pMaxMw: 2 * iMaxPu * baseMw };
      return { ...station, converter: lifted, netMin: low.pNode, netMax: high.pNode };
    }),
  };
}

function priceExcesses({ baseMw, buses, lines }: Problem, { program, w, lines: models }: BranchFlow): void {
  const pricedExcess = (): Affine => {
    const [excess, square] = [program.variable(0, MOST_EXCESS), program.variable(0, MOST_EXCESS ** 2)];
    program.squaresAtMost([excess], square, 1);
    program.addCost(times(EXCESS_PRICE * baseMw, sum(excess, times(SQUARE_WEIGHT, square))));
    return excess;
  };
  buses.forEach(({ vMin, vMax }, bus) => {
    const room = times(2 / VOLTAGE_WEIGHT, pricedExcess());
    program.between(minus(vMin ** 2, room), w[bus], sum(vMax ** 2, room));
  });
  models.forEach((model, line) => {
    if (!model || lines[line].forward === Infinity) return;
    const most = times(lines[line].forward, sum(1, pricedExcess()));
    program.atMost(model.fromPower, most);
    program.atMost(model.toPower, most);
  });
}
