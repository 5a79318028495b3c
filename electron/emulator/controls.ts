import type { SetPoint } from '../../solver/case/operating-point.ts';
import type { Imperfections } from '../protocol/imperfections.ts';
import { drawn } from './as-built.ts';

/** After this many of the longest time constant, a set-point has arrived. */
const TIME_CONSTANTS = 12;
/** While set-points are on their way, the meter takes this many steps in the longest time constant. */
const STEPS_PER_TIME_CONSTANT = 4;

/** The converters' controls: they latch set-points at once, follow them with a lag, and trust their own sensors. */
export class Controls {
  imperfections: Imperfections;
  /** Of each converter, as shares of the imperfections. */
  readonly #drawn: { offset: number; lag: number }[];
  #latched: readonly SetPoint[];
  /** Where the references stood when the last set-points came. */
  #start: readonly SetPoint[];
  #latchedAtMs = -Infinity;

  constructor(setPoints: readonly SetPoint[], imperfections: Imperfections, seed: number) {
    this.imperfections = imperfections;
    this.#latched = this.#start = setPoints;
    this.#drawn = setPoints.map((_, index) => ({
      offset: drawn(seed, 'sensor', index),
      lag: 0.75 + 0.25 * drawn(seed, 'lag', index),
    }));
  }

  get latched(): readonly SetPoint[] {
    return this.#latched;
  }

  /** By the converter's index. A change of mode is bumpless: it starts from where the converter `stands`. */
  latch(
    setPoints: ReadonlyMap<number, SetPoint>,
    nowMs: number,
    stands: (index: number) => Pick<SetPoint, 'vPu' | 'pDcMw'>,
  ): void {
    this.#start = this.#referencesAt(nowMs).map((reference, index) => {
      const next = setPoints.get(index);
      if (!next || next.control === reference.control || this.imperfections.lag === 0) return reference;
      const { vPu, pDcMw } = stands(index);
      return { ...next, vPu: vPu > 0 ? vPu + this.#offsetPu(index) : next.vPu, pDcMw };
    });
    this.#latched = this.#latched.map((held, index) => setPoints.get(index) ?? held);
    this.#latchedAtMs = nowMs;
  }

  /** What the converters act on, in true volts. */
  actingAt(timeMs: number): SetPoint[] {
    return this.#referencesAt(timeMs).map((each, index) => ({ ...each, vPu: each.vPu - this.#offsetPu(index) }));
  }

  /** The end of the meter's step that starts at `timeMs`; Infinity once the references are at rest. */
  stepEndMs(timeMs: number): number {
    if (this.#isAtRest(timeMs)) return Infinity;
    return timeMs + (1000 * this.imperfections.lag) / STEPS_PER_TIME_CONSTANT;
  }

  #isAtRest(timeMs: number): boolean {
    return timeMs - this.#latchedAtMs >= TIME_CONSTANTS * 1000 * this.imperfections.lag;
  }

  #offsetPu(index: number): number {
    return this.imperfections.sensorOffset * this.#drawn[index].offset;
  }

  #referencesAt(timeMs: number): readonly SetPoint[] {
    if (this.#isAtRest(timeMs)) return this.#latched;
    return this.#latched.map((goal, index) => {
      const left = Math.exp((this.#latchedAtMs - timeMs) / (1000 * this.imperfections.lag * this.#drawn[index].lag));
      const start = this.#start[index];
      return {
        ...goal,
        vPu: goal.vPu + left * (start.vPu - goal.vPu),
        pDcMw: goal.pDcMw + left * (start.pDcMw - goal.pDcMw),
      };
    });
  }
}
