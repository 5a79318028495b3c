import { ratingMw } from '../../case/grid-size.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { networkOf } from '../../model/compile.ts';
import { stationRange, voltageCapPu } from '../../model/elements/station.ts';
import { converterVoltagesPu } from '../../model/point.ts';
import { measuredConverterPu } from '../../model/measured-state.ts';
import type { Flow } from '../power-flow/result.ts';
import { BOUNDS, UNSTATED_DEAD_BAND_PU, within } from './plant-model.ts';
import type { Holding } from './scan.ts';
import type { PlantState } from './state-estimate.ts';

/** Converters are taken to follow their set-points with time constants up to this. */
export const RESPONSE_S = 2;
/** Deviations: of a sensor's offset at first, of one sight of it, and of its drift in a second. */
const EXPECTED_PU = 0.002;
const OBSERVATION_PU = 0.0003;
const DRIFT_PU = 0.0001;
/** Finer than this is rounding, and a sensor that is right stays exactly so. */
const RESOLUTION_PU = 1e-6;
/** This close to an end of its range, as a share of its rating, a converter may be held there. */
const SATURATED_SHARE = 0.003;

/** The set-points as they act in the plant, in true volts. */
export function asActing(sent: readonly SetPoint[], offsetsPu: readonly number[]): SetPoint[] {
  return shifted(sent, offsetsPu, -1);
}

/** The set-points to send, so that these act. */
export function asSent(acting: readonly SetPoint[], offsetsPu: readonly number[]): SetPoint[] {
  return shifted(acting, offsetsPu, 1);
}

function shifted(setPoints: readonly SetPoint[], offsetsPu: readonly number[], sign: number): SetPoint[] {
  return setPoints.map((each, index) =>
    each.control === 'off' ? each : { ...each, vPu: each.vPu + sign * offsetsPu[index] },
  );
}

/** Where a droop line meets zero power: v + κ·p of (14). */
export function interceptPu({ control, vPu, pDcMw, droopPu }: SetPoint, baseMva: number): number {
  return vPu + (control === 'voltage' ? 0 : (droopPu * pDcMw) / baseMva);
}

/**
 * The set-points that the plant behaves as if it had: those that it was given, moved by what it is `seen` to be off
 * from where they were `predicted` to put it.
 */
export function anchoredAt(seen: PlantState, setPoints: readonly SetPoint[], predicted: Flow): SetPoint[] {
  const { baseMw, stations } = networkOf(seen.grid);
  const running = new Map(stations.map((station) => [station.index, station]));
  const [seenPu, predictedPu] = [measuredConverterPu(seen.grid, seen), converterVoltagesPu(seen.grid, predicted)];
  return setPoints.map((setPoint, index) => {
    const station = running.get(index);
    if (!station || setPoint.control === 'off') return setPoint;
    const { converter } = station;
    const [vPu, expectedPu] = [seenPu[index], predictedPu[index]];
    if (vPu === 0 || expectedPu === 0) return setPoint;

    // Where both stand at the same end of the range, the power says nothing of the droop line.
    const [pDcMw, expectedMw] = [seen.converterMw[index], predicted.converters[index].pDcMw];
    const { low, high } = stationRange(station, baseMw, voltageCapPu(converter, vPu));
    const marginMw = SATURATED_SHARE * ratingMw(converter);
    const isHeld =
      Math.max(pDcMw, expectedMw) < low.pDc * baseMw + marginMw ||
      Math.min(pDcMw, expectedMw) > high.pDc * baseMw - marginMw;
    return {
      ...setPoint,
      vPu: setPoint.vPu + vPu - expectedPu,
      pDcMw: setPoint.pDcMw + (isHeld ? 0 : pDcMw - expectedMw),
    };
  });
}

/**
 * How far each converter holds its voltage from where it is told to: its own sensor's offset, and whatever else acts
 * like one. A scalar Kalman filter for each; since set-points are corrected by it, this is the loop's integral action.
 */
export class SensorOffsets {
  #offsetsPu: number[];
  readonly #variances: number[];
  /** Of the set-points' moves, how much may not have acted yet. */
  #pendingPu = 0;
  #intercepts: number[] | undefined;
  #atS = 0;

  constructor(count: number) {
    this.#offsetsPu = new Array<number>(count).fill(0);
    this.#variances = new Array<number>(count).fill(EXPECTED_PU ** 2);
  }

  get offsetsPu(): readonly number[] {
    return this.#offsetsPu;
  }

  /** Whether the plant has had time to follow its set-points. */
  get hasArrived(): boolean {
    return this.#pendingPu < 2 * OBSERVATION_PU;
  }

  /** How the set-points that the plant has act at this time. Unless it `followsExactly`, a dead band is allowed for. */
  holding(sent: readonly SetPoint[], atS: number, followsExactly: boolean): Holding {
    const unknownPu = followsExactly ? 0 : UNSTATED_DEAD_BAND_PU + 2 * OBSERVATION_PU;
    return {
      setPoints: asActing(sent, this.#offsetsPu),
      tolerancePu: this.#pendingPuAt(atS) + unknownPu + RESOLUTION_PU,
    };
  }

  /** The plant has been seen to stand exactly where it was told to. */
  clear(): void {
    this.#offsetsPu = this.#offsetsPu.map(() => 0);
  }

  /** The plant has taken these. `before` stands in for the last ones where there were none. */
  noteSent(setPoints: readonly SetPoint[], before: readonly SetPoint[], baseMva: number, atS: number): void {
    this.#passTo(atS);
    const intercepts = setPoints.map((each) => interceptPu(each, baseMva));
    const earlier = this.#intercepts ?? before.map((each) => interceptPu(each, baseMva));
    const moves = setPoints.map((each, index) => (regulates(each) ? Math.abs(intercepts[index] - earlier[index]) : 0));
    this.#pendingPu += Math.max(0, ...moves);
    this.#intercepts = intercepts;
  }

  /** `predicted` is where the grid of `seen` would stand under the set-points, with the offsets known so far. */
  update(setPoints: readonly SetPoint[], seen: PlantState, predicted: Flow, atS: number): void {
    this.#passTo(atS);
    const anchored = anchoredAt(seen, setPoints, predicted);
    this.#offsetsPu = this.#offsetsPu.map((offsetPu, index) => {
      const { baseMva } = seen.grid;
      if (anchored[index] === setPoints[index] || !regulates(setPoints[index])) return offsetPu;
      const gain = this.#variances[index] / (this.#variances[index] + OBSERVATION_PU ** 2 + this.#pendingPu ** 2);
      this.#variances[index] *= 1 - gain;
      const movePu = gain * (interceptPu(setPoints[index], baseMva) - interceptPu(anchored[index], baseMva));
      return within(BOUNDS.sensorOffsetPu, RESOLUTION_PU * Math.round((offsetPu + movePu) / RESOLUTION_PU)) || 0;
    });
  }

  #pendingPuAt(atS: number): number {
    return this.#pendingPu * Math.exp((this.#atS - atS) / RESPONSE_S);
  }

  #passTo(atS: number): void {
    const seconds = atS - this.#atS;
    this.#pendingPu = this.#pendingPuAt(atS);
    this.#atS = atS;
    this.#variances.forEach((variance, index) => {
      this.#variances[index] = Math.min(variance + seconds * DRIFT_PU ** 2, EXPECTED_PU ** 2);
    });
  }
}

function regulates({ control }: SetPoint): boolean {
  return control === 'droop' || control === 'voltage';
}
