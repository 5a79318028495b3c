import { type Diagnosis, diagnosisOf, isFeasible } from '../../analysis/diagnosis.ts';
import { setPointsThrough } from '../../analysis/power-flow/set-points.ts';
import { deEnergisedOf, describeDeEnergised } from '../../case/energisation.ts';
import { topologyOf, withTopology } from '../../case/topology.ts';
import { toleranceBaseMva } from '../../case/tolerance.ts';
import { dcLayerAt } from '../../model/dc-layer.ts';
import { economicsOf } from '../../model/elements/generator.ts';
import { stateOf } from '../../model/point.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { StageResult } from '../dispatch/dispatch.ts';
import { preferInForce } from '../dispatch/in-force.ts';
import type { Dispatch, SolveResult } from '../dispatch/result.ts';
import { costPerHAt } from '../dispatch/valuation.ts';
import { isIdle, whyIdle } from '../idle.ts';
import type { SolveContext } from './present-topology.ts';

/** The last stage: the result in the released fields. */
export function report(
  context: SolveContext,
  { point, boundMw, heldBand, isOptimal, security }: StageResult,
  caseNotes: readonly string[],
  deadline: Deadline,
): SolveResult {
  const { grid, valuation } = context.problem;
  const deEnergised = deEnergisedOf(point ? withTopology(grid, topologyOf(point)) : grid);
  const cutOffMw = deEnergised.loads.reduce((sum, { pMw }) => sum + pMw, 0);
  const notes = [
    ...caseNotes,
    ...describeDeEnergised(deEnergised),
    ...(point && isIdle(grid, point) ? [whyIdle(grid)] : []),
  ];
  const remarks = { ...(notes.length > 0 && { notes }), solveMs: deadline.elapsedMs };
  if (!point && boundMw === Infinity) return { status: 'infeasible', ...remarks };
  const bounds = boundsOf(context, Math.min(boundMw, point?.objectiveMw ?? Infinity));
  if (!point) return { status: 'not-found', ...bounds, diagnosis: diagnose(context, deadline), ...remarks };
  const { lossMw, ...lists } = stateOf(point);
  return {
    status: isOptimal && context.hasRelaxation ? 'optimal' : 'feasible',
    lossMw,
    ...(cutOffMw > 0 && { cutOffMw }),
    ...economicsOf(grid, point.generators),
    ...bounds,
    ...(valuation && { lossPricePerMwh: valuation.lossPricePerMwh }),
    ...(heldBand !== undefined && { heldBand }),
    ...security,
    ...remarks,
    ...lists,
    setPoints: preferInForce(
      setPointsThrough(dcLayerAt(grid, point), point),
      context.options.inForce,
      toleranceBaseMva(grid),
    ),
  };
}

/** More time is no remedy for a topology that is locally infeasible and may not be switched. */
function diagnose({ problem, maxOperations, nearest }: SolveContext, deadline: Deadline): Diagnosis {
  const { hasPassed } = deadline;
  const found = nearest();
  const isFinal = maxOperations === 0 && found !== undefined && !isFeasible(found);
  return diagnosisOf(problem.grid, 'dispatch', found, hasPassed && !isFinal);
}

function boundsOf(context: SolveContext, boundMw: number): Pick<Dispatch, 'lowerBoundMw' | 'lowerBoundPerH'> {
  const { valuation } = context.problem;
  if (!context.hasRelaxation) return { lowerBoundMw: 0 };
  const leastMw = Math.max(boundMw / (1 + context.boundAllowance), 0);
  return valuation ? { lowerBoundMw: 0, lowerBoundPerH: costPerHAt(valuation, leastMw) } : { lowerBoundMw: leastMw };
}
