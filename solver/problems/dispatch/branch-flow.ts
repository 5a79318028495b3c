import { addConicLine } from '../../model/elements/line.ts';
import { addConicStation } from '../../model/elements/station-models.ts';
import { minus, total } from '../../numerics/affine.ts';
import { Program } from '../../numerics/conic/program.ts';
import { localDispatch } from './local-dispatch.ts';
import { addPowerLimits } from './power-limits.ts';
import type { OpfProblem } from './problem.ts';
import { addNodalBalance, canCarry, type ConicFormulation, flowCeilings, type Relaxation } from './relaxation.ts';
import { addConicObjective } from './valuation.ts';

export const branchFlow: ConicFormulation = { relax: relaxBranchFlow, repair: localDispatch };

/** Problem (19) in branch-flow variables, with w = v², as a second-order cone program. */
function relaxBranchFlow(problem: OpfProblem): Relaxation {
  const { baseMw, nodes } = problem;
  const program = new Program();
  const w = nodes.map(({ vMin, vMax }) => program.variable(vMin ** 2, Math.max(vMax, 0) ** 2)); // (12)

  const stations = problem.stations.map((station) => {
    const { net, loss } = addConicStation(program, station, nodes[station.node], w[station.node], baseMw);
    const pDc = minus(net, loss); // (19b)
    addPowerLimits(program, problem, station, w[station.node], pDc); // (19m), (19s)
    return { net, loss, pDc };
  });
  const ceilings = flowCeilings(problem);
  const lines = problem.branches.map((branch, index) =>
    canCarry(branch) ? addConicLine(program, branch, ceilings[index], [w[branch.from], w[branch.to]]) : undefined,
  );

  const pDc = stations.map((station) => station.pDc);
  addNodalBalance(program, problem, pDc, lines);
  const loss = total([...stations, ...lines].map((element) => element?.loss ?? 0)); // (19a)
  const nets = stations.map(({ net }) => net);
  addConicObjective(program, problem, loss, nets);
  return { program, w, pDc, switches: lines.map((line) => line?.switch) };
}
