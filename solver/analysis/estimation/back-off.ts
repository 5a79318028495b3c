import type { DcLayer } from '../../case/forms.ts';
import { topologyOf, withTopology } from '../../case/topology.ts';
import { type BackOff, MOST_BACK_OFF_SHARE } from '../../model/elements/limit.ts';
import { nominalLimitsMw } from '../../model/elements/line.ts';
import { GRID_LIMITS } from '../../model/grid-limits.ts';
import { droopFlow } from '../power-flow/droop-flow.ts';
import type { Flow } from '../power-flow/result.ts';
import type { Assessment } from './estimator.ts';
import { EXPECTED, UNSTATED_DEAD_BAND_PU } from './plant-model.ts';
import { median } from './scan.ts';
import { type PlantState, setPointsAt } from './state-estimate.ts';

type Limited = 'lineMw' | 'busPu';

/** Of the estimate's deviation. A voltage limit has no short-term rating behind it, so it gets more. */
const DEVIATIONS = { lineMw: 2, busPu: 3 };
/**
 * A flow's deviation rises while the plant moves, and counts for this share less each cycle after. If it counted for
 * nothing at once, the dispatch would move back, and so keep the plant moving.
 */
const DEVIATION_FADING = 0.15;
/** Of the median error of a flow that remains after the offsets are corrected, over so many cycles. */
const REMAINING = { times: 2.5, cycles: 8 };
/**
 * Of the peak error of a voltage, which fades by this share a cycle. A voltage rests at one edge of a dead band for
 * long and then crosses to the other, so the peak starts at that width.
 */
const PEAK = { times: 1.25, fading: 0.005, startPu: 2 * UNSTATED_DEAD_BAND_PU };
/**
 * Of the median change of the drift from cycle to cycle, which makes it about 2.5 deviations of the drift itself. A
 * median of few cycles may be far too low, so it counts for as many more again as `fewCycles` is to their number.
 */
const FLUCTUATION = { times: 2.2, cycles: 24, fewCycles: 4 };
/** Loads do not fluctuate if, in this share of the cycles, the drift or its change was below this share of the ratings. */
const CALM = { cycleShare: 0.25, ratingShare: 2e-4 };
/** Of a rating, or of a voltage band: a smaller back-off is none. */
const LEAST_SHARE = 5e-4;

/**
 * Measures the plant's tracking error. A step or a steady ramp of load is no fluctuation, and costs
 * nothing by itself.
 */
export class TrackingError {
  #errorsMw: number[][] = [];
  #peaksPu: number[] | undefined;
  #uncertaintiesMw: number[] = [];
  #driftChangesMw: number[][] = [];
  #wasCalm: boolean[] = [];
  #last: { state: PlantState; driftMw?: number[] } | undefined;

  /** `predicted` is where the plant should stand under the set-points that it has had time to follow. */
  noteError({ lineMw, busPu }: PlantState, predicted: Flow): void {
    const errorsMw = lineMw.map((mw, line) => Math.abs(mw - predicted.lines[line].fromMw));
    this.#errorsMw = [...this.#errorsMw, errorsMw].slice(-REMAINING.cycles);
    this.#peaksPu = busPu.map((vPu, bus) =>
      Math.max(
        (1 - PEAK.fading) * (this.#peaksPu?.[bus] ?? PEAK.startPu),
        PEAK.times * Math.abs(vPu - predicted.buses[bus].vPu),
      ),
    );
  }

  /** The plant has been seen to stand exactly where it was told to. */
  clearErrors(): void {
    this.#errorsMw = [];
    this.#peaksPu = undefined;
  }

