// Problem (19) with nothing relaxed, for the nonlinear solver.
import { impose } from '../../model/elements/limit.ts';
import { fixReferenceAngles } from '../../model/equations/ac-networks.ts';
import { allLimitsOf, type BaseCase, baseCaseOf } from '../../model/equations/base-case.ts';
import type { Estimate } from '../../model/equations/estimate.ts';
import { times } from '../../numerics/affine.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import type { LocalOptimum } from '../../numerics/nonlinear/iterate.ts';
import type { Checked, OpfProblem } from './problem.ts';
import { checked, recover } from './recover.ts';
import { addGeneratorCost, addOutputs } from './valuation.ts';

export function addCosts(problem: OpfProblem, { program, stations, ac }: BaseCase): void {
  ac?.network.generators.forEach(({ unit }, index) => addGeneratorCost(program, problem, unit, ac.generators[index].p));
  problem.stations.forEach((station, index) => {
    const { net } = stations[index];
    if (!net) return;
    if (!problem.valuation) return program.addCost([net]); // (19a)
    const outputs = addOutputs(program, problem, station, net);
    for (const { unit, p } of outputs) {
      if (outputs.length > 1) program.between(unit.pMinMw / problem.baseMw, [p], unit.pMaxMw / problem.baseMw);
      addGeneratorCost(program, problem, unit, p);
    }
  });
}

/** (19s), with the magnitude of the power as its two signs. */
function imposePaperMargin({ nodes, stations }: OpfProblem, base: BaseCase): void {
  stations.forEach(({ node, marginSlope }, station) => {
    const [v, { pDc }] = [base.v[node], base.stations[station]];
    if (marginSlope === 0 || !v) return;
    for (const slope of [marginSlope, -marginSlope]) {
      base.program.between(nodes[node].vMin, [v, times(slope, pDc)], nodes[node].vMax);
    }
  });
}

/** The whole of (19) on the problem's own topology. */
export function dispatchProgram(problem: OpfProblem, start: Estimate): BaseCase {
  const base = baseCaseOf(problem, start);
  addCosts(problem, base);
  if (base.ac) fixReferenceAngles(base.program, problem.grid, base.ac);
  impose(base.program, allLimitsOf(base));
  imposePaperMargin(problem, base);
  return base;
}

/** The second keeps further from the limits at first, which is slower and more robust. */
const FIRST_MUS = [1e-2, 1];

/** A checked local optimum near `start`. */
export function localDispatch(problem: OpfProblem, start: Estimate, deadline?: Deadline): Checked | undefined {
  return localOptimumOf(problem, dispatchProgram(problem, start), deadline);
}

/** The same from the start that its `dispatchProgram` has. */
export function localOptimumOf(problem: OpfProblem, base: BaseCase, deadline?: Deadline): Checked | undefined {
  for (const firstMu of FIRST_MUS) {
    const { solution } = solveNonlinear(base.program, { deadline, firstMu });
    const point = solution && checkedAt(problem, base, solution);
    if (point || deadline?.hasPassed) return point;
  }
  return undefined;
}

/** A DC grid alone is solved by the droop power flow, which the plant's set-points will be checked by too. */
export function checkedAt(problem: OpfProblem, base: BaseCase, solution: LocalOptimum): Checked | undefined {
  if (!base.ac) return recover(problem, base.estimateAt(solution.x));
  return checked(problem, base.pointAt(solution, problem.valuation?.lossPricePerMwh));
}
