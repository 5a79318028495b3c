import { compareInTurn } from '../../analysis/contingency/contingencies.ts';
import type { Checked } from '../dispatch/problem.ts';
import type { Broken, Screening } from './screening.ts';
import { EXCESS_PRICE } from './secure-step.ts';
import { LIKE_EXCESS } from './secured.ts';

/** Less than this share is no gain. */
const LEAST_GAIN = 1e-3;
/** How much of the band fails. */
const BAND = { none: 0, ofOutages: 1, ofIntactGrid: 2, unknown: 3 };

/** The best dispatch among the rounds of one secure search. */
export class BestSoFar {
  found: { screening: Screening; point: Checked; rank: number[] } | undefined;
  /** By the number of outages that are not withstood: the least that their excesses have added up to. */
  readonly #leastExcess = new Map<number, number>();

  /**
   * Keeps a round's dispatch if it is the best: by the outages that are not withstood, then by how much of the band fails,
   * then by cost and excess together. `corners` is undefined if they were not looked at. False if it gains nothing notable.
   */
  offer(screening: Screening, outages: readonly Broken[], corners: readonly Broken[] | undefined): boolean {
    const { checked: point, insecureCount, network } = screening;
    const best = this.found;
    if (!point) return !best;
    const excess = totalOf(outages);
    const leastExcess = Math.min(excess, this.#leastExcess.get(insecureCount) ?? Infinity);
    this.#leastExcess.set(insecureCount, leastExcess);

    // The band of the outages that are withstood earns nothing if the others pay for it with more excess.
    const overpays = excess > leastExcess + LIKE_EXCESS;
    const band = Math.max(failingBand(corners), overpays ? BAND.ofOutages : BAND.none);
    const merit = point.objectiveMw / network.baseMw + EXCESS_PRICE.givenUp * (excess + totalOf(corners ?? []));
    const rank = [insecureCount, band, merit];
    if (!best || compareInTurn(rank, best.rank) <= 0) this.found = { screening, point, rank };
    return !best || compareInTurn(rank.with(2, merit * (1 + LEAST_GAIN)), best.rank) < 0;
  }
}

function failingBand(corners: readonly Broken[] | undefined): number {
  if (!corners) return BAND.unknown;
  if (corners.length === 0) return BAND.none;
  return corners.every(({ outage }) => outage) ? BAND.ofOutages : BAND.ofIntactGrid;
}

function totalOf(states: readonly Broken[]): number {
  return states.reduce((sum, { excess }) => sum + excess, 0);
}
