import { Deadline } from '../../numerics/deadline.ts';
import { type Answer, isWithinGap } from '../dispatch/dispatch.ts';
import type { Checked, Problem } from '../dispatch/problem.ts';
import { type SearchSettings, searchTopologies } from '../switching/search.ts';
import { descendWithMargin } from './descent.ts';
import { polished } from './onward.ts';
import { bandAround, confirmation, type Held, tightened, type VerifiedAnswer } from './tighten.ts';
import { holdWidest } from './widest.ts';

/** Shares of the time that remains, for work that other work follows. */
const TIME_SHARE = { present: 0.7, plain: 0.5, plainAsPoorGuide: 0.06, partBand: 0.7 };
/** Where the margin costs more than this share of the loss, the best topology without it says little. */
const COSTLY_MARGIN = 0.08;
/** Where it costs less than this share, no other limits could gain more. */
const NOTABLE_MARGIN = 0.01;

/** The verified margin on the present topology, whose dispatch with no margin is `present`. */
export function verifyStatic(
  problem: Problem,
  present: Answer,
  settings: SearchSettings,
  deadline: Deadline,
): VerifiedAnswer {
  const widest = widestFrom(problem, present, settings, deadline);
  if (!widest) return { ...present, isOptimal: false };
  const held = polished(problem, present, widest, settings, deadline);
  const isOptimal = isWithinGap(held.point, held.boundMw, settings.gap) && (held.share === 1 || !deadline.hasPassed);
  return { point: held.point, boundMw: present.boundMw, heldBand: held.share, isOptimal };
}

/**
 * The verified margin over all topologies. A search with no margin gives the bound and a topology, and the better of
 * that and the present one gives tightened limits. A second search under those takes only dispatches that power flow
 * confirms. A descent under fresh limits then finds what those hide. A wider band always counts for more than a lower loss.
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

  // Where no search will end, the descent gets further, and comes first.
  const first = plain.isComplete ? best : descendWithMargin(problem, best, settings, deadline);
  const { held, isComplete } = searchWithMargin(problem, first, known, settings, deadline);
  const mayGain = plain.isComplete && isComplete && !isWithinGap(held.point, boundMw, NOTABLE_MARGIN);
  const { point, share } = mayGain ? descendWithMargin(problem, held, settings, deadline) : held;
  return { point, boundMw, heldBand: share, isOptimal: isComplete && !deadline.hasPassed };
}

/** The search under the limits of `start`. If that holds only part of the band, the whole is then sought from its result. */
function searchWithMargin(
  problem: Problem,
  start: Held,
  others: readonly Held[],
  settings: SearchSettings,
  deadline: Deadline,
): { held: Held; isComplete: boolean } {
  const known = new Set([start, ...others]);
  const search = (share: number, limits: Problem, until: Deadline): { point?: Checked; isComplete: boolean } => {
    const starts = [...known].filter((held) => held.share >= share).map(({ point }) => point);
    const confirm = confirmation(problem, { share, limits }, settings.redispatch, until);
    return searchTopologies(limits, starts, { ...settings, confirm }, until);
  };
  const { point = start.point, isComplete } = search(
    start.share,
    start.limits,
    start.share === 1 ? deadline : deadline.portion(TIME_SHARE.partBand),
  );
  if (start.share === 1) return { held: { ...start, point }, isComplete };

  const part = point === start.point ? start : holdWidest(problem, { ...start, point }, settings.redispatch, deadline);
  known.add(part);
  const band = bandAround(problem, part.point, 1, deadline);
  if (!band) return { held: part, isComplete };
  const limits = tightened(problem, part.point, band);
  const whole = search(1, limits, deadline);
  return whole.point
    ? { held: { ...part, point: whole.point, share: 1, limits }, isComplete: whole.isComplete }
    : { held: part, isComplete };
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
