import { topologyOf } from '../../grid/topology.ts';
import { heldAt } from '../../network/network.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { type Answer, isWithinGap } from '../dispatch.ts';
import type { Standing } from '../in-force.ts';
import type { Problem } from '../problem.ts';
import type { SearchSettings } from '../search/search.ts';
import { bandAround, confirmingBand, type Held, hold, holdUnder, tightened } from './tighten.ts';
import type { VerifiedAnswer } from './verify.ts';
import { holdWidest, STEPS } from './widest.ts';

/** With a dispatch that holds, a better one gets so many rounds of tightening. */
const ROUNDS_TO_IMPROVE = 1;
const BINDING_PU = 1e-5;

/**
 * The verified margin from where the dispatch in force has led, which is `standing`. Its swings are nearly those of the
 * next, so one or two solves do. Undefined if its share of the band cannot be held that way.
 */
export function verifyOnward(
  problem: Problem,
  present: Answer,
  standing: Standing,
  share: number,
  settings: SearchSettings,
  deadline: Deadline,
): VerifiedAnswer | undefined {
  const { redispatch, gap } = settings;
  // Even when time is up, since whatever else is found then holds less.
  const band = bandAround(problem, standing.point, share, new Deadline(Infinity));
  if (!band) return undefined;
  const limits = tightened(problem, standing.point, band);
  const kept = !band.envelope.isBroken &&
    standing.kept && { point: standing.kept, share, limits, boundMw: present.boundMw };
  let held = kept
    ? improved(problem, kept, settings, deadline)
    : holdUnder(problem, limits, topologyOf(standing.point), share, redispatch, deadline);
  if (!held) return undefined;
  if (share < 1 && hold(problem, held, share + 1 / STEPS, redispatch, deadline, { mostRounds: ROUNDS_TO_IMPROVE })) {
    held = holdWidest(problem, held, redispatch, deadline);
  }
  const { point, boundMw } = held;
  return { point, boundMw: present.boundMw, heldBand: held.share, isOptimal: isWithinGap(point, boundMw, gap) };
}

/**
 * The last round of tightening may have left more room than the final swings need. Taking that up at once leaves the next
 * cycle nothing to change.
 */
export function polished(
  problem: Problem,
  present: Answer,
  held: Held,
  settings: SearchSettings,
  deadline: Deadline,
): Held {
  const band = confirmingBand(held);
  if (!band || held.limits === problem) return held;
  const limits = tightened(problem, held.point, band);
  const gainMw = (held.point.objectiveMw - present.boundMw) * spareShare(problem, held, limits);
  const better =
    gainMw > settings.gap * held.point.objectiveMw ? improved(problem, { ...held, limits }, settings, deadline) : held;
  return better.point === held.point ? held : better;
}

/** `kept`, unless its limits give a dispatch that holds and is better by more than the gap. */
function improved(problem: Problem, kept: Held, { redispatch, gap }: SearchSettings, deadline: Deadline): Held {
  const { limits, share } = kept;
  const { point, boundMw } = redispatch(heldAt(limits, topologyOf(kept.point)), deadline);
  if (!point) return kept;
  const rounds = { mostRounds: ROUNDS_TO_IMPROVE, cutoffMw: kept.point.objectiveMw };
  const next = isWithinGap(kept.point, point.objectiveMw, gap)
    ? undefined
    : hold(problem, { point, limits, boundMw }, share, redispatch, deadline, rounds);
  return next ?? { ...kept, boundMw };
}

/** At the limits on which a dispatch sits: the largest share of their tightening that `fresh` would give back. */
function spareShare({ nodes, branches, baseMw }: Problem, { point, limits }: Held, fresh: Problem): number {
  const spare = (value: number, untightened: number, was: number, now: number): number =>
    was < untightened && value > was - BINDING_PU ? (now - was) / (untightened - was) : 0;
  const ofNodes = limits.nodes.flatMap(({ vMin, vMax }, at) => [
    spare(point.buses[at].vPu, nodes[at].vMax, vMax, fresh.nodes[at].vMax),
    spare(-point.buses[at].vPu, -nodes[at].vMin, -vMin, -fresh.nodes[at].vMin),
  ]);
  const ofBranches = limits.branches.flatMap(({ forward, backward }, at) => [
    spare(point.lines[at].fromMw / baseMw, branches[at].forward, forward, fresh.branches[at].forward),
    spare(point.lines[at].toMw / baseMw, branches[at].backward, backward, fresh.branches[at].backward),
  ]);
  return Math.max(0, ...ofNodes, ...ofBranches);
}
