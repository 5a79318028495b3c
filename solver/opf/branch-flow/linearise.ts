import type { OperatingPoint } from '../../grid/operating-point.ts';
import { solveConic } from '../../numerics/conic/solve-conic.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { type BranchFlow, relaxBranchFlow } from '../branch-flow.ts';
import type { Problem } from '../problem.ts';
import { estimateAt, recover } from '../recover.ts';
import type { Estimate, Method } from '../relaxation.ts';

const MOST_STEPS = 20;
/** Undamped steps converge fastest; where they have not by now, they are swinging. */
const UNDAMPED_STEPS = 5;
/** The error of a tangent is of the order of this squared. */
const SETTLED_PU = 1e-5;

export const branchFlow: Method = {
  relax: relaxBranchFlow,
  repair(problem, start, deadline): OperatingPoint | undefined {
    const settled = lineariseSuccessively(problem, start, deadline);
    return settled && recover(problem, estimateAt(settled.x, settled.model));
  },
};

/**
 * Solves the problem linearised at its own last solution until that stands still, at a local optimum of (19).
 * `extend` may add variables, constraints and costs to each step.
 */
export function lineariseSuccessively(
  problem: Problem,
  start: Estimate,
  deadline: Deadline,
  extend?: (model: BranchFlow) => void,
): { model: BranchFlow; x: Float64Array } | undefined {
  let anchor = start;
  let latest;
  for (let step = 0; step < MOST_STEPS && !deadline.hasPassed; step++) {
    const stiffness = step < UNDAMPED_STEPS ? 0 : 4 ** (step - UNDAMPED_STEPS);
    const model = relaxBranchFlow(problem, { ...anchor, stiffness });
    extend?.(model);
    const { x } = solveConic(model.program, deadline, { strictRows: true });
    if (!x) break;
    latest = { model, x };
    const previous = anchor;
    anchor = estimateAt(x, model);
    if (isNear(anchor.v, previous.v) && isNear(anchor.pDc, previous.pDc)) break;
  }
  return latest;
}

function isNear(one: readonly number[], other: readonly number[]): boolean {
  return one.every((value, index) => Math.abs(value - other[index]) < SETTLED_PU);
}
