import type { Deadline } from '../../numerics/deadline.ts';
import { type Answer, isWithinGap } from '../dispatch.ts';
import type { Problem } from '../problem.ts';
import type { Checked } from '../recover.ts';
import { type SearchSettings, searchTopologies } from '../search/search.ts';
import { cornersAround, type Held, hold, holdWidest, tightened } from './tighten.ts';

/** `boundMw` refers to the problem with no margin, and `isOptimal` to the tightened limits. */
export interface VerifiedAnswer extends Answer {
  heldBand?: number;
  isOptimal: boolean;
}

/** Shares of the time that remains, for work that other work follows. */
const TIME_SHARE = { present: 0.7, plain: 0.5, plainAsPoorGuide: 0.15, partBand: 0.7 };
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
    plain.point === present.point ? undefined : widestFrom(problem, plain, settings, deadline, unswitched?.share);
  const known = [unswitched, switched].filter((held) => held !== undefined);
  const [best] = known.sort((one, other) => other.share - one.share || one.point.objectiveMw - other.point.objectiveMw);
  const { boundMw } = plain;
  if (!best) return { boundMw, isOptimal: false };

  const searchHolding = (share: number, limits: Problem, until: Deadline): VerifiedAnswer => {
    const starts = known.filter((held) => held.share >= share).map(({ point }) => point);
    const confirm = (point: Checked): Checked | undefined =>
      hold(problem, { point, limits, boundMw }, share, settings.redispatch, until)?.point;
    const { point, isComplete } = searchTopologies(limits, starts, { ...settings, confirm }, until);
    return { point, boundMw, heldBand: share, isOptimal: isComplete };
  };
  if (best.share === 1) return searchHolding(1, best.limits, deadline);

  const part = searchHolding(best.share, best.limits, deadline.portion(TIME_SHARE.partBand));
  const point = part.point ?? best.point;
  const widest = point === best.point ? best : holdWidest(problem, { ...best, point }, settings.redispatch, deadline);
  known.push(widest);
  const corners = cornersAround(problem, widest.point, 1, deadline);
  const whole = corners && searchHolding(1, tightened(problem, widest.point, corners), deadline);
  if (whole?.point) return whole;
  return { point: widest.point, boundMw, heldBand: widest.share, isOptimal: part.isOptimal && !deadline.hasPassed };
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
