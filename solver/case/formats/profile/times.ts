import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import type { TimeUnit } from './time-heading.ts';
import { type DateOrder, dateOrdersOf, readClock, timestampReader } from './timestamps.ts';
import { HOUR_S, offsetsShowing, type Zone, zoneThatRepeats, zoneThatSkips } from './zones.ts';

const UNIT_S: Partial<Record<TimeUnit, number>> = { ms: 0.001, s: 1, min: 60, h: HOUR_S };
/** Seconds from here on count from 1970, not from the start of a run. */
const UNIX_TIME_S = 1e9;
/** Over a longer step, an hour more or less is no sign of a clock change. */
const LONGEST_SUSPECT_STEP_S = 4 * HOUR_S;

export interface TimeColumn {
  file: string;
  cells: readonly string[];
  rows: readonly number[];
  unit: TimeUnit | undefined;
  /** For the rows that give none. */
  zone: Zone | undefined;
  readNumber: (cell: string) => number;
  warn: (note: string) => void;
}

/** Seconds that rise. The first cell sets the notation; dates and clock times count from it. */
export function readTimes(column: TimeColumn): Float64Array {
  const orders = dateOrdersOf(column.cells[0]);
  if (orders.length > 0) return timesOfDates(column, orders);
  return readClock(column.cells[0]) ? timesOfClocks(column) : timesOfNumbers(column);
}

function timesOfNumbers(column: TimeColumn): Float64Array {
  const unitS = column.unit && UNIT_S[column.unit];
  const times = rising(column, 'a number, h:mm:ss or a timestamp', (cell) => column.readNumber(cell) * (unitS ?? 1));
  if (!unitS) throw refusal(column, 0, 'is ambiguous without a unit; head the column time_s, time_min or time_h');
  if (times[0] < 0) throw refusal(column, 0, 'is before the start; time begins at 0');
  return times[0] >= UNIX_TIME_S ? fromFirst(times) : times;
}

function timesOfClocks(column: TimeColumn): Float64Array {
  const secondsOf = (cell: string, index: number): number => {
    const clock = readClock(cell);
    // Without a date, a named zone has no offset.
    if (!clock || typeof clock.zone === 'object') return NaN;
    if (!clock.isShort || column.unit === 'h:mm') return clock.seconds - (clock.zone ?? 0);
    if (column.unit === 'm:ss') return clock.seconds / 60;
    throw refusal(column, index, 'is ambiguous; write h:mm:ss, or head the column "time (h:mm)" or "time (m:ss)"');
  };
  return fromFirst(rising(column, 'h:mm:ss, as in the first row', secondsOf));
}

/** Day and month may stand either way round, as long as only one way makes sense or both give the same times. */
function timesOfDates(column: TimeColumn, orders: readonly DateOrder[]): Float64Array {
  const readings: { times: Float64Array; order: DateOrder }[] = [];
  let furthest = { index: -1, error: undefined as unknown };
  for (const order of orders) {
    const secondsOf = instantReader(column, order);
    let reached = 0;
    try {
      const wanted = 'a timestamp like 2024-03-31 14:05:00';
      readings.push({
        times: fromFirst(rising(column, wanted, (cell, index) => secondsOf(cell, (reached = index)))),
        order,
      });
    } catch (error) {
      if (reached > furthest.index) furthest = { index: reached, error };
    }
  }
  if (readings.length === 0) throw furthest.error;
  const [{ times }] = readings;
  const differs = times.findIndex((time, index) => readings.some((other) => other.times[index] !== time));
  if (differs >= 0) throw refusal(column, differs, 'is ambiguous: day or month may come first; write year-month-day');
  readings.some(({ order }) => warnOfSkippedHour(column, times, order));
  return times;
}

/** Reads each row in turn, as seconds from the first row's midnight. Of a repeated hour, the first pass comes first. */
function instantReader(column: TimeColumn, order: DateOrder): (cell: string, index: number) => number {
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

function rising(column: TimeColumn, wanted: string, secondsOf: (cell: string, index: number) => number): Float64Array {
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
