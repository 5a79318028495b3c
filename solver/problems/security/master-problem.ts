// The exact dispatch of the intact grid, with each scenario's cuts as elastic constraints.
import { hasAcNetwork } from '../../case/case.ts';
import type { BaseCase } from '../../model/equations/base-case.ts';
import { estimateOf } from '../../model/equations/estimate.ts';
import { voltageOf } from '../../model/equations/returns.ts';
import { type Affine, minus, sum, times, valueAt, type Variable } from '../../numerics/affine.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { polynomial } from '../../numerics/nonlinear/expression.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import { checkedAt, dispatchProgram } from '../dispatch/local-dispatch.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import type { Assessment } from './assessment.ts';
import { type Control, controlValue } from './cuts.ts';
import type { Scenario } from './scenario.ts';
import type { TrustRegion } from './trust-region.ts';
import { TUNING } from './tuning.ts';
import type { WorkingSet } from './working-set.ts';

export type Step = { status: 'solved'; point: Checked } | { status: 'failed' };

/** Solves again without any corner that proves infeasible, and tells each scenario what the step predicts for it. */
export function solveMaster(
  problem: OpfProblem,
  iterate: Assessment,
  workingSet: WorkingSet,
  region: TrustRegion,
  deadline: Deadline,
): Step {
  const { scenarios } = workingSet;
  const base = dispatchProgram(problem, estimateOf(problem, iterate.point));
  const variableOf = addControls(problem, base, iterate, region);
  const rows = scenarios.map((scenario) => {
    const cuts = scenario.cutsAt(iterate, hasAcNetwork(problem.grid)).map(({ controls, slopes, constant }) => ({
      constant,
      terms: controls.map((control, at) => ({ index: variableOf(control).index, weight: slopes[at] })),
    }));
    addElasticCuts(base, cuts, penaltyOf(scenario));
    return cuts;
  });
  const { solution } = solveNonlinear(base.program, { ...TUNING.barrier, deadline });
  if (!solution) return { status: 'failed' };

  const excesses = rows.map((cuts) => cuts.map((cut) => valueAt(solution.x, cut)));
  const infeasible = scenarios.filter(
    ({ state }, at) => state.corner && Math.max(...excesses[at]) > TUNING.infeasibleCornerExcess,
  );
  for (const scenario of infeasible) workingSet.relax(scenario);
  if (infeasible.length > 0) return solveMaster(problem, iterate, workingSet, region, deadline);

  const point = checkedAt(problem, base, solution);
  if (!point) return { status: 'failed' };
  scenarios.forEach((scenario, at) => scenario.recordStep(excesses[at], region.proximalWeight > 0));
  return { status: 'solved', point };
}

/** Imposes the trust region. A control gets its variable when a cut first asks for it. */
function addControls(
  problem: OpfProblem,
  { program, stations, v }: BaseCase,
  iterate: Assessment,
  { radius, proximalWeight }: TrustRegion,
): (control: Control) => Variable {
  for (const { pDc } of radius < Infinity ? stations : []) {
    const now = valueAt(program.start, pDc);
    program.between(now - radius, [pDc], now + radius);
  }
  const variables = new Map<Control['key'], Variable>();
  return (control) => {
    const known = variables.get(control.key);
    if (known) return known;
    const at = problem.stations.findIndex(({ index }) => index === control.converter);
    const now = controlValue(control, iterate);
    const variable = program.variable(now - radius, now + radius, now);
    const voltage = voltageOf(problem.stations[at], v);
    program.equal([sum(times(control.ofV, voltage), times(control.ofP, stations[at].pDc), times(-1, variable))]);
    if (proximalWeight > 0) program.addCost(polynomial([0, 0, proximalWeight], minus(variable, now)));
    variables.set(control.key, variable);
    return variable;
  };
}

/** One penalised slack serves all the cuts of a scenario. */
function addElasticCuts({ program }: BaseCase, cuts: readonly Affine[], penalty: number): void {
  if (cuts.length === 0) return;
  const excess = Math.max(0, ...cuts.map((cut) => valueAt(program.start, cut)));
  const slack = program.variable(0, Infinity, excess + TUNING.barrier.firstMu);
  program.addCost([times(penalty, slack)]);
  for (const cut of cuts) program.between(-Infinity, [cut, times(-1, slack)], -TUNING.backOff);
}

function penaltyOf({ state: { outage, corner }, isRelaxed }: Scenario): number {
  if (isRelaxed) return TUNING.penalty.relaxed;
  if (!corner) return TUNING.penalty.contingency;
  return outage ? TUNING.penalty.contingencyMargin : TUNING.penalty.intactMargin;
}
