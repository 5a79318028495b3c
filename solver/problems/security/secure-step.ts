import { estimateOf } from '../../model/equations/estimate.ts';
import { voltageOf } from '../../model/equations/returns.ts';
import { type Affine, minus, sum, times, valueAt, type Variable } from '../../numerics/affine.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { polynomial } from '../../numerics/nonlinear/expression.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import { checkedAt, dispatchProgram } from '../dispatch/local-dispatch.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { type Cut, excessBy, type Lever } from './cuts.ts';
import { PAD, type Scenario } from './scenario.ts';
import type { Screening } from './screening.ts';

/**
 * What an excess of one `excessUnit` costs, in units of the base power. Each is worth more than any saving. An outage comes
 * before the band, the intact grid's band before an outage's, and what can be kept before what can only be lessened.
 */
export const EXCESS_PRICE = { outage: 1000, intactBand: 300, outageBand: 100, givenUp: 10 };
const SOLVER = { firstMu: 1e-2, lastMu: 1e-8 };

/** The best dispatch by the cuts of one screening. */
export interface Step {
  /** What it leaves of the excess of each scenario's cuts. */
  excesses: Map<Scenario, number[]>;
  checked(): Checked | undefined;
}

/** What keeps a step near the dispatch at which its cuts were made. */
export interface Leash {
  /** The cost of the square of each lever's move. */
  restraint: number;
  /** The most that a lever, or a converter's power, may move. */
  reach: number;
}

/** The intact grid is exact. */
export function secureStep(
  problem: OpfProblem,
  screening: Screening,
  scenarios: readonly Scenario[],
  { restraint, reach }: Leash,
  deadline: Deadline,
): Step | undefined {
  const base = dispatchProgram(problem, estimateOf(problem, screening.point));
  const { program } = base;
  for (const { pDc } of reach < Infinity ? base.stations : []) {
    const now = valueAt(program.start, pDc);
    program.between(now - reach, [pDc], now + reach);
  }
  const stationAt = new Map(problem.stations.map(({ index }, at) => [index, at]));
  const variables = new Map<Lever['key'], Variable>();
  const variableOf = (lever: Lever): Variable => {
    const known = variables.get(lever.key);
    if (known) return known;
    const [at, position] = [stationAt.get(lever.converter) ?? -1, screening.positionOf(lever)];
    const variable = program.variable(position - reach, position + reach, position);
    const [v, pDc] = [voltageOf(problem.stations[at], base.v), base.stations[at].pDc];
    program.equal([sum(times(lever.ofV, v), times(lever.ofP, pDc), times(-1, variable))]);
    if (restraint > 0) program.addCost(polynomial([0, 0, restraint], minus(variable, position)));
    variables.set(lever.key, variable);
    return variable;
  };
  const rowOf = ({ levers, slopes, constant }: Cut): Affine => ({
    constant,
    terms: levers.map((lever, at) => ({ index: variableOf(lever).index, weight: slopes[at] })),
  });

  const rows = scenarios.map((scenario) => {
    const cuts = scenario.cutsAt(screening);
    if (cuts.length === 0) return [];
    const start = Math.max(0, ...cuts.map((cut) => excessBy(cut, (lever) => screening.positionOf(lever))));
    const excess = program.variable(0, Infinity, start + SOLVER.firstMu);
    program.addCost([times(priceOf(scenario), excess)]);
    return cuts.map((cut) => {
      const row = rowOf(cut);
      program.between(-Infinity, [row, times(-1, excess)], -PAD);
      return row;
    });
  });
  const { solution } = solveNonlinear(program, { ...SOLVER, deadline });
  return (
    solution && {
      excesses: new Map(scenarios.map((each, at) => [each, rows[at].map((row) => valueAt(solution.x, row))])),
      checked: () => checkedAt(problem, base, solution),
    }
  );
}

function priceOf({ state: { outage, corner }, isGivenUp }: Scenario): number {
  return EXCESS_PRICE[isGivenUp ? 'givenUp' : !corner ? 'outage' : outage ? 'outageBand' : 'intactBand'];
}
