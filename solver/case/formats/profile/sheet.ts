import Papa from 'papaparse';
import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import { formatCount, LIMITS } from '../limits.ts';

const HEAD_LINES = 100;
const PIECE_LENGTH = 2 ** 16;

/** CSV text with its delimiter known. Rows are numbered from 1, as a spreadsheet numbers them. */
export interface Sheet {
  file: string;
  text: string;
  delimiter: string;
}

/** The number of lines, which is the most rows there can be. Too many, or too long a one, are refused at once. */
export function countLines(text: string, file: string): number {
  let lines = 0;
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = endOfLine(text, start);
    if (++lines > LIMITS.profileRows) {
      throw new InputError(file, undefined, `a profile is limited to ${formatCount(LIMITS.profileRows)} rows`);
    }
    if (end - start > LIMITS.profileRowLength) {
      throw new InputError(
        file,
        `row ${lines}`,
        `a row is limited to ${formatCount(LIMITS.profileRowLength)} characters`,
      );
    }
  }
  return lines;
}

/** Line feeds alone end lines here. A carriage return before one is trimmed with its cell. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r(?!\n)/g, '\n');
}

/** The lines among which the header must stand. */
export function headOf(text: string): string {
  let end = -1;
  for (let line = 0; line < HEAD_LINES; line++) end = endOfLine(text, end + 1);
  return text.slice(0, end);
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

/** Visits the rows after `afterRow` that hold anything, until `visit` returns 'stop'. */
export function forEachRow(
  { file, text, delimiter }: Sheet,
  afterRow: number,
  visit: (cells: string[], row: number) => 'stop' | undefined,
): void {
  let row = 0;
  // In pieces of whole rows, so that memory holds the figures and not a string for each of them.
  // Only a title or a heading may hold a line break, and those lie within the first piece.
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = endOfLine(text, start === 0 ? Math.max(headOf(text).length, PIECE_LENGTH) : start + PIECE_LENGTH);
    const { data, errors } = Papa.parse<string[]>(text.slice(start, end).replace(/\r$/, ''), {
      delimiter,
      newline: '\n',
    });
    for (let index = 0; index < data.length; index++) {
      if (++row <= afterRow) continue;
      if (errors.some((error) => error.row === index))
        throw new InputError(file, `row ${row}`, 'a quote is not closed where its cell ends');
      const cells = data[index].map(cleanCell);
      if (isBlankOrComment(cells)) continue;
      if (visit(cells, row) === 'stop') return;
    }
  }
}

/** "# note" is a comment, but "#N/A" is a spreadsheet's error in place of a time. */
export function isBlankOrComment(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === '') || cells[0].startsWith('# ');
}

/** A quote after a space is not CSV's own, so the parser leaves it. */
export function cleanCell(cell: string): string {
  const trimmed = cell.trim();
  return trimmed[0] === '"' && trimmed.length > 1 && trimmed.endsWith('"') ? trimmed.slice(1, -1).trim() : trimmed;
}

/** As a spreadsheet heads its columns: A for 0, AA for 26. */
export function columnLetters(column: number): string {
  return (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Refuses a spreadsheet's error, in any language, or a formula in one of these columns. */
export function requireValues(
  { file }: Sheet,
  cells: readonly string[],
  row: number,
  columns: readonly number[],
): void {
  for (const column of columns) {
    const cell = cells[column] ?? '';
    if (cell[0] !== '#' && cell[0] !== '=') continue;
    const cause =
      cell[0] === '#'
        ? `holds the error ${quote(cell)}; correct it or remove the row`
        : `holds the formula ${quote(cell)} and no value; open the file in a spreadsheet program and save it again`;
    throw new InputError(file, `row ${row}`, `cell ${columnLetters(column)}${row} ${cause}`);
  }
}
