import type { Profile } from '../../profile.ts';
import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import { checkedSpans, type RowTimes, spansOf } from './spans.ts';
import type { TimeColumn } from './time-column.ts';
import type { TimeUnit } from './time-heading.ts';
import { type DateOrder, dateOrdersOf, readClock, timestampReader } from './timestamps.ts';
import { DAY_S, HOUR_S, offsetsShowing, type Zone, zoneThatRepeats, zoneThatSkips } from './zones.ts';

const UNIT_S: Partial<Record<TimeUnit, number>> = { ms: 0.001, s: 1, min: 60, h: HOUR_S };
/** Seconds from here on count from 1970, not from the start of a run. */
const UNIX_TIME_S = 1e9;
/** A spreadsheet stores a date as days from 1900. This is in 1982. */
const FIRST_SERIAL_DATE = 30_000;
/** Over a longer step, an hour more or less is no sign of a clock change. */
const LONGEST_SUSPECT_STEP_S = 4 * HOUR_S;

type CellReader = (cell: string, index: number) => number;

/** Seconds that rise. The first cell sets the notation; dates and clock times count from it. */
export function readTimes(column: TimeColumn): Pick<Profile, 'timeS' | 'heldUntilS'> {
  const orders = dateOrdersOf(column.cells[0]);
  if (orders.length > 0) return spansOf(column, timesOfDates(column, orders));
  return spansOf(column, readClock(column.cells[0]) ? timesOfClocks(column) : timesOfNumbers(column));
}

function timesOfNumbers(column: TimeColumn): RowTimes {
  const unitS = column.unit && UNIT_S[column.unit];
  const times = rising(column, 'a number, h:mm:ss or a timestamp', (cell) => column.readNumber(cell) * (unitS ?? 1));
  if (!unitS) {
    const ifDate = times[0] > FIRST_SERIAL_DATE ? ', or format its cells as dates if they are' : '';
    throw refusal(column, 0, `is ambiguous without a unit; head the column time_s, time_min or time_h${ifDate}`);
  }
  if (times[0] < 0) throw refusal(column, 0, 'is before the start; time begins at 0');
  const timeS = times[0] >= UNIX_TIME_S ? fromFirst(times) : times;
  return checkedSpans(column, timeS, (end, index) => column.readNumber(end) * unitS - times[index]);
}

function timesOfClocks(column: TimeColumn): RowTimes {
  const secondsOf = (cell: string, index: number): number => {
    const clock = readClock(cell);
    // Without a date, a named zone has no offset.
    if (!clock || typeof clock.zone === 'object') return NaN;
    if (!clock.isShort || column.unit === 'h:mm') return clock.seconds - (clock.zone ?? 0);
    if (column.unit === 'm:ss') return clock.seconds / 60;
    throw refusal(column, index, 'is ambiguous; write h:mm:ss, or head the column "time (h:mm)" or "time (m:ss)"');
  };
  const times = rising(column, 'h:mm:ss, as in the first row', secondsOf);
  return checkedSpans(column, fromFirst(times), (end, index) => pastMidnight(secondsOf(end, index) - times[index]));
}

/** An end without a date that is not after its start is on the next day. */
function pastMidnight(lengthS: number): number {
  return lengthS > 0 ? lengthS : lengthS + DAY_S;
}

interface Reading extends RowTimes {
  order: DateOrder;
}

/** Day and month may stand either way round, as long as only one way makes sense or both give the same times. */
function timesOfDates(column: TimeColumn, orders: readonly DateOrder[]): RowTimes {
  const possible: Reading[] = [];
  let furthest = { steps: -1, error: undefined as unknown };
  for (const order of orders) {
    let steps = 0;
    const counted =
      (read: CellReader): CellReader =>
      (cell, index) => {
        steps++;
        return read(cell, index);
      };
    try {
      const instantsS = rising(column, 'a timestamp like 2024-03-31 14:05:00', counted(instantReader(column, order)));
      const lengthOf = counted(spanLengthReader(column, order, instantsS));
      possible.push({ ...checkedSpans(column, fromFirst(instantsS), lengthOf), order });
    } catch (error) {
      if (steps > furthest.steps) furthest = { steps, error };
    }
  }
  if (possible.length === 0) throw furthest.error;
  const readings = likeliest(column, possible);
  const [{ timeS, lengthsS }] = readings;
  const differs = timeS.findIndex((time, index) =>
    readings.some((other) => other.timeS[index] !== time || other.lengthsS?.[index] !== lengthsS?.[index]),
  );
  if (differs >= 0) throw refusal(column, differs, 'is ambiguous: day or month may come first; write year-month-day');
  readings.some(({ order }) => warnOfSkippedHour(column, timeS, order));
  return { timeS, lengthsS };
}

/** Read the wrong way round, a span of an hour that ends at midnight would last a month. */
function likeliest({ isDayFirst }: TimeColumn, readings: Reading[]): Reading[] {
  const preferring = (among: Reading[], isLikely: (reading: Reading) => boolean): Reading[] =>
    among.some(isLikely) ? among.filter(isLikely) : among;
  const withinDays = preferring(readings, ({ lengthsS }) => lengthsS?.every((each) => each < DAY_S) ?? false);
  return preferring(withinDays, ({ order }) => isDayFirst && order === 'dmy');
}

