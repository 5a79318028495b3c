import { DAY_S, HOUR_S, type Zone, zoneOf } from './zones.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const DATE = /^(\d{1,4}|[a-z]{3,9})[-/. ]{1,2}(\d{1,2}|[a-z]{3,9})[-/., ]{1,2}(\d{1,4})(?:$|T|,?\s+)/i;
const CLOCK =
  /^(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s{0,3}([ap]m)?\s{0,3}(?:\(?([-+a-z][-+:/\w ]{0,39})\)?(?:\[[-+/\w]{1,40}\])?)?$/i;
const RANGE_SEPARATOR = new RegExp(
  [
    /\s(?:[-–—]|to|bis)\s|(?<=[\w)]\s?)[–—](?=\s?\d+[:./])|(?<=^\d\d?)[–—]/,
    // Without spaces, a hyphen could be part of a date or an offset.
    /(?<=^\d\d?(?::\d\d){0,2})-(?=\d\d?(?::\d\d){0,2}$)/,
    /-(?<=:\d\d-)(?=\d{1,4}[-/.]\d\d?[-/.]\d)/,
    // An interval of ISO 8601.
    /\/(?=\d{4}-\d\d-\d\d)/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

export interface Clock {
  seconds: number;
  /** "1:50" may be hours and minutes, or minutes and seconds. */
  isShort: boolean;
  zone?: Zone;
}

/** The two ends of a span such as `00:00 - 00:15`. An instant has an empty end. */
export function endsOfRange(cell: string): [start: string, end: string] {
  const match = RANGE_SEPARATOR.exec(cell);
  return match ? [cell.slice(0, match.index).trim(), cell.slice(match.index + match[0].length).trim()] : [cell, ''];
}

const DATED_CLOCK_RANGE = /^(.+\s(\d\d?(?::\d\d){1,2}))-(\d\d?(?::\d\d){1,2})$/;

/**
 * The starts and ends of rows like `2024-01-01 00:00-01:00`, if they are spans. In one cell, the end looks like an offset
 * from UTC. But an offset stays from row to row, and an end moves on with its start.
 */
export function datedClockRanges(cells: readonly string[]): { cells: string[]; ends: string[] } | undefined {
  if (!cells.every((cell) => DATED_CLOCK_RANGE.test(cell))) return undefined;
  const ranges = cells.map((cell) => {
    const [, start, from, end] = DATED_CLOCK_RANGE.exec(cell) as string[];
    const [fromS, toS] = [from, end].map((text) => readClock(text)?.seconds ?? NaN);
    return { start, end, fromS, toS };
  });
  const movingOn = ranges.slice(1).filter(({ fromS, toS }, index) => {
    const before = ranges[index];
    const adjoins = (fromS - before.toS) % DAY_S === 0;
    return toS !== before.toS && (adjoins || toS - fromS === before.toS - before.fromS);
  });
  if (2 * movingOn.length <= ranges.length - 1) return undefined;
  return { cells: ranges.map(({ start }) => start), ends: ranges.map(({ end }) => end) };
}

export function readClock(text: string): Clock | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hour, minute, second, half, zoneText] = match;
  const zone = zoneText === undefined ? undefined : zoneOf(zoneText);
  if (zoneText !== undefined && zone === undefined) return undefined;
  const [minutes, seconds] = [Number(minute), Number(second?.replace(',', '.') ?? 0)];
  if (minutes > 59 || seconds >= 60 || (half && Number(hour) > 12)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  return { seconds: hours * HOUR_S + minutes * 60 + seconds, isShort: !second && !half, zone };
}

/** The orders in which a date of this shape can be meant; none if the text is no date. */
export function dateOrdersOf(text: string): DateOrder[] {
  const match = DATE.exec(text);
  if (!match) return [];
  const [, first, second, third] = match;
  if (/^\d{4}/.test(first)) return ['ymd'];
  if (/^\D/.test(first)) return ['mdy'];
  if (/^\D/.test(second) || text[first.length] === '.') return ['dmy'];
  return third.length === 4 ? ['dmy', 'mdy'] : ['dmy', 'mdy', 'ymd'];
}

export interface Timestamp {
  /** Midnight and the clock are kept apart, so that fractions of a second stay exact. */
  dayS: number;
  clock: Clock;
}

/** Rows come day by day, so the reader remembers the last date. */
export function timestampReader(order: DateOrder): (text: string) => Timestamp | undefined {
  let date = '';
  let dayS = NaN;
  return (text) => {
    if (!/[T\s]$/i.test(date) || !text.startsWith(date)) {
      const match = DATE.exec(text);
      [date, dayS] = match ? [match[0], daySeconds(match.slice(1), order)] : ['', NaN];
    }
    const clock = readClock(text.slice(date.length) || '0:00');
    return !Number.isNaN(dayS) && clock && clock.seconds <= 24 * HOUR_S ? { dayS, clock } : undefined;
  };
}

/** NaN for a day that does not exist. */
function daySeconds(parts: readonly string[], order: DateOrder): number {
  const [y, m, d] = [...'ymd'].map((letter) => parts[order.indexOf(letter)]);
  const year = Number(y) + (y.length <= 2 ? 2000 : 0);
  const month = Number(m) || MONTHS.indexOf(m.slice(0, 3).toLowerCase()) + 1;
  const dayMs = Date.UTC(year, month - 1, Number(d));
  const exists = month >= 1 && month <= 12 && dayMs >= Date.UTC(year, month - 1) && dayMs < Date.UTC(year, month);
  return exists ? dayMs / 1000 : NaN;
}
