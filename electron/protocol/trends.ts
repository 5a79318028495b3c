import type { ConsoleEvent, Entry } from './events.ts';
import { measuredLimitsMw, withDerates } from './operating-case.ts';
import type { Stamp } from './records.ts';
import { type ConsoleState, savingMw } from './state.ts';

/** One instant of the trend panels. Lists are in case order; null is a gap. */
export interface TrendSample extends Omit<Stamp, 'seq'> {
  busPu: (number | null)[];
  converterMw: (number | null)[];
  /** 1 closed, 0 open. */
  lineClosed: (number | null)[];
  /** A share of the continuous limit that was in force; null too for a line that has none. */
  lineLoading: (number | null)[];
  lossMw: number | null;
  noSwitchingLossMw: number | null;
  /** In every sample of a session with costs, and in none of another. */
  economics?: Record<(typeof ECONOMIC_SERIES)[number], number | null>;
}

/** In the order in which the journal's rollups hold them. */
export const ECONOMIC_SERIES = ['costPerH', 'noSwitchingCostPerH', 'curtailedMw', 'deviationMw'] as const;

const NO_ECONOMICS = { costPerH: null, noSwitchingCostPerH: null, curtailedMw: null, deviationMw: null };

export interface TrendMarker extends Stamp {
  kind: 'approved' | 'rejected' | 'shed' | 'restored' | 'alarm';
  label: string;
}

export const MARKER_SIGNS: Record<TrendMarker['kind'], string> = {
  approved: '▼',
  rejected: '✕',
  shed: '↓',
  restored: '↑',
  alarm: '!',
};

export interface Trends {
  /** In time order. Where a span holds more than was asked for, each stretch gives its least and greatest values. */
  samples: TrendSample[];
  markers: TrendMarker[];
}

/** The sample of the state just after a snapshot entry. */
export function trendSample(state: ConsoleState): TrendSample | undefined {
  if (!state.reading) return undefined;
  const { snapshot, lossMw } = state.reading;
  const compared = lossMw !== null && state.dispatch?.noSwitchingLossMw !== undefined;
  const limitsMw = measuredLimitsMw(withDerates(state), snapshot.busPu);
  return {
    elapsedMs: state.at.elapsedMs,
    utcMs: state.at.utcMs,
    busPu: snapshot.busPu,
    converterMw: snapshot.converterMw,
    lineClosed: snapshot.breakers.map((breaker) => (breaker === 'closed' ? 1 : breaker === 'open' ? 0 : null)),
    lineLoading: snapshot.lineMw.map((flowMw, line) =>
      flowMw === null || limitsMw[line] === Infinity ? null : Math.abs(flowMw) / limitsMw[line],
    ),
    lossMw,
    noSwitchingLossMw: compared ? lossMw + savingMw(state) : null,
    ...(state.account && { economics: economicsSample(state) }),
  };
}

function economicsSample({ reading, dispatch }: ConsoleState): TrendSample['economics'] {
  if (!reading?.economics) return NO_ECONOMICS;
  const { economics } = reading;
  return {
    ...economics,
    noSwitchingCostPerH: dispatch?.savingPerH === undefined ? null : economics.costPerH + dispatch.savingPerH,
  };
}

/** What an entry adds to the trends, given the state just after it. Missed cycles and dropped entries add a gap. */
export function sampleAfter({ event }: Entry, state: ConsoleState): TrendSample | undefined {
  const isGap = event.type === 'cycles-missed' || event.type === 'entries-dropped';
  const sample = event.type === 'snapshot' || isGap ? trendSample(state) : undefined;
  if (!sample || event.type === 'snapshot') return sample;
  const none = (values: readonly unknown[]): null[] => values.map(() => null);
  const [busPu, converterMw, lineClosed] = [sample.busPu, sample.converterMw, sample.lineClosed].map(none);
  return {
    ...sample,
    busPu,
    converterMw,
    lineClosed,
    lineLoading: none(sample.lineLoading),
    lossMw: null,
    noSwitchingLossMw: null,
    ...(sample.economics && { economics: NO_ECONOMICS }),
  };
}

/** Up to `most` lines, by their highest loading in these samples, highest first. */
export function mostLoadedLines(samples: readonly TrendSample[], most: number): { line: number; peak: number }[] {
  const peaks = new Map<number, number>();
  for (const { lineLoading } of samples) {
    lineLoading.forEach((share, line) => {
      if (share !== null && share > (peaks.get(line) ?? -1)) peaks.set(line, share);
    });
  }
  // To the whole percent, so that lines which sit on their limits do not swap places at every reading.
  return [...peaks]
    .map(([line, peak]) => ({ line, peak }))
    .sort((a, b) => Math.round(100 * b.peak) - Math.round(100 * a.peak) || a.line - b.line)
    .slice(0, most);
}

export function markerOf(event: ConsoleEvent): TrendMarker['kind'] | null {
  if (event.type === 'decision') return event.decision.verdict;
  if (event.type === 'override-cleared' && event.wasShedMw !== undefined) return 'restored';
  if (event.type === 'override-set' && event.override.kind === 'load-shed' && event.wasShedMw !== undefined)
    return event.override.shedMw < event.wasShedMw ? 'restored' : 'shed';
  return event.type === 'alarm' && event.change === 'raised' ? 'alarm' : null;
}
