// `present` is the nominal optimum on the present topology. Throughout, a larger margin ranks above a lower loss.
import type { Deadline } from '../../numerics/deadline.ts';
import { isWithinGap, type OpfSolution, type StageResult } from '../dispatch/dispatch.ts';
import type { OpfProblem } from '../dispatch/problem.ts';
import { type SearchOutcome, searchTopologies } from '../switching/search.ts';
import { descendWithMargin } from './descent.ts';
import { marginFromNominal, maximiseMargin } from './maximise.ts';
import { polished } from './polish.ts';
import {
  type MarginContext,
  type RobustDispatch,
  robustSearchSettings,
  tightened,
  worstCaseAround,
} from './tighten.ts';
import { MARGIN_TUNING } from './tuning.ts';

const { timeShare: TIME_SHARE, cost: COST } = MARGIN_TUNING;

export function staticMargin(context: MarginContext, present: OpfSolution, deadline: Deadline): StageResult {
  const largest = marginFromNominal(context, present, deadline);
  if (!largest) return { ...present, isOptimal: false };
  const { point, boundMw, share } = polished(context, largest, present.boundMw, deadline);
  const isOptimal = isWithinGap(point, boundMw, context.gap) && (share === 1 || !deadline.hasPassed);
  return { point, boundMw: present.boundMw, heldBand: share, isOptimal };
}

export function switchingMargin(context: MarginContext, present: OpfSolution, deadline: Deadline): StageResult {
  // 1. Tighten on the present topology.
  const unswitched = marginFromNominal(context, present, deadline.portion(TIME_SHARE.present));

  // 2. Search the nominal problem, for the bound and a second topology to tighten on.
  const isPoorGuide = unswitched && !isWithinGap(unswitched.point, present.boundMw, COST.costly);
  const nominalDeadline = deadline.portion(isPoorGuide ? TIME_SHARE.nominalAsPoorGuide : TIME_SHARE.nominal);
  const nominal = searchTopologies(context.problem, present.point ? [present.point] : [], context, nominalDeadline);
  const { boundMw } = nominal;
  const isTractable = nominal.status === 'complete';
  const isWorthTightening = nominal.point !== present.point && (isTractable || !isPoorGuide);
  const switched = isWorthTightening ? marginFromNominal(context, nominal, deadline, unswitched?.share) : undefined;
  const known = [unswitched, switched].filter((robust) => robust !== undefined);
  const [best] = known.sort((one, other) => other.share - one.share || one.point.objectiveMw - other.point.objectiveMw);
  if (!best) return { boundMw, isOptimal: false };

  // 3. Search under the tightened limits of the better one. Where no search will end, a descent gains more and comes first.
  const start = isTractable ? best : descendWithMargin(context, best, deadline);
  const { robust, status } = searchTightened(context, start, known, deadline);

  // 4. Descend under fresh limits, to topologies that the old ones hide.
  const mayGain = isTractable && status === 'complete' && !isWithinGap(robust.point, boundMw, COST.cheap);
  const { point, share } = mayGain ? descendWithMargin(context, robust, deadline) : robust;
  return { point, boundMw, heldBand: share, isOptimal: status === 'complete' && !deadline.hasPassed };
}

/** The search under the limits of `start`. If that has a partial margin, the whole is then sought from its result. */
function searchTightened(
  context: MarginContext,
  start: RobustDispatch,
  others: readonly RobustDispatch[],
  deadline: Deadline,
): { robust: RobustDispatch; status: SearchOutcome['status'] } {
  const known = new Set([start, ...others]);
  const search = (share: number, limits: OpfProblem, until: Deadline): SearchOutcome => {
    const starts = [...known].filter((robust) => robust.share >= share).map(({ point }) => point);
    return searchTopologies(limits, starts, robustSearchSettings(context, { share, limits }, until), until);
  };
  const firstDeadline = start.share === 1 ? deadline : deadline.portion(TIME_SHARE.partialMargin);
  const { point = start.point, status } = search(start.share, start.limits, firstDeadline);
  if (start.share === 1) return { robust: { ...start, point }, status };

  const partial = point === start.point ? start : maximiseMargin(context, { ...start, point }, deadline);
  known.add(partial);
  const worstCase = worstCaseAround(context.problem, partial.point, 1, deadline);
  if (!worstCase) return { robust: partial, status };
  const limits = tightened(context.problem, partial.point, worstCase);
  const whole = search(1, limits, deadline);
  return whole.point
    ? { robust: { ...partial, point: whole.point, share: 1, limits }, status: whole.status }
    : { robust: partial, status };
}
