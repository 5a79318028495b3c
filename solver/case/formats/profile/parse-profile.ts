import type { GridCase } from '../../case.ts';
import type { Profile } from '../../profile.ts';
import { listSome, quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import { formatCount, LIMITS } from '../limits.ts';
import { type Header, readHeader } from './header.ts';
import { numberReader, whyNotANumber, withoutCurrency } from './numbers.ts';
import { nameOf } from './series.ts';
import { countLines, forEachRow, requireValues, withLineFeeds } from './sheet.ts';
import { isSkippedTime, readTimes } from './times.ts';
import { datedClockRanges, endsOfRange } from './timestamps.ts';

export type Warn = (note: string) => void;

/**
 * Loads, available generation, schedules and prices over time, from CSV as any spreadsheet saves it. `warn` hears
 * what was assumed or left out. Throws an InputError.
 */
export function parseProfile(csv: string, grid: GridCase, file = 'profile', warn: Warn = () => {}): Profile {
  const text = withLineFeeds(csv);
  const mostRows = countLines(text, file);
  const header = readHeader(text, grid, file);
  const { series, headedColumns, timeColumns, endColumns } = header;
  if (mostRows * series.length > LIMITS.profileValues) {
    throw new InputError(file, undefined, `a profile is limited to ${formatCount(LIMITS.profileValues)} values`);
  }
  const readNumber = numberReader(header);
  const rows: number[] = [];
  const starts: string[] = [];
  const ends: string[] = [];
  const readColumns = [
    ...timeColumns,
    ...endColumns.flatMap((end) => end ?? []),
    ...series.map(({ column }) => column),
  ];
  const values = series.map(() => new Float64Array(mostRows));

  forEachRow(header.sheet, header.row, (cells, row): undefined => {
    const stray =
      cells.length > headedColumns.size ? cells.findIndex((cell, column) => cell && !headedColumns.has(column)) : -1;
    if (stray >= 0) {
      throw new InputError(file, `row ${row}, column ${stray + 1}`, `${quote(cells[stray])} stands under no heading`);
    }
    const [start, end] = spanOf(cells, header);
    if (isRowOfSkippedHour(cells, start, header)) return;
    requireValues(header.sheet, cells, row, readColumns);
    starts.push(start);
    ends.push(end);
    series.forEach((each, index) => {
      const cell = cells[each.column] ?? '';
      const value = scaled(readNumber(each.quantity === 'prices' ? withoutCurrency(cell) : cell), each.factor);
      if (!Number.isFinite(value) || value < each.lowest) {
        const cause = Number.isFinite(value) ? `available power cannot be ${value} MW` : whyNotANumber(cell);
        throw new InputError(file, `row ${row}, column ${quote(nameOf(each))}`, cause);
      }
      values[index][rows.length] = value;
    });
    rows.push(row);
  });
  if (rows.length === 0) throw new InputError(file, `row ${header.row}`, 'there are no rows below the header');

  const profile: Profile = {
    ...readTimes({
      ...header,
      file,
      ...(ends.some(Boolean) ? { cells: starts, ends } : (datedClockRanges(starts) ?? { cells: starts })),
      rows,
      readNumber,
      warn,
    }),
    columns: new Map(),
  };
  series.forEach(({ id, quantity }, index) =>
    (profile[quantity] ??= new Map()).set(id, values[index].subarray(0, rows.length)),
  );
  warnOfIdleColumns(header, grid, warn);
  return profile;
}

/** The end is empty for an instant, and may lack the date. */
function spanOf(cells: readonly string[], { timeColumns, endColumns, unit }: Header): [start: string, end: string] {
  const endsIn = (place: number): [string, string] => {
    const [start, end] = endsOfRange(cells[timeColumns[place]] ?? '');
    const endColumn = endColumns[place];
    return [start, endColumn === undefined ? end : (cells[endColumn] ?? '')];
  };
  if (timeColumns.length === 1) return endsIn(0);
  const [date, endDate] = endsIn(0);
  const [clock, endClock] = endsIn(1).map((text) => (unit === 'h' && /^\d+$/.test(text) ? `${text}:00` : text));
  return [`${date} ${clock}`, endClock && `${endDate} ${endClock}`.trim()];
}

/** ENTSO-E lists the hour that the clocks skip in spring, with no figures. */
function isRowOfSkippedHour(cells: readonly string[], time: string, { series, zone }: Header): boolean {
  if (zone === undefined || series.length === 0) return false;
  return series.every(({ column }) => !/\d/.test(cells[column] ?? '')) && isSkippedTime(time, zone);
}

/** Dividing by 1000 is exact where multiplying by 0.001 is not. */
function scaled(value: number, factor: number): number {
  return factor < 1 ? value / Math.round(1 / factor) : value * factor;
}

function warnOfIdleColumns({ remarks, series }: Header, { generators, acGenerators = [] }: GridCase, warn: Warn): void {
  if (remarks.length > 0) warn(`Left out: columns of text (${listSome(remarks.map(quote))}).`);
  const boundIds = new Set(
    [...generators, ...acGenerators].filter((each) => each.deviationCostPerMwh).map(({ id }) => id),
  );
  const idle = series.filter(({ id, quantity }) => quantity === 'schedules' && !boundIds.has(id)).map(({ id }) => id);
  if (idle.length > 0) {
    warn(`Assumed: a schedule binds nothing where the case gives no deviationCostPerMwh (${listSome(idle)}).`);
  }
}
