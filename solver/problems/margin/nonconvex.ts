import { heldAt } from '../../model/network.ts';
import { Deadline } from '../../numerics/deadline.ts';
import type { StageResult } from '../dispatch/dispatch.ts';
import type { Checked } from '../dispatch/problem.ts';
import { SwitchingRules } from '../switching/decisions.ts';
import { descend, type TopologyObjective } from '../switching/descent.ts';
import { maximiseMargin } from './maximise.ts';
import type { MarginContext, RobustDispatch } from './tighten.ts';
import { MARGIN_TUNING } from './tuning.ts';

/** Where there is no convex relaxation: a descent from the present topology, to a local optimum. */
export function searchNonconvex(
  context: MarginContext,
  present: Checked | undefined,
  needsMargin: boolean,
  deadline: Deadline,
): StageResult {
  const { problem, redispatch, gap, warmStarts } = context;
  const withMargin = (point: Checked | undefined): RobustDispatch | undefined => {
    if (!point) return undefined;
    const until = point === present && deadline.hasPassed ? new Deadline(MARGIN_TUNING.lateCheckMs) : deadline;
    return maximiseMargin(context, { point, share: needsMargin ? 0 : 1, limits: problem, boundMw: 0 }, until);
  };
  // The objective includes the cost of AC congestion, so the gap is taken of the losses alone.
  const isCheaper = (one: Checked, other: Checked): boolean =>
    one.objectiveMw + gap * Math.abs(other.lossMw) < other.objectiveMw;
  const objective: TopologyObjective<RobustDispatch> = {
    evaluate(closed, _, best) {
      const { point } = redispatch(heldAt(problem, closed), deadline);
      return point && best?.share === 1 && !isCheaper(point, best.point) ? undefined : withMargin(point);
    },
    isBetter: (one, other) =>
      one.share > other.share || (one.share === other.share && isCheaper(one.point, other.point)),
  };
  const rules = new SwitchingRules(problem, context);
  const best = descend(problem, rules, withMargin(present), warmStarts, objective, deadline);
  return { point: best?.point, boundMw: 0, isOptimal: false, ...(needsMargin && best && { heldBand: best.share }) };
}
