// The order of secure dispatches: among the iterates of a search, from cycle to cycle, and among topologies.
import type { Checked } from '../dispatch/problem.ts';
import type { Assessment, ViolatedState } from './assessment.ts';
import { TUNING } from './tuning.ts';

/** The most important figure comes first. */
export interface Rank {
  insecureCount: number;
  /** Summed over the insecure contingencies. */
  excess: number;
  /** The share of the disturbance margin that the intact grid holds, and that every secure contingency holds too. */
  heldBand: number;
  secureBand: number;
  costMw: number;
}

/** A lower cost counts only if it is lower by the share `gap`. */
export function isBetter(one: Rank, other: Rank, gap: number): boolean {
  if (one.insecureCount !== other.insecureCount) return one.insecureCount < other.insecureCount;
  if (Math.abs(one.excess - other.excess) > TUNING.tie.excess) return one.excess < other.excess;
  for (const margin of ['heldBand', 'secureBand'] as const) {
    if (Math.abs(one[margin] - other[margin]) > TUNING.tie.margin) return one[margin] > other[margin];
  }
  return one.costMw * (1 + gap) < other.costMw;
}

export function isFullySecure({ insecureCount, secureBand }: Rank): boolean {
  return insecureCount === 0 && secureBand === 1;
}

/** A collapse counts as an excess of 1. */
export function insecurityOf({ contingencies, secure, violated }: Assessment): Pick<Rank, 'insecureCount' | 'excess'> {
  const insecureCount = contingencies.length - secure.length;
  return { insecureCount, excess: totalExcess(violated) + insecureCount - violated.length };
}

/** The best iterate of one search. */
export class Incumbent {
  best: { iterate: Assessment; point: Checked; rank: Rank } | undefined;

  /** Accepts an iterate that is no worse. True if the search is making progress. */
  offer(iterate: Assessment, corners: readonly ViolatedState[] | undefined): boolean {
    const { best } = this;
    const { checked: point, violated, network } = iterate;
    if (!point) return !best;
    const penalty = TUNING.penalty.relaxed * totalExcess([...violated, ...(corners ?? [])]);
    // Measuring a margin is too slow for every iterate, so it counts as full, none, or less if it was not screened.
    const rank: Rank = {
      ...insecurityOf(iterate),
      heldBand: corners ? Number(corners.every(({ outage }) => outage)) : -1,
      secureBand: Number(corners?.length === 0),
      costMw: point.objectiveMw + penalty * network.baseMw,
    };
    // The penalty already weighs the excess, which counts by itself only against a change of the secure margin.
    const rival = best?.rank.secureBand === rank.secureBand ? { ...best.rank, excess: rank.excess } : best?.rank;
    if (!rival || !isBetter(rival, rank, 0)) this.best = { iterate, point, rank };
    return !rival || isBetter(rank, rival, TUNING.minImprovement);
  }
}

function totalExcess(states: readonly ViolatedState[]): number {
  return states.reduce((sum, { excess }) => sum + excess, 0);
}
