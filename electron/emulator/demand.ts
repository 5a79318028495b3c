import { dependentLoadsOf } from '../../solver/case/ac-areas.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { caseAt, changesAtRow, hasSpans, type Profile } from '../../solver/case/profile.ts';
import { seededRandom } from '../../solver/numerics/random.ts';

/** Noise takes a new value this often and is linear between, and no integration step under change is longer. */
const KNOT_MS = 5000;
/** Its slow part, which makes a load wander where the fast part alone would make it jitter. */
const KNOTS_PER_SWELL = 12;
const SWELL_SHARE = 0.7;

export interface DemandOptions {
  profile?: Profile;
  /** With the AC networks, whose loads the profile moves too. */
  wholeCase?: GridCase;
  /** How far each load wanders, as a share of it. */
  noise?: number;
  seed?: number;
}

/** Loads and available generation as a function of simulated time: profile, injected steps and noise. */
export class Demand {
  /** What the console has had disconnected of each load. */
  readonly shedMw: number[];
  readonly #grid: DcLayer;
  readonly #options: DemandOptions;
  readonly #stepsMw: number[];
  /** The first row of the profile after the time last asked for. */
  #row = 0;

  constructor(grid: DcLayer, options: DemandOptions) {
    this.#grid = grid;
    this.#options = options;
    this.shedMw = grid.loads.map(() => 0);
    this.#stepsMw = grid.loads.map(() => 0);
  }

  step(load: number, stepMw: number): void {
    this.#stepsMw[load] += stepMw;
  }

  /** Within the interval from `fromMs`. A span's values hold to its very end, and step only with the next interval. */
  at(timeMs: number, fromMs = timeMs): Pick<DcLayer, 'loads' | 'generators' | 'dependentLoads'> {
    const { profile, wholeCase, noise } = this.#options;
    const profileMs = profile && hasSpans(profile) ? fromMs : timeMs;
    const { loads, generators } = this.#caseAt(profileMs);
    return {
      generators,
      ...(profile &&
        wholeCase?.acLoads && { dependentLoads: dependentLoadsOf(caseAt(wholeCase, profile, profileMs / 1000)) }),
      loads: loads.map((load, index) => {
        // A step sheds no more than there is.
        const steppedMw = Math.max(load.pMw + this.#stepsMw[index] - this.shedMw[index], Math.min(load.pMw, 0));
        return { ...load, pMw: noise ? steppedMw * (1 + noise * this.#wander(index, timeMs)) : steppedMw };
      }),
    };
  }

  /** What is really off of a load, which is no more than its demand. */
  shedPowerMw(timeMs: number, load: number): number {
    if (this.shedMw[load] === 0) return 0;
    return Math.min(this.shedMw[load], Math.max(this.#caseAt(timeMs).loads[load].pMw + this.#stepsMw[load], 0));
  }

  /** Whether a span with other values starts at this time, the end of the interval last asked for. */
  stepsAt(timeMs: number): boolean {
    const { profile } = this.#options;
    if (!profile || !hasSpans(profile) || this.#row === 0) return false;
    return profile.timeS[this.#row] * 1000 <= timeMs && changesAtRow(profile, this.#row);
  }

  /** The interval that starts at `timeMs`, over which demand is constant or smooth. Times must not go back. */
  intervalFrom(timeMs: number): { endMs: number; isSteady: boolean } {
    const { profile, noise } = this.#options;
    const times = profile?.timeS ?? [];
    while (this.#row < times.length && times[this.#row] * 1000 <= timeMs) this.#row++;
    const row = this.#row;
    const rowMs = row < times.length ? times[row] * 1000 : Infinity;
    const isRamping = profile && !hasSpans(profile) && row > 0 && row < times.length && changesAtRow(profile, row);
    if (!noise && !isRamping) return { endMs: rowMs, isSteady: true };
    return { endMs: Math.min(rowMs, (Math.floor(timeMs / KNOT_MS) + 1) * KNOT_MS), isSteady: false };
  }

  #caseAt(timeMs: number): DcLayer {
    const { profile } = this.#options;
    return profile ? caseAt(this.#grid, profile, timeMs / 1000) : this.#grid;
  }

  /** Within ±1. */
  #wander(load: number, timeMs: number): number {
    const knots = timeMs / KNOT_MS;
    return (
      SWELL_SHARE * this.#between(2 * load, knots / KNOTS_PER_SWELL) +
      (1 - SWELL_SHARE) * this.#between(2 * load + 1, knots)
    );
  }

  #between(series: number, position: number): number {
    const knot = Math.floor(position);
    const scrambled = (value: number): number => seededRandom(value)() * 2 ** 32;
    const start = scrambled(scrambled(this.#options.seed ?? 1) + series);
    const [before, after] = [knot, knot + 1].map((at) => 2 * seededRandom(start + at)() - 1);
    return before + (position - knot) * (after - before);
  }
}
