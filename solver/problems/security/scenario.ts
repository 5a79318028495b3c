import type { Settled } from '../../analysis/power-flow/droop-flow.ts';
import { excessOf, gaugesOf } from '../../model/gauges.ts';
import { type Cut, cutsAt, excessBy } from './cuts.ts';
import type { GridState, Screening } from './screening.ts';

/** States are held this far inside their limits, in `excessUnit`, for the solver's own accuracy. */
export const PAD = 1e-5;
/** In each round, so many more gauges are watched, of those this near to their limit. */
const NEWLY_WATCHED = { count: 2, near: 0.02 };
/** A watched gauge that is further off than this is left out for the round, unless it has lately held the dispatch back. */
const FAR = 0.2;
/** A cut holds the dispatch back if it is this near, and is kept for so many long steps afterwards. */
const HOLDING = { near: 1e-3, steps: 4 };
/** An old cut that comes this near to the truth says no more than the new one. */
const SAME_EXCESS = 1e-6;
/** The power flow bears the cuts out if they missed by less than this, and this share of the excess. */
const BORNE_OUT = { least: 1e-4, share: 0.02 };

/** A state whose limits some dispatch has been found to break, as the program knows it. */
export class Scenario {
  readonly state: GridState;
  /** It cannot be kept along with the others, so an outage's excess is only lessened, and a corner is dropped. */
  isGivenUp = false;
  /** By the last step's program: how far past its limits it had to go, and how many steps running have left it an excess. */
  excess = -Infinity;
  failures = 0;
  readonly #watched = new Set<number>();
  /** Each with the long steps for which it is still kept. */
  #cuts = new Map<Cut, number>();
  #seen: { screening: Screening; settled: Settled; excesses: Float64Array; isCut: boolean } | undefined;

  constructor({ outage, corner }: GridState) {
    this.state = { outage, corner };
  }

  get binds(): boolean {
    return this.excess > -2 * PAD;
  }

  /** Whether the last step's excess was far from what the power flow then found. */
  wasMisjudged(screening: Screening): boolean {
    const found = this.#see(screening).excesses.reduce((one, other) => Math.max(one, other));
    return Math.abs(found - this.excess) > BORNE_OUT.least + BORNE_OUT.share * Math.abs(found);
  }

  /**
   * The tangents at this dispatch, and those of earlier ones that still lie below the truth. Where a converter saturates a
   * gauge has a corner, and without a tangent from either side the steps would jump to and fro across it.
   */
  cutsAt(screening: Screening): Cut[] {
    const seen = this.#see(screening);
    if (!seen.isCut) {
      const kept = [...this.#cuts].filter(
        ([cut]) => excessBy(cut, (lever) => screening.positionOf(lever)) < seen.excesses[cut.gauge] - SAME_EXCESS,
      );
      const fresh = cutsAt(seen.settled, this.#gaugesToCut(seen.excesses), screening.dispatchesTransfers);
      this.#cuts = new Map([...kept, ...fresh.map((cut): [Cut, number] => [cut, 1])]);
      seen.isCut = true;
    }
    return [...this.#cuts.keys()];
  }

  /** Notes what a step left of each cut's excess. */
  take(excesses: readonly number[], isLong: boolean): void {
    this.excess = Math.max(...excesses);
    this.failures = this.excess > 0 ? this.failures + 1 : 0;
    [...this.#cuts].forEach(([cut, steps], at) => {
      const left = excesses[at] > Math.max(this.excess, 0) - HOLDING.near ? HOLDING.steps : steps - Number(isLong);
      if (left > 0) this.#cuts.set(cut, left);
      else this.#cuts.delete(cut);
    });
  }

  #gaugesToCut(excesses: Float64Array): number[] {
    const level = this.isGivenUp ? excesses.reduce((one, other) => Math.max(one, other), 0) : 0;
    const near = [...excesses.keys()]
      .filter((gauge) => excesses[gauge] > level - NEWLY_WATCHED.near && !this.#watched.has(gauge))
      .sort((one, other) => excesses[other] - excesses[one]);
    for (const gauge of near.slice(0, NEWLY_WATCHED.count)) this.#watched.add(gauge);
    const holding = new Set([...this.#cuts].flatMap(([{ gauge }, steps]) => (steps > 1 ? [gauge] : [])));
    return [...this.#watched].filter((gauge) => excesses[gauge] > (holding.has(gauge) ? -Infinity : level - FAR));
  }

  #see(screening: Screening): { settled: Settled; excesses: Float64Array; isCut: boolean } {
    if (this.#seen?.screening !== screening) {
      const settled = screening.stateOf(this.state);
      const gauges = gaugesOf(settled.network, settled.v);
      const excesses = gauges.values.map((_, gauge) => excessOf(gauges, gauge));
      this.#seen = { screening, settled, excesses, isCut: false };
    }
    return this.#seen;
  }
}
