import { topologyOf } from '../../grid/topology.ts';
import { heldAt } from '../../network/network.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { type Answer, isWithinGap } from '../dispatch.ts';
import type { Standing } from '../in-force.ts';
import type { Problem } from '../problem.ts';
import type { SearchSettings } from '../search/search.ts';
import { bandAround, hold, holdWidest, STEPS, tightened } from './tighten.ts';

import type { VerifiedAnswer } from './verify.ts';

/** With a dispatch in force that holds, a better one gets so many rounds of tightening. */
const ROUNDS_TO_IMPROVE = 1;

/**
 * The verified margin from where the dispatch in force has led, which is `standing`. Its swings are nearly those of the next, so one
 * or two solves do. Undefined if its share of the band cannot be held that way.
 */
export function verifyOnward(
  problem: Problem,
  present: Answer,
  standing: Standing,
  share: number,
  { redispatch, gap }: SearchSettings,
  deadline: Deadline,
): VerifiedAnswer | undefined {
  // Even when time is up, since whatever else is found then holds less.
  const band = bandAround(problem, standing.point, share, new Deadline(Infinity));
  if (!band) return undefined;
  const kept = band.envelope.isBroken ? undefined : standing.kept;
  const limits = tightened(problem, standing.point, band);
  const { point, boundMw } = redispatch(heldAt(limits, topologyOf(standing.point)), deadline);
  const isAsGood = kept && (!point || isWithinGap(kept, point.objectiveMw, gap));
  const rounds = kept ? { mostRounds: ROUNDS_TO_IMPROVE, cutoffMw: kept.objectiveMw } : {};
  const next = isAsGood
    ? undefined
    : point && hold(problem, { point, limits, boundMw }, share, redispatch, deadline, rounds);
  let held = next ?? (kept && { point: kept, share, limits, boundMw: point ? boundMw : present.boundMw });
  if (!held) return undefined;
  if (share < 1 && hold(problem, held, share + 1 / STEPS, redispatch, deadline, { mostRounds: ROUNDS_TO_IMPROVE })) {
    held = holdWidest(problem, held, redispatch, deadline);
  }
  return {
    point: held.point,
    boundMw: present.boundMw,
    heldBand: held.share,
    isOptimal: isWithinGap(held.point, held.boundMw, gap),
  };
}
