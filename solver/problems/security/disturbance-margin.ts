// The disturbance margin of one dispatch, in the intact grid and after each secure contingency.
import { networkWithout, type OutageRef } from '../../analysis/contingency/contingencies.ts';
import { ratedAs } from '../../model/compile.ts';
import { constraintsAt } from '../../model/constraints.ts';
import { dcGridViolations, severityOf } from '../../model/limits.ts';
import { busesAndLinesAt } from '../../model/point.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { DisturbanceSet, fluctuationsOf } from '../margin/disturbance-set.ts';
import { solveWorstCorners } from '../margin/worst-corners.ts';
import { type Assessment, keyOf, type ViolatedState } from './assessment.ts';
import { TUNING } from './tuning.ts';

/** Undefined in the intact grid. */
type Lost = OutageRef | undefined;
/** Undefined if the screening could not be finished. */
type Corners = ViolatedState[] | undefined;

/** Of the full margin, worst first. */
export function violatedCorners(dispatch: Assessment, deadline: Deadline): Corners {
  if (!needsMargin(dispatch)) return [];
  const outages = [undefined, ...outagesToScreen(dispatch)];
  const violated = outages.flatMap((outage) => worstCorners(dispatch, outage, 1, deadline) ?? []);
  return deadline.hasPassed ? undefined : violated.sort((one, other) => other.excess - one.excess);
}

/** The share of the margin that the intact grid holds, and that every secure contingency holds too. */
export function marginsHeld(dispatch: Assessment, deadline: Deadline): { heldBand: number; secureBand: number } {
  if (!needsMargin(dispatch)) return { heldBand: 1, secureBand: 1 };
  // The intact grid's is quick, and is worth having even when time is up.
  const heldBand = shareHeld(dispatch, undefined, 1, new Deadline(Infinity));
  const heldBy = (outages: OutageRef[], most: number): number =>
    outages.reduce((least, outage) => shareHeld(dispatch, outage, least, deadline), most);
  // The likeliest go first, to narrow the bisection. What is reported rests on no skip.
  return { heldBand, secureBand: heldBy(dispatch.secure, heldBy(outagesToScreen(dispatch), heldBand)) };
}

export function disturbancesOf({ network, setPoints }: Assessment, outage: Lost, share: number): DisturbanceSet {
  const rated = outage ? networkWithout(network, outage) : ratedAs(network, 'short-term');
  return new DisturbanceSet(rated, setPoints, share);
}

function needsMargin({ settings, network }: Assessment): boolean {
  return settings.holdsMargin && fluctuationsOf(network, 1).length > 0;
}

/** Skips one that held the full margin at an earlier iterate, if no constraint has moved by much of its headroom since. */
function outagesToScreen({ secure, network, voltages, headrooms }: Assessment): OutageRef[] {
  return secure.filter((outage) => {
    const [known, v] = [headrooms.get(keyOf({ outage })), voltages.get(outage)];
    if (!known || !v) return true;
    const { values } = constraintsAt(networkWithout(network, outage), v);
    return values.some(
      (now, constraint) => Math.abs(now - known.values[constraint]) > TUNING.rescreenAfter * known.headroom[constraint],
    );
  });
}

/** By bisection, up to `most`. */
function shareHeld(dispatch: Assessment, outage: Lost, most: number, deadline: Deadline): number {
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

/** The worst corner for each violated limit. A collapse at a corner ends the screening. */
function worstCorners(dispatch: Assessment, outage: Lost, share: number, deadline: Deadline): Corners {
  if (share === 1 && dispatch.corners.get(outage)) return dispatch.corners.get(outage);
  const disturbances = disturbancesOf(dispatch, outage, share);
  if (!solveWorstCorners(disturbances, deadline, { screened: true })) return undefined;
  const { network, envelope, centre } = disturbances;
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
  if (share === 1 && corners.length === 0) {
    const headroom = envelope.leastLimit.map((limit, constraint) => limit - envelope.most[constraint]);
    dispatch.headrooms.set(keyOf({ outage }), { values: constraintsAt(network, centre.v).values, headroom });
  }
  return corners;
}
