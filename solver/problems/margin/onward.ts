import { topologyOf } from '../../case/topology.ts';
import { heldAt } from '../../model/network.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { type Answer, isWithinGap, type Redispatch } from '../dispatch/dispatch.ts';
import type { Standing } from '../dispatch/in-force.ts';
import type { Problem } from '../dispatch/problem.ts';
import type { SearchSettings } from '../switching/search.ts';
import { bandAround, confirmingBand, type Held, hold, holdUnder, tightened, type VerifiedAnswer } from './tighten.ts';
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
  const boundMw = standing.kept ? boundBesideKept(present) : present.boundMw;
  const kept = !band.envelope.isBroken && standing.kept && { point: standing.kept, share, limits, boundMw };
  const atShare = kept
    ? improved(problem, kept, settings, deadline)
    : holdUnder(problem, limits, topologyOf(standing.point), share, redispatch, deadline);
  if (!atShare) return undefined;
  const { held, isWidest } = widened(problem, atShare, redispatch, deadline);
  // A bound under limits that were tightened for another dispatch's swings says too little of this one.
  const isOptimal =
    isWidest && isWithinGap(held.point, held.boundMw, gap) && !looserLimits(problem, boundMw, held, gap);
  return { point: held.point, boundMw, heldBand: held.share, isOptimal };
}

/** A kept dispatch may use the certificate's tolerance where the relaxation is infeasible. Nothing then bounds it. */
export function boundBesideKept({ boundMw }: Answer): number {
  return boundMw === Infinity ? 0 : boundMw;
}

/**
 * A wider band counts for more than a lower loss, so one step more is tried. `isWidest` needs that step to be infeasible, or
 * the search for the widest band to end in time: running out of rounds or of time rules nothing out.
 */
function widened(
  problem: Problem,
  held: Held,
  redispatch: Redispatch,
  deadline: Deadline,
): { held: Held; isWidest: boolean } {
  if (held.share === 1) return { held, isWidest: true };
  let isInfeasible = false;
  const watched: Redispatch = (limits, until) => {
    const answer = redispatch(limits, until);
    isInfeasible = answer.boundMw === Infinity;
    return answer;
  };
  const wider = hold(problem, held, held.share + 1 / STEPS, watched, deadline, { mostRounds: ROUNDS_TO_IMPROVE });
  if (!wider) return { held, isWidest: isInfeasible };
  const widest = holdWidest(problem, wider, redispatch, deadline);
  return { held: widest, isWidest: widest.share === 1 || !deadline.hasPassed };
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
  const limits = looserLimits(problem, present.boundMw, held, settings.gap);
  const better = limits ? improved(problem, { ...held, limits }, settings, deadline) : held;
  return better.point === held.point ? held : better;
}

/** The limits for a dispatch's own swings, if they may gain more than the gap. `plainBoundMw` is the bound with no margin. */
function looserLimits(problem: Problem, plainBoundMw: number, held: Held, gap: number): Problem | undefined {
  const band = confirmingBand(held);
  if (!band || held.limits === problem) return undefined;
  const limits = tightened(problem, held.point, band);
  const gainMw = (held.point.objectiveMw - plainBoundMw) * spareShare(problem, held, limits);
  return gainMw > gap * held.point.objectiveMw ? limits : undefined;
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
