import {
  type ByMeter,
  byMeter,
  fullScales,
  METER_LISTS,
  type MeterList,
} from '../../solver/analysis/estimation/meters.ts';
import type { Flow } from '../../solver/analysis/power-flow/result.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { normal } from '../../solver/numerics/random.ts';
import type { Imperfections } from '../protocol/imperfections.ts';
import { drawn, streamOf } from './as-built.ts';

/** The plant at one instant. */
export interface Instant {
  timeMs: number;
  grid: DcLayer;
  flow: Flow;
}

const TRUTH: Record<MeterList, (instant: Instant, index: number) => number> = {
  busPu: ({ flow }, index) => flow.buses[index].vPu,
  converterMw: ({ flow }, index) => flow.converters[index].pDcMw,
  loadMw: ({ grid }, index) => grid.loads[index].pMw,
  lineMw: ({ flow }, index) => flow.lines[index].fromMw,
};

/** At a size of 1: the most gain error, as a share of the reading; the most offset and the noise, of full scale. */
const VOLTAGE_ERRORS = { gain: 0.0015, offset: 0.0005, noise: 0.0002 };
const POWER_ERRORS = { gain: 0.004, offset: 0.001, noise: 0.001 };
/** Noise takes a new value this often, however often it is read. */
const SAMPLE_MS = 50;

/** The plant's analogue instruments, with their errors, noise, age and failures. */
export class Instruments {
  imperfections: Imperfections;
  readonly #seed: number;
  readonly #fullScales: ByMeter<number>;
  /** Of each instrument, as shares of the imperfections. */
  readonly #drawn: ByMeter<{ gain: number; offset: number; age: number }>;
  /** What a failed instrument shows, whatever it measures. */
  readonly #held = new Map<string, number>();
  readonly #scales = new Map<string, number>();
  /** As far back as a reading can be old. A step shows as two instants of one time. */
  readonly #past: Instant[] = [];

  constructor(grid: DcLayer, imperfections: Imperfections, seed: number) {
    this.imperfections = imperfections;
    this.#seed = seed;
    this.#fullScales = fullScales(grid);
    this.#drawn = byMeter(grid, (list, index) => {
      const of = (what: 'gain' | 'offset' | 'age'): number => drawn(seed, what, METER_LISTS.indexOf(list), index);
      return { gain: of('gain'), offset: of('offset'), age: Math.abs(of('age')) };
    });
  }

  remember(...instants: Instant[]): void {
    const past = this.#past;
    past.push(...instants);
    const oldestMs = past[past.length - 1].timeMs - 1000 * this.imperfections.skew;
    while (past.length > 1 && past[1].timeMs <= oldestMs) past.shift();
  }

  /** `undefined` mends it. */
  hold(list: MeterList, index: number, reading: number | undefined): void {
    if (reading === undefined) this.#held.delete(`${list} ${index}`);
    else this.#held.set(`${list} ${index}`, reading);
  }

  misscale(list: MeterList, index: number, factor: number): void {
    this.#scales.set(`${list} ${index}`, factor);
  }

  /** `recent` are the instants since the last one remembered, ending with the present. */
  read(list: MeterList, index: number, recent: readonly Instant[]): number {
    const held = this.#held.get(`${list} ${index}`);
    if (held !== undefined) return held;
    const { meterError, meterNoise, skew } = this.imperfections;
    const { gain, offset, age } = this.#drawn[list][index];
    const now = recent[recent.length - 1];
    const truthAt = (instant: Instant): number => TRUTH[list](instant, index);
    const truth =
      skew > 0 ? between([...this.#past, ...recent], now.timeMs - 1000 * skew * age, truthAt) : truthAt(now);

    const errors = list === 'busPu' ? VOLTAGE_ERRORS : POWER_ERRORS;
    const fullScale = this.#fullScales[list][index];
    let reading = truth + meterError * (errors.gain * gain * truth + errors.offset * offset * fullScale);
    if (meterNoise > 0) {
      const stream = streamOf(
        this.#seed,
        'noise',
        METER_LISTS.indexOf(list),
        index,
        Math.floor(now.timeMs / SAMPLE_MS),
      );
      reading += meterNoise * errors.noise * fullScale * normal(stream);
    }
    return reading * (this.#scales.get(`${list} ${index}`) ?? 1);
  }
}

/** On the straight line between the two instants around a time. */
function between(instants: readonly Instant[], timeMs: number, valueAt: (instant: Instant) => number): number {
  const later = instants.findIndex((instant) => instant.timeMs > timeMs);
  if (later <= 0) return valueAt(instants[later === 0 ? 0 : instants.length - 1]);
  const [before, after] = [instants[later - 1], instants[later]];
  const share = (timeMs - before.timeMs) / (after.timeMs - before.timeMs);
  return valueAt(before) + share * (valueAt(after) - valueAt(before));
}