/** The seconds from a row's start to its end. `instantsS` are the starts, as `instantReader` gives them. */
function spanLengthReader(column: TimeColumn, order: DateOrder, instantsS: Float64Array): CellReader {
  const readTimestamp = timestampReader(order);
  const firstDayS = readTimestamp(column.cells[0])?.dayS ?? NaN;
  // Whole days are written up to the next span's first day, or up to their own last.
  const adjoins = column.ends?.some((end, index) => end === column.cells[index + 1]);
  return (cell, index) => {
    const start = readTimestamp(column.cells[index]);
    const dated = readTimestamp(cell);
    const clock = dated?.clock ?? readClock(cell);
    if (!start || !clock) return NaN;
    const startS = start.dayS + start.clock.seconds;
    const isLastDay = !adjoins && !`${column.cells[index]}${cell}`.includes(':');
    const writtenS = (dated ?? start).dayS + clock.seconds - startS + (isLastDay ? DAY_S : 0);
    const startZone = start.clock.zone ?? column.zone;
    const lengthsAt = (shownS: number): number[] => {
      // Portals do not change the clock within one short span: 01:45 - 02:00 in spring, 02:45 - 03:00 twice in autumn.
      if (startZone === undefined || (clock.zone === undefined && shownS > 0 && shownS <= HOUR_S)) return [shownS];
      const startOffsetS = startS - firstDayS - instantsS[index];
      const offsetsS = offsetsShowing(clock.zone ?? column.zone ?? startZone, startS + shownS);
      return offsetsS.length > 0 ? offsetsS.map((offsetS) => shownS + Math.round(startOffsetS) - offsetS) : [shownS];
    };
    // Some write the midnight that ends a day with that day's date.
    const mayBeNextDay = !dated || (dated.dayS === start.dayS && clock.seconds === 0);
    return [...lengthsAt(writtenS), ...(mayBeNextDay ? lengthsAt(writtenS + DAY_S) : [])].find((each) => each > 0) ?? 0;
  };
}

/** Reads each row in turn, as seconds from the first row's midnight. Of a repeated hour, the first pass comes first. */
function instantReader(column: TimeColumn, order: DateOrder): CellReader {
  const readTimestamp = timestampReader(order);
  const first = readTimestamp(column.cells[0]);
  let previousS = -Infinity;
  return (cell, index) => {
    const stamp = readTimestamp(cell);
    if (!stamp || !first) return NaN;
    const zone = stamp.clock.zone ?? column.zone;
    if ((zone === undefined) !== ((first.clock.zone ?? column.zone) === undefined)) {
      throw refusal(column, index, 'is ambiguous: some rows give a time zone and others do not');
    }
    const localS = stamp.dayS + stamp.clock.seconds;
    const writtenS = stamp.dayS - first.dayS + stamp.clock.seconds;
    if (zone === undefined) {
      const name = writtenS <= previousS && previousS - writtenS < HOUR_S && zoneThatRepeats(localS);
      if (name) throw refusal(column, index, `does not rise, as when daylight saving time ends; ${howToGive(name)}`);
      return (previousS = writtenS);
    }
    const instantsS = offsetsShowing(zone, localS).map((offsetS) => writtenS - offsetS);
    if (instantsS.length === 0) {
      const remedy = 'if the clock ignores daylight saving, head the column with its offset, such as "time (UTC+1)"';
      throw refusal(column, index, `does not exist, as daylight saving time begins then; ${remedy}`);
    }
    return (previousS = instantsS.find((instantS) => instantS > previousS) ?? instantsS[instantsS.length - 1]);
  };
}

/** Times without a zone are taken as written, but not in silence where they jump just as clocks do in spring. */
function warnOfSkippedHour({ cells, rows, zone, warn }: TimeColumn, times: Float64Array, order: DateOrder): boolean {
  const first = timestampReader(order)(cells[0]);
  if (!first || (first.clock.zone ?? zone) !== undefined) return false;
  const startS = first.dayS + first.clock.seconds;
  const stepS = (index: number): number => times[index] - times[index - 1];
  for (let index = 1; index < times.length; index++) {
    if (stepS(index) <= HOUR_S || stepS(index) > LONGEST_SUSPECT_STEP_S) continue;
    if (stepS(index) === stepS(index - 1) || stepS(index) === stepS(index + 1)) continue;
    const name = zoneThatSkips(startS + times[index - 1], startS + times[index]);
    if (!name) continue;
    warn(
      `Assumed: the times are as written, but ${quote(cells[index])} in row ${rows[index]} skips an hour, as when ` +
        `daylight saving time begins. If so, the profile is an hour too long; ${howToGive(name)}.`,
    );
    return true;
  }
  return false;
}

function howToGive(zoneName: string): string {
  return `give the zone in the column's heading, such as "time (${zoneName})"`;
}

/** Whether the zone's clocks never show this time. */
export function isSkippedTime(cell: string, zone: Zone): boolean {
  return dateOrdersOf(cell).some((order) => {
    const stamp = timestampReader(order)(cell);
    return stamp && offsetsShowing(stamp.clock.zone ?? zone, stamp.dayS + stamp.clock.seconds).length === 0;
  });
}

function rising(column: TimeColumn, wanted: string, secondsOf: CellReader): Float64Array {
  const { cells, rows } = column;
  const times = new Float64Array(cells.length);
  for (let index = 0; index < cells.length; index++) {
    times[index] = secondsOf(cells[index], index);
    if (!Number.isFinite(times[index])) throw refusal(column, index, `cannot be read; it must be ${wanted}`);
    if (index === 0 || times[index] > times[index - 1]) continue;
    const fault = times[index] < times[index - 1] ? 'runs backwards from' : 'repeats';
    throw refusal(column, index, `${fault} ${quote(cells[index - 1])} in row ${rows[index - 1]}; time must rise`);
  }
  return times;
}

function fromFirst(times: Float64Array): Float64Array {
  return times.map((time) => time - times[0]);
}

function refusal({ file, cells, rows }: TimeColumn, index: number, cause: string): InputError {
  return new InputError(file, `row ${rows[index]}`, `the time ${quote(cells[index])} ${cause}`);
}