  /** Once a cycle. The drift is what loads and wind have done to the flows since the last, with set-points held. */
  noteCycle(state: PlantState): void {
    this.#uncertaintiesMw = this.#uncertaintiesMw.map((mw) => (1 - DEVIATION_FADING) * mw);
    const last = this.#last;
    this.#last = { state };
    if (!last) return;
    // Backwards, on the present topology, so that a breaker's move is no drift.
    const { lines, deadBusIds } = droopFlow(withTopology(last.state.grid, topologyOf(state.grid)), setPointsAt(state));
    if (deadBusIds.length > state.busPu.filter((vPu) => vPu === 0).length) return;
    const driftMw = (this.#last.driftMw = lines.map(({ fromMw }, line) => state.lineMw[line] - fromMw));
    const changesMw = last.driftMw?.map((before, line) => Math.abs(driftMw[line] - before));
    if (changesMw) this.#driftChangesMw = [...this.#driftChangesMw, changesMw].slice(-FLUCTUATION.cycles);
    const ratingsMw = nominalLimitsMw(state.grid);
    const isNil = (amountsMw?: number[]): boolean =>
      amountsMw?.every((mw, line) => Math.abs(mw) < CALM.ratingShare * ratingsMw[line]) ?? false;
    this.#wasCalm = [...this.#wasCalm, isNil(driftMw) || isNil(changesMw)].slice(-FLUCTUATION.cycles);
  }

  backOff(grid: DcLayer, { estimate, noiseScale }: Assessment): BackOff {
    const uncertainty = (list: Limited, index: number): number =>
      noiseScale > 0 ? DEVIATIONS[list] * noiseScale * estimate.deviationOf({ list, index }) : 0;
    const bounded = (list: Limited, amount: number, whole: number): number =>
      amount < LEAST_SHARE * whole ? 0 : Math.min(amount, MOST_BACK_OFF_SHARE[list] * whole);
    const ratingsMw = nominalLimitsMw(grid);
    const fluctuationsMw = this.#fluctuationsMw(ratingsMw);
    const uncertaintiesMw = (this.#uncertaintiesMw = ratingsMw.map((_, line) =>
      noiseScale > 0 ? Math.max(uncertainty('lineMw', line), this.#uncertaintiesMw[line] ?? 0) : 0,
    ));
    return {
      lineMw: ratingsMw.map((ratingMw, line) => {
        const remainingMw = REMAINING.times * (median(this.#errorsMw.map((errors) => errors[line])) ?? 0);
        return bounded('lineMw', Math.hypot(uncertaintiesMw[line] + remainingMw, fluctuationsMw[line]), ratingMw);
      }),
      busPu: grid.buses.map(({ vMinPu, vMaxPu }, bus) => {
        const remainingPu = this.#peaksPu?.[bus] ?? Math.min(noiseScale, 1) * PEAK.startPu;
        return bounded('busPu', uncertainty('busPu', bus) + remainingPu, vMaxPu - vMinPu);
      }),
      returnOhmShare: Math.min(noiseScale, 1) * (EXPECTED.resistance.together + EXPECTED.resistance.each),
    };
  }

  /** What each line may gain by the next cycle: by chance, and by going on as it just did. */
  #fluctuationsMw(ratingsMw: readonly number[]): number[] {
    const changes = this.#driftChangesMw;
    const isCalm = this.#wasCalm.filter(Boolean).length >= CALM.cycleShare * this.#wasCalm.length;
    if (isCalm || changes.length === 0) return ratingsMw.map(() => 0);
    const times = FLUCTUATION.times * (1 + FLUCTUATION.fewCycles / changes.length);
    return ratingsMw.map((_, line) => {
      const chanceMw = times * (median(changes.map((change) => change[line])) ?? 0);
      const trendMw = Math.sign(this.#last?.state.lineMw[line] ?? 0) * (this.#last?.driftMw?.[line] ?? 0);
      return Math.max(chanceMw, trendMw + chanceMw / 2);
    });
  }
}

/** The case with its continuous ratings and its voltage limits drawn in. The very same case where nothing is. */
export function backedOff(grid: DcLayer, backOff: BackOff): DcLayer {
  if (![...backOff.lineMw, ...backOff.busPu].some((amount) => amount > 0)) return grid;
  return GRID_LIMITS.reduce((tight, limit) => ({ ...tight, ...limit.backedOff(tight, backOff) }), grid);
}
