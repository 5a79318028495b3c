import { calendarDate, clockTime } from '../../electron/protocol/times.ts';
import { clamp } from '../diagram/layout/geometry.ts';

/** On the session's clock. */
export interface TimeWindow {
  fromMs: number;
  toMs: number;
}

/** Without `endMs` the window follows the present. An infinite span is the whole session. */
export interface TimeChoice {
  spanMs: number;
  endMs?: number;
}

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

export const SPANS = [
  { name: '2 min', spanMs: 2 * MINUTE },
  { name: '10 min', spanMs: 10 * MINUTE },
  { name: '1 h', spanMs: HOUR },
  { name: '24 h', spanMs: DAY },
  { name: 'All', spanMs: Infinity },
];

const SHORTEST_MS = 10 * SECOND;
/** A young session is shown across the whole width, from this span upwards. */
const YOUNGEST_MS = MINUTE;
/** The room that a time needs, at normal text size. */
const LABEL_PX = { seconds: 60, minutes: 40 };
const TICK_STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364].map((count) => count * DAY),
].sort((a, b) => a - b);

export function windowOf({ spanMs, endMs }: TimeChoice, nowMs: number): TimeWindow {
  const toMs = Math.max(Math.min(endMs ?? nowMs, nowMs), Math.min(spanMs, YOUNGEST_MS));
  return { fromMs: Math.max(0, toMs - spanMs), toMs };
}

/** What is at `share` of the width stays there, except that a window on the present stays on it when zoomed out. */
export function zoomedTime({ fromMs, toMs }: TimeWindow, factor: number, share: number, nowMs: number): TimeChoice {
  const spanMs = Math.max(SHORTEST_MS, (toMs - fromMs) / factor);
  if (spanMs >= Math.max(nowMs, YOUNGEST_MS)) return { spanMs: Infinity };
  return ending(spanMs, fromMs + share * (toMs - fromMs) + (1 - share) * spanMs, nowMs);
}

/** By a share of the width; positive is later. */
export function pannedTime({ fromMs, toMs }: TimeWindow, share: number, nowMs: number): TimeChoice {
  return ending(toMs - fromMs, toMs + share * (toMs - fromMs), nowMs);
}

function ending(spanMs: number, endMs: number, nowMs: number): TimeChoice {
  const boundedMs = Math.max(endMs, spanMs);
  return boundedMs >= nowMs ? { spanMs } : { spanMs, endMs: boundedMs };
}

export function shareOf({ fromMs, toMs }: TimeWindow, elapsedMs: number): number {
  return clamp((elapsedMs - fromMs) / (toMs - fromMs), 0, 1);
}

/** At round times of day, by their place on the session's clock. `utcOffsetMs` is the UTC time of its zero. */
export function timeTicks({ fromMs, toMs }: TimeWindow, utcOffsetMs: number, widthPx: number): Map<number, string> {
  const stepMs =
    TICK_STEPS.find((step) => (widthPx * step) / (toMs - fromMs) >= LABEL_PX[step < MINUTE ? 'seconds' : 'minutes']) ??
    Infinity;
  const ticks = new Map<number, string>();
  for (let utcMs = Math.ceil((fromMs + utcOffsetMs) / stepMs) * stepMs; utcMs <= toMs + utcOffsetMs; utcMs += stepMs) {
    const isDate = stepMs >= HOUR && utcMs % DAY === 0;
    ticks.set(
      utcMs - utcOffsetMs,
      isDate ? calendarDate(utcMs).slice(5) : clockTime(utcMs).slice(0, stepMs < MINUTE ? 8 : 5),
    );
  }
  return ticks;
}
