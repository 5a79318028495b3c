// Tightened limits belong to the topology on which they were found, and can make the best topology look expensive. This
// descent tightens them afresh at each turn.
import { topologyOf } from '../../case/topology.ts';
import { heldAt } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { isWithinGap } from '../dispatch/dispatch.ts';
import { SwitchingRules } from '../switching/decisions.ts';
import { descendFrom } from '../switching/search.ts';
import { maximiseMargin } from './maximise.ts';
import { linesBySwingReduction } from './swing-reduction.ts';
import {
  knownWorstCase,
  type MarginContext,
  type RobustDispatch,
  robustSearchSettings,
  robustUnder,
  tightened,
  worstCaseAround,
} from './tighten.ts';
import { MARGIN_TUNING } from './tuning.ts';

/** Never more expensive than `start`, and never with a smaller margin. */
export function descendWithMargin(context: MarginContext, start: RobustDispatch, deadline: Deadline): RobustDispatch {
  const { problem, redispatch, gap } = context;
  const { descent, timeShare } = MARGIN_TUNING;
  const rules = new SwitchingRules(problem, context);
  let best = start;
  const tryUnderOwnLimits = (closed: readonly boolean[]): void => {
    if (deadline.hasPassed || !rules.allows(closed)) return;
    const guess =
      redispatch(heldAt(best.limits, closed), deadline).point ?? redispatch(heldAt(problem, closed), deadline).point;
    const worstCase = guess && worstCaseAround(problem, guess, best.share, deadline);
    if (!worstCase) return;
    const limits = tightened(problem, guess, worstCase);
    const robust = robustUnder(context, limits, closed, best.share, deadline, best.point.objectiveMw);
    if (robust && !isWithinGap(best.point, robust.point.objectiveMw, gap))
      best = maximiseMargin(context, robust, deadline);
  };

  context.warmStarts.forEach(tryUnderOwnLimits);
  for (let before; !before || !isWithinGap(before, best.point.objectiveMw, descent.leastGain);) {
    before = best.point;
    const point = descendFrom(best.limits, before, robustSearchSettings(context, best, deadline), deadline);
    if (point !== before) best = maximiseMargin(context, { ...best, point }, deadline);

    const worstCase = knownWorstCase(best) ?? worstCaseAround(problem, best.point, best.share, deadline);
    if (!worstCase) break;
    best = { ...best, limits: tightened(problem, best.point, worstCase) };
    const lines = linesBySwingReduction(worstCase, rules, deadline.portion(timeShare.ranking));
    for (const line of lines.slice(0, descent.operations)) {
      const closed = topologyOf(best.point);
      tryUnderOwnLimits(closed.with(line, !closed[line]));
    }
  }
  return best;
}
