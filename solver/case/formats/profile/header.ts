import Papa from 'papaparse';
import type { GridCase } from '../../case.ts';
import { didYouMean, listSome, quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import { factorOf, nameOf, type Series, type SeriesHeading, seriesLookUp, seriesOf, whyNotAUnit } from './series.ts';
import { cleanCell, headOf, isBlankOrComment, type Sheet } from './sheet.ts';
import { type TimeHeading, timeHeadingOf } from './time-heading.ts';

const DELIMITERS = [',', ';', '\t', '|'];
/** What pandas calls a data frame's index, if anything. */
const INDEX_HEADING = /^(index|unnamed: 0)?$/i;
const NO_UNIT = /^[-–()[\]]*$/;

export interface SeriesColumn extends Series {
  column: number;
  /** Turns its figures into MW, or into prices per MWh. */
  factor: number;
}

export interface Header extends Pick<TimeHeading, 'unit' | 'zone' | 'isDayFirst'> {
  sheet: Sheet;
  /** Its last row: that of the units, if there is one. */
  row: number;
  /** One column, or a date's and a time's. */
  timeColumns: number[];
  /** For each of those, the column with the end of the span, if there is one. */
  endColumns: (number | undefined)[];
  /** Which end of a span the time columns give, if their headings speak of spans. */
  spanEdge?: 'start' | 'end';
  series: SeriesColumn[];
  /** Every column that may hold something, read or not. */
  headedColumns: Set<number>;
  /** The headings of the columns of text. */
  remarks: string[];
}

interface Candidate {
  /** How many of its headings are known; a time counts for more than an id. */
  score: number;
  delimiter: string;
  row: number;
  /** The first rows of the file. */
  rows: string[][];
}

/** What the head of the file shows of one column. */
interface Column {
  column: number;
  heading: string;
  /** From the row of units. */
  unit?: string;
  /** The first few that are not empty. */
  cells: string[];
}

type TimeColumn = TimeHeading & { source: Column };
type Refusal = (cause: string, row?: 'headings' | 'units') => InputError;

export function readHeader(text: string, grid: GridCase, file: string): Header {
  const known = seriesOf(grid);
  const seriesNamed = seriesLookUp(known);
  const found = findHeader(text, seriesNamed);
  if (found.score === 0) {
    const wanted = 'time_s, then ids of loads or generators, with commas, semicolons or tabs between them';
    throw new InputError(file, 'row 1', `no header was found here or below; it holds ${wanted}`);
  }
  const { columns, lastRow } = columnsOf(found);
  const refusal: Refusal = (cause, row) => new InputError(file, `row ${row === 'units' ? lastRow : found.row}`, cause);

  const series = new Map<string, SeriesColumn>();
  const times: TimeColumn[] = [];
  const remarks: string[] = [];
  let frameIndex: Column | undefined;
  for (const source of columns) {
    const { column, heading, cells } = source;
    const { matches, unit } = seriesNamed(heading);
    const time = timeHeadingOf(heading);
    if (matches.length > 1) {
      throw refusal(`column ${quote(heading)} is ambiguous: ${matches.length} loads or generators have such an id`);
    } else if (matches.length === 1) {
      const [match] = matches;
      if (series.has(nameOf(match))) throw refusal(`two columns are headed ${quote(nameOf(match))}`);
      series.set(nameOf(match), { ...match, column, factor: factorOfColumn(source, unit, match, refusal) });
    } else if (time) {
      times.push({ ...time, source });
    } else if (column === 0 && INDEX_HEADING.test(heading)) {
      frameIndex = source;
    } else if (heading !== '') {
      if (!isText(cells)) throw refusal(whyUnknown(heading, known));
      remarks.push(heading);
    }
  }

  // A data frame's index is its time, or else the numbers of its rows.
  const headedColumns = new Set(columns.filter(({ heading }) => heading !== '').map(({ column }) => column));
  if (frameIndex && (times.length === 0 || frameIndex.cells.every((cell) => /^\d+$/.test(cell)))) headedColumns.add(0);
  if (frameIndex && times.length === 0) {
    times.push({ source: frameIndex, isDate: false, isEnd: false, isSpan: false, isDayFirst: false });
  }
  return {
    sheet: { file, text, delimiter: found.delimiter },
    row: lastRow,
    ...timeOf(times, refusal),
    series: [...series.values()],
    headedColumns,
    remarks,
  };
}

function columnsOf({ row, rows }: Candidate): { columns: Column[]; lastRow: number } {
  const below = rows.slice(row).filter((cells) => !isBlankOrComment(cells));
  const units = below.length > 0 && isRowOfUnits(below[0]) ? below.shift() : undefined;
  const columns = rows[row - 1].map((heading, column) => ({
    column,
    heading,
    unit: NO_UNIT.test(units?.[column] ?? '') ? undefined : units?.[column],
    cells: below.map((cells) => cells[column]).filter(Boolean),
  }));
  return { columns, lastRow: units ? rows.indexOf(units) + 1 : row };
}

function factorOfColumn(
  { heading, unit }: Column,
  headingUnit: string | undefined,
  { quantity }: Series,
  refusal: Refusal,
): number {
  const factorFrom = (name: string | undefined, row: 'headings' | 'units'): number | undefined => {
    const factor = name === undefined ? undefined : factorOf(name, quantity);
    if (name === undefined || factor) return factor;
    throw refusal(`column ${quote(heading)} is in ${quote(name)}, but ${whyNotAUnit(quantity)}`, row);
  };
  const [inHeading, inRow] = [factorFrom(headingUnit, 'headings'), factorFrom(unit, 'units')];
  if (inHeading && inRow && inHeading !== inRow) throw refusal(`column ${quote(heading)} is given two units`, 'units');
  return inHeading ?? inRow ?? 1;
}

function timeOf(
  times: readonly TimeColumn[],
  refusal: Refusal,
): Omit<Header, 'sheet' | 'row' | 'series' | 'headedColumns' | 'remarks'> {
  const chosen = chooseTimeColumns(times);
  if (chosen.length === 0) throw refusal('there is no time_s column');
  if (chosen.length > 2 || (chosen.length === 2 && chosen[0].isDate === chosen[1].isDate)) {
    throw refusal(
      `more than one column gives the time: ${listSome(chosen.map(({ source }) => quote(source.heading)))}`,
    );
  }
  const { source, unit } = chosen[chosen.length - 1];
  const inRow = timeHeadingOf(`time (${source.unit ?? ''})`);
  if (unit && inRow?.unit && unit !== inRow.unit)
    throw refusal(`column ${quote(source.heading)} is given two units`, 'units');
  return {
    timeColumns: chosen.map((time) => time.source.column),
    endColumns: chosen.map((start) => times.find((end) => endsSpanFrom(start, end))?.source.column),
    spanEdge: chosen.some(({ isEnd }) => isEnd) ? 'end' : times.some(({ isSpan }) => isSpan) ? 'start' : undefined,
    isDayFirst: chosen.some(({ isDayFirst }) => isDayFirst),
    unit: unit ?? inRow?.unit,
    zone: chosen.find(({ zone }) => zone !== undefined)?.zone ?? inRow?.zone,
  };
}

function endsSpanFrom(start: TimeColumn, end: TimeColumn): boolean {
  const isAlike = (['zone', 'unit'] as const).every((each) => end[each] === undefined || end[each] === start[each]);
  return end.isEnd && !start.isEnd && end.isDate === start.isDate && isAlike;
}

/** Of several texts, such as a workbook's sheets, the one with the highest score is the profile. */
export function headerScore(text: string, grid: GridCase): number {
  return findHeader(text, seriesLookUp(seriesOf(grid))).score;
}

/** The start of a span before its end, UTC before the same time on local clocks, and a date before its time. */
function chooseTimeColumns(times: readonly TimeColumn[]): TimeColumn[] {
  const hasStart = (end: TimeColumn): boolean => times.some(({ isEnd, isDate }) => !isEnd && isDate === end.isDate);
  const starts = times.filter((time) => !(time.isEnd && hasStart(time)));
  const inUtc = starts.filter(({ zone, isDate }) => zone === 0 && !isDate);
  if (inUtc.length === 1 && !starts.some(({ isDate, unit }) => isDate || unit)) return inUtc;
  return starts.sort((a, b) => Number(b.isDate) - Number(a.isDate));
}

/** The row and the delimiter that give the most known headings. What stands above is a title. */
function findHeader(text: string, seriesNamed: (heading: string) => SeriesHeading): Candidate {
  const isId = (heading: string): boolean => seriesNamed(heading).matches.length > 0;
  let best: Candidate = { score: 0, delimiter: ',', row: 0, rows: [] };
  for (const delimiter of DELIMITERS) {
    const { data } = Papa.parse<string[]>(headOf(text).trimEnd(), { delimiter, newline: '\n' });
    const rows = data.map((cells) => cells.map(cleanCell));
    const firstFigures = rows.findIndex((cells) => cells.filter(isFigure).length > 1 && cells.every(isFigureOrEmpty));
    // Ids may be numbers, so a row of figures is never taken for the header, and none is passed over as a title.
    for (const [index, cells] of rows.slice(0, firstFigures < 0 ? undefined : firstFigures).entries()) {
      if (isFigure(cells[0]) && !(isId(cells[0]) && cells.some(timeHeadingOf))) continue;
      const score = 1.5 * Number(cells.some(timeHeadingOf)) + cells.filter(isId).length;
      if (score > best.score) best = { score, delimiter, row: index + 1, rows };
    }
  }
  return best;
}

/** No time and no figure, and a unit among what there is. A wrong unit then gets its own refusal. */
function isRowOfUnits(cells: readonly string[]): boolean {
  const isUnit = (cell: string): boolean =>
    Boolean(factorOf(cell, 'columns') ?? factorOf(cell, 'prices') ?? timeHeadingOf(`time (${cell})`));
  const given = cells.filter((cell) => !NO_UNIT.test(cell));
  return !given.some((cell) => /^[-+]?[.,]?\d/.test(cell)) && (given.length === 0 || given.some(isUnit));
}

/** A column of figures under an unknown heading is a mistyped id, and must not pass for remarks. */
function isText(cells: readonly string[]): boolean {
  const figures = cells.filter((cell) => /^[-+−]?[.,]?\d[\d.,'’\s]*(e[-+]?\d+)?$/i.test(cell));
  return figures.length === 0 || 2 * figures.length < cells.length;
}

function whyUnknown(heading: string, known: readonly Series[]): string {
  const ids = [...new Set(known.map(({ id }) => id))];
  const name = heading.replace(/\s?[([][^([]*$/, '');
  const names = name.includes(':') ? known.map(nameOf) : /_s$/i.test(name) ? [...ids, 'time_s'] : ids;
  const unit = heading.slice(name.length);
  const hint = didYouMean(
    heading,
    names.map((each) => each + unit).filter((each) => each !== heading),
  );
  return `unknown column ${quote(heading)}: the case has no such load or generator${hint || `; it has ${listSome(ids) || 'none'}`}`;
}

function isFigure(cell: string): boolean {
  return /^[-+]?\d[\d.,:/ TZ+-]*$/.test(cell);
}

function isFigureOrEmpty(cell: string): boolean {
  return cell === '' || isFigure(cell);
}
