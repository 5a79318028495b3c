// What is tried when the nonlinear solver finds no dispatch from its first start.
import { type Infeasibility, isFeasible } from '../../analysis/diagnosis.ts';
import { fixReferenceAngles } from '../../model/equations/ac-networks.ts';
import { allLimitsOf, type BaseCase, baseCaseOf } from '../../model/equations/base-case.ts';
import { flatEstimate } from '../../model/equations/estimate.ts';
import { softenBalances } from '../../model/equations/mismatches.ts';
import { flowViolations } from '../../model/limits.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import { addCosts, dispatchProgram, localOptimumOf } from './local-dispatch.ts';
import type { Checked, OpfProblem } from './problem.ts';
import { penaliseViolations } from './soft-limits.ts';

export interface Restored {
  point?: Checked;
  /** Without a point: how near it came, unless the restoration phase failed too. */
  nearest?: Infeasibility;
}

interface LeastInfeasible extends Infeasibility {
  x: Float64Array;
  /** Of the variables that describe the grid's state. They come first in every program. */
  stateSize: number;
}

type Start = (problem: OpfProblem, base: BaseCase) => void;

/** Far above the price of a violation, so that a bus is out of balance only where no violation would help. */
const MISMATCH_PRICE = 1e4;
const RESTORATION_MUS = { firstMu: 1, restartMu: 100 };

/**
 * The restoration phase, the optimum from the feasible point that it finds, and then both from a second start. With
 * `mustSolve`, the deadline does not apply to the first restoration, so that there is a diagnosis.
 */
export function restoredDispatch(problem: OpfProblem, deadline: Deadline, { mustSolve = false } = {}): Restored {
  const optimumFrom = (start: Start): Checked | undefined => {
    const base = dispatchProgram(problem, flatEstimate(problem));
    start(problem, base);
    return localOptimumOf(problem, base, deadline);
  };
  const resumed = (found: LeastInfeasible | undefined): Checked | undefined =>
    found && isFeasible(found)
      ? optimumFrom((_, { program }) => program.startFrom(found.x, found.stateSize))
      : undefined;

  let nearest = leastInfeasible(problem, mustSolve ? undefined : deadline);
  let point = resumed(nearest);
  if (!point && !deadline.hasPassed) point = optimumFrom(secondStart);
  if (!point && !nearest && !deadline.hasPassed) {
    nearest = leastInfeasible(problem, deadline, secondStart);
    point = resumed(nearest);
  }
  return point ? { point } : { nearest };
}

/** The restoration phase: with every limit and every nodal balance soft, the state that misses them least. */
export function leastInfeasible(problem: OpfProblem, deadline?: Deadline, start?: Start): LeastInfeasible | undefined {
  const base = baseCaseOf(problem, flatEstimate(problem));
  const { program, ac } = base;
  const stateSize = program.start.length;
  // The losses make the minimum unique. Prices could outbid the penalties.
  addCosts({ ...problem, valuation: undefined }, base);
  if (ac) fixReferenceAngles(program, problem.grid, ac);
  start?.(problem, base);
  penaliseViolations(program, allLimitsOf(base));
  const mismatchesAt = softenBalances(problem, base, MISMATCH_PRICE);
  const { solution } = solveNonlinear(program, { ...RESTORATION_MUS, deadline });
  if (!solution) return undefined;
  const violations = flowViolations(problem.grid, base.pointAt(solution)).filter(
    ({ quantity }) => quantity !== 'unserved-load',
  );
  return { x: solution.x, stateSize, violations, mismatches: mismatchesAt(solution.x) };
}

/** Of each voltage band, from its lower limit. High voltages are furthest from a collapse. */
const SECOND_START_SHARE = 0.8;

/** High voltages, and in each AC island the generators at one share of their ranges that meets its load. */
function secondStart({ nodes, baseMw }: OpfProblem, { program: { start }, v, ac }: BaseCase): void {
  const high = ({ vMin, vMax }: { vMin: number; vMax: number }): number => vMin + SECOND_START_SHARE * (vMax - vMin);
  nodes.forEach((node, index) => v[index] && (start[v[index].index] = high(node)));
  if (!ac) return;
  const { network, voltages, generators } = ac;
  voltages.forEach((voltage, node) => voltage && (start[voltage.v.index] = high(network.nodes[node])));
  for (const island of network.islands) {
    const members = new Set(island);
    const units = network.generators.flatMap(({ node, unit }, at) => (members.has(node) ? { unit, at } : []));
    const loadMw = island.reduce((sum, node) => sum + network.nodes[node].pLoad * baseMw, 0);
    const leastMw = units.reduce((sum, { unit }) => sum + unit.pMinMw, 0);
    const mostMw = units.reduce((sum, { unit }) => sum + unit.pMaxMw, 0);
    const share = Math.min(Math.max((loadMw - leastMw) / (mostMw - leastMw) || 0, 0), 1);
    for (const { unit, at } of units)
      start[generators[at].p.index] = (unit.pMinMw + share * (unit.pMaxMw - unit.pMinMw)) / baseMw;
  }
}
