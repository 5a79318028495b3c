// The disturbance margin of one dispatch, in the intact grid and after each secure contingency.
import { isWithstood, networkWithout, type OutageRef } from '../../analysis/contingency/contingencies.ts';
import { networkOf } from '../../model/compile.ts';
import { dcGridViolations, severityOf } from '../../model/limits.ts';
import { busesAndLinesAt } from '../../model/point.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { DisturbanceSet, fluctuationsOf } from '../margin/disturbance-set.ts';
import { settleWorstCorners } from '../margin/worst-corners.ts';
import { type Assessment, keyOf, type ViolatedState } from './assessment.ts';
import { TUNING } from './tuning.ts';

/** Undefined stands for the intact grid. */
type Outage = OutageRef | undefined;

/** Of the full margin, worst first. Undefined if time runs out. */
export function violatedCorners(dispatch: Assessment, deadline: Deadline): ViolatedState[] | undefined {
  if (!needsMargin(dispatch)) return [];
  const outages = [undefined, ...dispatch.contingencies.filter(isWithstood).map(({ outage }) => outage)];
  const violated = outages.flatMap((outage) => worstCorners(dispatch, outage, 1, deadline) ?? []);
  return deadline.hasPassed ? undefined : violated.sort((one, other) => other.excess - one.excess);
}

/** The share of the margin that the intact grid holds, and that every secure contingency holds too. */
export function marginsHeld(dispatch: Assessment, deadline: Deadline): { heldBand: number; secureBand: number } {
  if (!needsMargin(dispatch)) return { heldBand: 1, secureBand: 1 };
  // The intact grid's is quick, and is worth having even when time is up.
  const heldBand = shareHeld(dispatch, undefined, 1, new Deadline(Infinity));
  const secure = dispatch.contingencies.filter(isWithstood);
  const secureBand = secure.reduce((most, { outage }) => shareHeld(dispatch, outage, most, deadline), heldBand);
  return { heldBand, secureBand };
}

export function disturbancesOf({ network, setPoints }: Assessment, outage: Outage, share: number): DisturbanceSet {
  const rated = outage ? networkWithout(network, outage) : networkOf(network.grid, 'short-term', network.baseMw);
  return new DisturbanceSet(rated, setPoints, share);
}

function needsMargin({ settings, network }: Assessment): boolean {
  return settings.holdsMargin && fluctuationsOf(network, 1).length > 0;
}

/** By bisection, up to `most`. */
function shareHeld(dispatch: Assessment, outage: Outage, most: number, deadline: Deadline): number {
  const holds = (share: number): boolean => worstCorners(dispatch, outage, share, deadline)?.length === 0;
  if (most === 0 || holds(1) || (most < 1 && holds(most))) return most;
  let [held, violated] = [0, most * TUNING.marginSteps];
  while (violated - held > 1) {
    const middle = (held + violated) >> 1;
    if (holds(middle / TUNING.marginSteps)) held = middle;
    else violated = middle;
  }
  return held / TUNING.marginSteps;
}

/** The worst corner for each violated limit. Undefined if a corner collapses, or time runs out. */
function worstCorners(
  dispatch: Assessment,
  outage: Outage,
  share: number,
  deadline: Deadline,
): ViolatedState[] | undefined {
  if (share === 1 && dispatch.corners.get(outage)) return dispatch.corners.get(outage);
  const disturbances = disturbancesOf(dispatch, outage, share);
  if (!settleWorstCorners(disturbances, deadline, { screened: true })) return undefined;
  const { network, envelope } = disturbances;
  const rating = outage ? 'contingency' : 'short-term';
  const worst = new Map<string, ViolatedState>();
  for (const { v, corner } of envelope.violatingStates()) {
    for (const violation of dcGridViolations(network.grid, busesAndLinesAt(network, v), rating)) {
      const [key, excess] = [`${violation.quantity} ${violation.elementId}`, severityOf(violation)];
      if (excess > (worst.get(key)?.excess ?? 0)) worst.set(key, { outage, corner, excess });
    }
  }
  const corners = [...new Map([...worst.values()].map((each) => [keyOf(each), each])).values()];
  if (share === 1) dispatch.corners.set(outage, corners);
  return corners;
}
