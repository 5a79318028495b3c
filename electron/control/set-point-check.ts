import { setPointsAt } from '../../solver/analysis/estimation/state-estimate.ts';
import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import type { Flow } from '../../solver/analysis/power-flow/result.ts';
import { withConvertersOff } from '../../solver/analysis/power-flow/set-points.ts';
import { idleBusIds } from '../../solver/analysis/power-flow/supply.ts';
import type { Rating } from '../../solver/case/case.ts';
import type { SetPoint, Violation } from '../../solver/case/operating-point.ts';
import { indexById } from '../../solver/case/topology.ts';
import { nameSome } from '../../solver/case/wording.ts';
import { certify } from '../../solver/certificate/certify.ts';
import { describeViolation, flowViolations, worsened, worstFirst } from '../../solver/model/limits.ts';
import { isLive } from '../protocol/plant.ts';
import type { Measurement } from './estimation/measurement.ts';

export interface LimitSet {
  rating: Rating;
  /** Limits that are violated already, or that an emergency dispatch declares. None may get worse. */
  tolerated: readonly Violation[];
}

export type Verdict = { flow: Flow } | { failure: string };

/** Loads move between two readings, so "no worse" allows this share of a limit on power. */
export const DRIFT_SHARE = 0.005;

/**
 * Works out where the plant would settle under the set-points, and holds that state against the unrelaxed equations
 * and the limits. The topology is the measured one, or the one that a breaker is about to make of it.
 */
export function checkSetPoints(
  { snapshot, grid, physical }: Measurement,
  setPoints: readonly SetPoint[],
  { rating, tolerated }: LimitSet,
): Verdict {
  const busIndex = indexById(grid.buses);
  const live = (busId: string): boolean => isLive(snapshot.busPu[busIndex(busId)]);
  const isOff = (index: number): boolean => setPoints[index].control === 'off';
  const flow = droopFlow(physical, setPoints);
  const isBlocked = (index: number): boolean => snapshot.converterBlocked?.[index] ?? false;
  const blocked = grid.converters.filter(
    ({ inService, bus }, index) => inService && isOff(index) && !isBlocked(index) && live(bus),
  );
  // An island goes with its last converter, where that is taken out by order.
  const [idle, idleAnyway] = [grid, physical].map((each) => idleBusIds({ ...each, lines: physical.lines }));
  const isDeEnergisedByOrder = (busId: string): boolean => idle.has(busId) && !idleAnyway.has(busId);
  const lost = [
    ...flow.deadBusIds.filter((id) => live(id) && !isDeEnergisedByOrder(id)),
    ...blocked.map(({ id }) => id),
  ];
  if (lost.length > 0) return { failure: `${nameSome(lost)} would lose supply` };
  const takenOut = grid.converters.filter(
    ({ inService }, index) => !inService && physical.converters[index].inService && isBlocked(index) && !isOff(index),
  );
  if (takenOut.length > 0) return { failure: `${takenOut[0].id} is out of service by order, and would be deblocked` };

  const { mismatches, violations } = certify(withConvertersOff(physical, setPoints), flow, rating);
  if (mismatches.length > 0) {
    const [{ equation, elementId, pu }] = mismatches;
    return { failure: `equation ${equation} is out by ${pu.toExponential(1)} pu at ${elementId}` };
  }
  // Nothing live is lost, so load that goes unserved is cut off already and must not hold up the rest of the grid.
  const avoidable = violations.filter(({ quantity }) => quantity !== 'unserved-load');
  const violation = worstFirst(worsened(tolerated, avoidable, DRIFT_SHARE)).at(0);
  return violation ? { failure: describeViolation(violation) } : { flow };
}

/** The droop lines through the measured point: what the plant holds, as far as it can be seen. */
export function measuredSetPoints({ physical, snapshot }: Measurement): SetPoint[] {
  return setPointsAt({ ...snapshot, grid: physical });
}

/** For states that last seconds: short-term limits, and no present violation gets worse. */
export function passingLimitSet(measurement: Measurement, alsoTolerated: readonly Violation[] = []): LimitSet {
  const present = droopFlow(measurement.physical, measuredSetPoints(measurement));
  const tolerated = [...flowViolations(measurement.physical, present, 'short-term'), ...alsoTolerated];
  return { rating: 'short-term', tolerated };
}
