import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { Trends, TrendSample } from '../../electron/protocol/trends.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { clamp } from '../diagram/layout/geometry.ts';
import type { TimeWindow } from './time-window.ts';

export const NO_TRENDS: Trends = { samples: [], markers: [] };

const VALUES_PER_REQUEST = 60_000;

/** How many samples to ask for: fewer for a larger grid. At most twice as many are ever held. */
export function samplesToAsk({ buses, converters, lines }: GridCase): number {
  return clamp(Math.floor(VALUES_PER_REQUEST / (buses.length + converters.length + 2 * lines.length)), 130, 750);
}

/** The samples of a window, and one to either side so that curves reach its edges. */
export function samplesIn(samples: readonly TrendSample[], { fromMs, toMs }: TimeWindow): TrendSample[] {
  const first = samples.findLastIndex(({ elapsedMs }) => elapsedMs <= fromMs);
  const last = samples.findIndex(({ elapsedMs }) => elapsedMs > toMs);
  return samples.slice(Math.max(0, first), last < 0 ? undefined : last + 1);
}

/** Without what comes after the state on show, which in a replay is its future. */
export function knownAt({ samples, markers }: Trends, { at }: ConsoleState): Trends {
  return {
    samples: samples.filter(({ elapsedMs }) => elapsedMs <= at.elapsedMs),
    markers: markers.filter(({ seq }) => seq <= at.seq),
  };
}

export function nearestSample(samples: readonly TrendSample[], elapsedMs: number): TrendSample | undefined {
  const gap = (sample?: TrendSample): number => Math.abs((sample?.elapsedMs ?? Infinity) - elapsedMs);
  return samples.reduce<TrendSample | undefined>(
    (best, sample) => (gap(sample) <= gap(best) ? sample : best),
    undefined,
  );
}
