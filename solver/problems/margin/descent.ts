// Tightened limits belong to the topology on which they were found. Under them another topology can look dear and be the best
// there is. This descent keeps its limits fresh.
import { topologyOf } from '../../case/topology.ts';
import { heldAt } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { isWithinGap } from '../dispatch/dispatch.ts';
import type { Problem } from '../dispatch/problem.ts';
import { Rules } from '../switching/decisions.ts';
import { descendFrom, type SearchSettings } from '../switching/search.ts';
import { linesByRelief } from './relief.ts';
import { bandAround, confirmation, confirmingBand, type Held, holdUnder, tightened } from './tighten.ts';
import { holdWidest } from './widest.ts';

/** In each turn, so many of the operations that narrow swings are tried. */
const MOST_RELIEFS = 16;
/** A turn that gains less than this share of the loss is the last. */
const LEAST_GAIN = 5e-4;
/** Of the time left: what the ranking of those operations may take. */
const RANKING_SHARE = 0.5;

/** Never worse than `start`, and its band never narrower. */
export function descendWithMargin(problem: Problem, start: Held, settings: SearchSettings, deadline: Deadline): Held {
  const { redispatch, gap } = settings;
  const rules = new Rules(problem, settings.maxOperations);
  let best = start;
  const take = (held: Held): void => {
    best = holdWidest(problem, held, redispatch, deadline);
  };
  const tryUnderOwnLimits = (closed: readonly boolean[]): void => {
    if (deadline.hasPassed || !rules.allows(closed)) return;
    const guess =
      redispatch(heldAt(best.limits, closed), deadline).point ?? redispatch(heldAt(problem, closed), deadline).point;
    const band = guess && bandAround(problem, guess, best.share, deadline);
    if (!band) return;
    const limits = tightened(problem, guess, band);
    const held = holdUnder(problem, limits, closed, best.share, redispatch, deadline, best.point.objectiveMw);
    if (held && !isWithinGap(best.point, held.point.objectiveMw, gap)) take(held);
  };

  settings.warmStarts.forEach(tryUnderOwnLimits);
  for (let before; !before || !isWithinGap(before, best.point.objectiveMw, LEAST_GAIN);) {
    before = best.point;
    const confirm = confirmation(problem, best, redispatch, deadline);
    const point = descendFrom(best.limits, before, { ...settings, confirm }, deadline);
    if (point !== before) take({ ...best, point });

    const band = confirmingBand(best) ?? bandAround(problem, best.point, best.share, deadline);
    if (!band) break;
    best = { ...best, limits: tightened(problem, best.point, band) };
    for (const line of linesByRelief(band, rules, deadline.portion(RANKING_SHARE)).slice(0, MOST_RELIEFS)) {
      const closed = topologyOf(best.point);
      tryUnderOwnLimits(closed.with(line, !closed[line]));
    }
  }
  return best;
}
