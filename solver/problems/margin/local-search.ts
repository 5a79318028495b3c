import { heldAt } from '../../model/network.ts';
import { Deadline } from '../../numerics/deadline.ts';
import type { Checked, Problem } from '../dispatch/problem.ts';
import { Rules } from '../switching/decisions.ts';
import { descend, type Judge } from '../switching/descent.ts';
import type { SearchSettings } from '../switching/search.ts';
import type { Held, VerifiedAnswer } from './tighten.ts';
import { holdWidest } from './widest.ts';

/** Line switching where there is no relaxation, by a descent from the present topology. It finds a local optimum. */
export function searchLocally(
  problem: Problem,
  present: Checked | undefined,
  { redispatch, gap, maxOperations, warmStarts }: SearchSettings,
  holdsBand: boolean,
  deadline: Deadline,
): VerifiedAnswer {
  const withMargin = (point: Checked | undefined): Held | undefined => {
    const start = point && { point, share: holdsBand ? 0 : 1, limits: problem, boundMw: 0 };
    // Most bands hold as they stand, which is worth checking even when time is up.
    return (
      start &&
      holdWidest(
        problem,
        start,
        redispatch,
        point === present && deadline.hasPassed ? new Deadline(LAST_CHECK_MS) : deadline,
      )
    );
  };
  // The objective holds the cost of AC congestion too, so the gap is taken of the losses alone.
  const isCheaper = (one: Checked, other: Checked): boolean =>
    one.objectiveMw + gap * Math.abs(other.lossMw) < other.objectiveMw;
  const judge: Judge<Held> = {
    evaluate(closed, _, best) {
      const { point } = redispatch(heldAt(problem, closed), deadline);
      return point && best?.share === 1 && !isCheaper(point, best.point) ? undefined : withMargin(point);
    },
    isBetter: (one, other) =>
      one.share > other.share || (one.share === other.share && isCheaper(one.point, other.point)),
  };
  const best = descend(problem, new Rules(problem, maxOperations), withMargin(present), warmStarts, judge, deadline);
  return { point: best?.point, boundMw: 0, isOptimal: false, ...(holdsBand && best && { heldBand: best.share }) };
}

const LAST_CHECK_MS = 500;
