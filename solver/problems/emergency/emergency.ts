import { setPointsThrough } from '../../analysis/power-flow/set-points.ts';
import type { GridCase } from '../../case/case.ts';
import type { ConductorCase } from '../../case/forms.ts';
import type { OperatingPoint, Violation } from '../../case/operating-point.ts';
import { certify } from '../../certificate/certify.ts';
import { economicsOf } from '../../model/elements/generator.ts';
import { rangeOf } from '../../model/elements/station.ts';
import { fixReferenceAngles } from '../../model/equations/ac-networks.ts';
import { allLimitsOf, baseCaseOf } from '../../model/equations/base-case.ts';
import { flatEstimate } from '../../model/equations/estimate.ts';
import { worstFirst } from '../../model/limits.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import { addCosts } from '../dispatch/local-dispatch.ts';
import { staticProblemOf } from '../dispatch/problem.ts';
import { flowThrough } from '../dispatch/recover.ts';
import type { EmergencyDispatch, SolveOptions } from '../dispatch/result.ts';
import { penaliseViolations } from '../dispatch/soft-limits.ts';
import { DEFAULT_TIME_LIMIT_S } from '../solve.ts';
import { leastShedding } from './load-shedding.ts';

/** No limit has to be met exactly, and the power flow makes the point physical. */
const DC_TOLERANCE_PU = 1e-7;

/** The least violating dispatch on the present topology, with the load shedding that would end the emergency. */
export function emergencyDispatch(
  grid: ConductorCase,
  { timeLimitS = DEFAULT_TIME_LIMIT_S, now }: Pick<SolveOptions, 'timeLimitS' | 'now'> = {},
): EmergencyDispatch | undefined {
  const deadline = new Deadline(timeLimitS * 1000, now);
  const emergency = leastViolating(grid, deadline.portion(0.5));
  if (!emergency) return undefined;
  const shedding = emergency.violations.length > 0 ? leastShedding(grid, deadline) : { reliefMw: 0, changes: [] };
  return {
    ...emergency,
    ...economicsOf(grid, emergency.generators),
    setPoints: setPointsThrough(grid, emergency),
    reliefMw: shedding?.reliefMw,
    ...(shedding && { reliefChanges: shedding.changes }),
    solveMs: deadline.elapsedMs,
  };
}

/**
 * The physical point that violates the limits of lines and voltages least, on the present topology. Generators and
 * converters saturate instead of passing theirs, so where they cannot balance the load there is no such point. With
 * AC networks every limit is soft, and the point only shows the binding constraints.
 */
export function leastViolating(
  given: GridCase,
  deadline: Deadline,
): (OperatingPoint & { violations: Violation[] }) | undefined {
  const problem = staticProblemOf(given);
  const { grid } = problem;
  const base = baseCaseOf(problem, flatEstimate(problem));
  addCosts(problem, base);
  // Each station keeps the range that it has in the droop power flow, where a load can overload its converter.
  problem.stations.forEach((station, index) => {
    const { low, high } = rangeOf(station, problem.baseMw, station.converter.vConvMaxPu);
    const { net } = base.stations[index];
    if (net) base.program.narrow(net, low.pNode, high.pNode);
  });
  if (base.ac) fixReferenceAngles(base.program, grid, base.ac);
  penaliseViolations(base.program, base.ac ? allLimitsOf(base) : base.limits);
  const tolerance = base.ac ? undefined : DC_TOLERANCE_PU;
  const { solution } = solveNonlinear(base.program, { deadline, firstMu: 1, tolerance });
  if (!solution) return undefined;

  const point = base.ac ? base.pointAt(solution) : flowThrough(problem, base.estimateAt(solution.x));
  const { mismatches, violations } = certify(grid, point);
  if (mismatches.length > 0 || problem.stations.some(({ node }) => point.buses[node].vPu === 0)) return undefined;
  return { ...point, violations: worstFirst(violations) };
}
