import { topologyOf } from '../../grid/topology.ts';
import { heldAt } from '../../network/network.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { type Answer, isWithinGap } from '../dispatch.ts';
import type { Standing } from '../in-force.ts';
import type { Problem } from '../problem.ts';
import type { Checked } from '../recover.ts';
import { type SearchSettings, searchTopologies } from '../search/search.ts';
import { bandAround, type Held, hold, holdWidest, STEPS, tightened } from './tighten.ts';

/** `boundMw` refers to the problem with no margin, and `isOptimal` to the tightened limits. */
export interface VerifiedAnswer extends Answer {
  heldBand?: number;
  isOptimal: boolean;
}

/** Shares of the time that remains, for work that other work follows. */
const TIME_SHARE = { present: 0.7, plain: 0.5, plainAsPoorGuide: 0.06, firstPart: 0.08, partBand: 0.7 };
/** Where the margin costs more than this share of the loss, the best topology without it says little. */
const COSTLY_MARGIN = 0.08;

/** The verified margin on the present topology, whose dispatch with no margin is `present`. */
export function verifyStatic(
  problem: Problem,
  present: Answer,
  settings: SearchSettings,
  deadline: Deadline,
): VerifiedAnswer {
  const held = widestFrom(problem, present, settings, deadline);
  if (!held) return { ...present, isOptimal: false };
  const isOptimal = isWithinGap(held.point, held.boundMw, settings.gap) && (held.share === 1 || !deadline.hasPassed);
  return { point: held.point, boundMw: present.boundMw, heldBand: held.share, isOptimal };
}

/** With a dispatch in force that holds, a better one gets so many rounds of tightening. */
const ROUNDS_TO_IMPROVE = 1;

/**
 * The same from where the dispatch in force has led, which is `standing`. Its swings are nearly those of the next, so one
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

/**
 * The verified margin over all topologies. A search with no margin gives the bound and a topology, and the better of
 * that and the present one gives tightened limits. A second search under those takes only dispatches that power flow
 * confirms. A wider band always counts for more than a lower loss.
 */
export function verifySwitching(
  problem: Problem,
  present: Answer,
  settings: SearchSettings,
  deadline: Deadline,
): VerifiedAnswer {
  const unswitched = widestFrom(problem, present, settings, deadline.portion(TIME_SHARE.present));
  const isPoorGuide = unswitched && !isWithinGap(unswitched.point, present.boundMw, COSTLY_MARGIN);
  const plainDeadline = deadline.portion(isPoorGuide ? TIME_SHARE.plainAsPoorGuide : TIME_SHARE.plain);
  const plain = searchTopologies(problem, present.point ? [present.point] : [], settings, plainDeadline);
  const switched =
    plain.point === present.point || (isPoorGuide && !plain.isComplete)
      ? undefined
      : widestFrom(problem, plain, settings, deadline, unswitched?.share);
  const known = [unswitched, switched].filter((held) => held !== undefined);
  const [best] = known.sort((one, other) => other.share - one.share || one.point.objectiveMw - other.point.objectiveMw);
  const { boundMw } = plain;
  if (!best) return { boundMw, isOptimal: false };

  const searchHolding = (share: number, limits: Problem, until: Deadline): VerifiedAnswer => {
    const starts = known.filter((held) => held.share >= share).map(({ point }) => point);
    const confirm = (point: Checked, cutoffMw: number): Checked | undefined =>
      hold(problem, { point, limits, boundMw }, share, settings.redispatch, until, { cutoffMw })?.point;
    const { point, isComplete } = searchTopologies(limits, starts, { ...settings, confirm }, until);
    return { point, boundMw, heldBand: share, isOptimal: isComplete };
  };
  if (best.share === 1) return searchHolding(1, best.limits, deadline);

  const widen = (from: Held, until: Deadline): Held & { isOptimal: boolean } => {
    const { point = from.point, isOptimal } = searchHolding(from.share, from.limits, until);
    const widest = point === from.point ? from : holdWidest(problem, { ...from, point }, settings.redispatch, deadline);
    known.push(widest);
    return { ...widest, isOptimal };
  };
  // Where time is short, the first few operations often make room for the whole band, and the rest is best spent on that.
  let part = widen(best, deadline.portion(plain.isComplete ? TIME_SHARE.partBand : TIME_SHARE.firstPart));
  if (part.share < 1 && !part.isOptimal && !plain.isComplete) part = widen(part, deadline.portion(TIME_SHARE.partBand));
  const band = bandAround(problem, part.point, 1, deadline);
  const whole = band && searchHolding(1, tightened(problem, part.point, band), deadline);
  if (whole?.point) return whole;
  return { point: part.point, boundMw, heldBand: part.share, isOptimal: part.isOptimal && !deadline.hasPassed };
}

function widestFrom(
  problem: Problem,
  { point, boundMw }: Answer,
  settings: SearchSettings,
  deadline: Deadline,
  leastShare = 0,
): Held | undefined {
  return (
    point &&
    holdWidest(problem, { point, share: 0, limits: problem, boundMw }, settings.redispatch, deadline, leastShare)
  );
}
