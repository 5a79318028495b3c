import { type Diagnosis, diagnosisOf } from '../analysis/diagnosis.ts';
import { acDcFlow } from '../analysis/power-flow/ac-dc-flow.ts';
import { suppliedPart, unsuppliedBusIds } from '../analysis/power-flow/supply.ts';
import type { GridCase } from '../case/case.ts';
import { energisedPart } from '../case/energisation.ts';
import type { ConductorCase } from '../case/forms.ts';
import type { Economics, OperatingPoint, SetPoint, Violation } from '../case/operating-point.ts';
import { indexById } from '../case/topology.ts';
import { dcLayerOf, type Transfer, transfersAt } from '../model/dc-layer.ts';
import { economicsOf } from '../model/elements/generator.ts';
import { flatEstimate } from '../model/equations/estimate.ts';
import { flowViolations, severityOf, worsened } from '../model/limits.ts';
import { stateOf } from '../model/point.ts';
import { Deadline } from '../numerics/deadline.ts';
import { localDispatch } from './dispatch/local-dispatch.ts';
import { type Checked, type OpfProblem, staticProblemOf } from './dispatch/problem.ts';
import { type Restored, restoredDispatch } from './dispatch/restoration.ts';
import type { SolveOptions } from './dispatch/result.ts';
import { leastViolating } from './emergency/emergency.ts';
import { assess } from './security/assessment.ts';
import { secureDispatch } from './security/secure-dispatch.ts';

/** The upper layer's answer. Plain JSON. */
export interface AcSchedule {
  transfers: Transfer[];
  /** The whole AC/DC state that they come from. */
  point: OperatingPoint & Partial<Economics>;
  /** Empty unless no optimum was found within every limit. The transfers are then those that violate them least. */
  violations: Violation[];
  solveMs: number;
}

type ScheduleOptions = Pick<SolveOptions, 'now' | 'security' | 'exempt'> & { timeLimitS: number };

/** The AC/DC optimum on the case's own topology, as transfers for the DC layer. Undefined if no state is found in time. */
export function scheduleOf(given: ConductorCase, options: ScheduleOptions): AcSchedule | undefined {
  const deadline = new Deadline(options.timeLimitS * 1000, options.now);
  const problem = scheduledProblemOf(given);
  return scheduleAt(problem, localDispatch(problem, flatEstimate(problem), deadline), options, deadline);
}

/** The same with a restoration phase and a second start, for the schedule that the plant is to follow. */
export function scheduleOrDiagnosis(given: ConductorCase, options: ScheduleOptions): AcSchedule | Diagnosis {
  const deadline = new Deadline(options.timeLimitS * 1000, options.now);
  const problem = scheduledProblemOf(given);
  const first = localDispatch(problem, flatEstimate(problem), deadline);
  const { point, nearest }: Restored = first ? { point: first } : restoredDispatch(problem, deadline);
  return (
    scheduleAt(problem, point, options, deadline) ?? diagnosisOf(problem.grid, 'dispatch', nearest, deadline.hasPassed)
  );
}

function scheduledProblemOf(given: ConductorCase): OpfProblem {
  const grid = energisedPart(suppliedPart(given, unsuppliedBusIds(dcLayerOf(given))));
  return staticProblemOf(grid);
}

/** Without an optimum, at the state that violates the limits least. */
function scheduleAt(
  problem: OpfProblem,
  optimum: Checked | undefined,
  { security = problem.grid.security, exempt = [] }: ScheduleOptions,
  deadline: Deadline,
): AcSchedule | undefined {
  const { grid } = problem;
  const secured =
    optimum && security === 'n-1'
      ? secureDispatch(problem, assess(problem, optimum, { holdsMargin: false, exempt }), deadline).secured
      : undefined;
  const found = secured?.point ?? optimum ?? leastViolating(grid, deadline);
  if (!found) return undefined;
  return {
    transfers: transfersAt(grid, found),
    point: { ...stateOf(found), ...economicsOf(grid, found.generators) },
    violations: 'violations' in found ? found.violations : [],
    solveMs: deadline.elapsedMs,
  };
}

/** An optimum sits on its limits, so a flow must pass one by this share to be an overload worth naming. */
const NOTABLE_SHARE = 0.01;

/**
 * The AC overloads that some set-points of the DC grid would cause, by AC/DC power flow. The AC generators stay where
 * `scheduled` has them, so each island's slack takes up what the converters do differently. Undefined with no steady state.
 */
export function acOverloads(
  grid: GridCase,
  scheduled: Pick<AcSchedule, 'point' | 'violations'>,
  setPoints: readonly SetPoint[],
  { timeLimitS, now }: Pick<ScheduleOptions, 'timeLimitS' | 'now'>,
): Violation[] | undefined {
  const deadline = new Deadline(timeLimitS * 1000, now);
  const flow = acDcFlow(heldAtPoint(grid, scheduled.point), { setPoints, deadline });
  if (!flow) return undefined;
  const onAcSide = flowViolations(grid, flow).filter(
    ({ quantity }) => quantity === 'ac-branch-flow' || quantity === 'ac-voltage',
  );
  return worsened(scheduled.violations, onAcSide, NOTABLE_SHARE).filter(
    (violation) => severityOf(violation) > NOTABLE_SHARE,
  );
}

/** The case with the AC set-points under which its power flow is this point. */
function heldAtPoint(grid: GridCase, { acBuses = [], generators, converters }: OperatingPoint): GridCase {
  const busIndex = indexById(acBuses);
  return {
    ...grid,
    acBuses: grid.acBuses?.map((bus, index) => ({
      ...bus,
      startVPu: acBuses[index].vPu,
      startAngleDeg: acBuses[index].angleDeg,
    })),
    acGenerators: grid.acGenerators?.map((unit, index) => ({
      ...unit,
      setPMw: generators[grid.generators.length + index].pMw,
      setQMvar: generators[grid.generators.length + index].qMvar,
      setVPu: unit.mvarPerMw === undefined ? acBuses[busIndex(unit.bus)].vPu : undefined,
    })),
    converters: grid.converters.map((converter, index) =>
      converter.ac
        ? { ...converter, ac: { ...converter.ac, setQMvar: converters[index].qGridMvar, setVPu: undefined } }
        : converter,
    ),
  };
}
