import { isWithstood, rankContingencies } from '../../analysis/contingency/contingencies.ts';
import { topologyOf } from '../../case/topology.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { isWithinGap, type StageResult } from '../dispatch/dispatch.ts';
import { searchSecurely } from '../security/topology-search.ts';
import { solveIntact } from './intact.ts';
import type { SolveContext } from './present-topology.ts';

/** Of the time: for the problem without security, which gives the bound and a topology to try. */
const NOMINAL_SHARE = { withIncumbent: 0.15, without: 0.5 };

/** Its bound is that of the problem without security, so it is `optimal` only where security costs nothing. */
export function solveSecure(context: SolveContext, deadline: Deadline): StageResult {
  const { problem, present } = context;
  const { exempt = [], sparesLoad = false, inForce } = context.options;
  const holdsMargin = context.margin === 'verified';
  const nominalShare = present.point ? NOMINAL_SHARE.withIncumbent : NOMINAL_SHARE.without;
  const nominal = context.hasRelaxation
    ? solveIntact({ ...context, margin: 'none' }, deadline.portion(nominalShare))
    : present;
  const warmStarts = [...context.warmStarts, ...(nominal.point ? [topologyOf(nominal.point)] : [])];
  const settings = { ...context, warmStarts, holdsMargin, exempt, sparesLoad, inForce };
  const secured = searchSecurely(problem, present.point, settings, deadline);
  if (!secured) return { boundMw: nominal.boundMw, isOptimal: false };

  const { point, unsecured, contingencies, heldBand, secureBand, binding, relaxed } = secured;
  const insecureOutages = rankContingencies(contingencies.filter((each) => !isWithstood(each)));
  const costMw = Math.max(point.objectiveMw - unsecured.objectiveMw, 0);
  const cost = problem.valuation
    ? { securityCostPerH: costMw * problem.valuation.lossPricePerMwh }
    : { securityCostMw: costMw };
  const secure = insecureOutages.length === 0;
  return {
    point,
    boundMw: nominal.boundMw,
    isOptimal: secure && secureBand === 1 && isWithinGap(point, nominal.boundMw, context.gap),
    ...(holdsMargin && { heldBand }),
    security: {
      secure,
      insecureOutages,
      bindingOutages: binding,
      givenUpOutages: relaxed,
      ...(holdsMargin && { secureBand }),
      ...cost,
    },
  };
}
