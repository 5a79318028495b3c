import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import type { Header } from './header.ts';
import { forEachRow } from './sheet.ts';

type DecimalMark = '.' | ',';

const CODE_OF_ZERO = 48;
const WHOLE = /^-?\d+$/;
const PLAIN = { '.': /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i, ',': /^[-+]?(\d+(,\d*)?|,\d+)(e[-+]?\d+)?$/i };
const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};
/** With a true minus sign, or as accountants write them: `(3.5)` and `3.5-`. */
const OTHER_NEGATIVES = /^(?:−([\d.,].*)|\(([\d.,][^()]*)\)|([\d.,][^-]*)-)$/;
const FULL_WIDTH = /[！-～]/g;
const CURRENCY_SIGN = /\s?[€$£¥]\s?/;
/** The mark that a delimiter implies, where no figure shows it. */
const USUAL_MARK: Record<string, DecimalMark | undefined> = { ',': '.', ';': ',' };
/** No station carries this much, so "425.000" has decimals and not thousands. */
const IMPOSSIBLE_MW = 20_000;

/** Reads a cell as a number, or NaN. The decimal mark is the file's own, and one for all of it. */
export function numberReader(header: Header): (cell: string) => number {
  let mark: DecimalMark | undefined;
  return (cell) => {
    if (!mark && WHOLE.test(cell)) return Number(cell);
    mark ??= findDecimalMark(header);
    return shortNumberWith(mark, cell) ?? numberWith(mark, cell);
  };
}

/** A spreadsheet saves a price as it shows it. */
export function withoutCurrency(cell: string): string {
  return cell.replace(CURRENCY_SIGN, '');
}

export function whyNotANumber(cell: string): string {
  if (cell === '') return 'the cell is empty';
  const readsOtherwise = Number.isFinite(numberWith('.', cell)) || Number.isFinite(numberWith(',', cell));
  return `${quote(cell)} ${readsOtherwise ? 'has another decimal mark than the rest of the file' : 'is not a number'}`;
}

/** Nearly every cell is a few digits and a mark. Up to 15 digits, one division gives exactly what Number() would. */
function shortNumberWith(mark: DecimalMark, cell: string): number | undefined {
  if (cell.length > 15) return undefined;
  const first = cell[0] === '-' ? 1 : 0;
  let digits = 0;
  let divisor = 0;
  for (let index = first; index < cell.length; index++) {
    const digit = cell.charCodeAt(index) - CODE_OF_ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      divisor *= 10;
    } else if (cell[index] === mark && divisor === 0 && index > first) divisor = 1;
    else return undefined;
  }
  return cell.length > first ? (first ? -digits : digits) / (divisor || 1) : undefined;
}

function numberWith(mark: DecimalMark, cell: string): number {
  if (PLAIN[mark].test(cell)) return Number(mark === '.' ? cell : cell.replace(',', '.'));
  if (GROUPED[mark].test(cell)) return numberWith(mark, cell.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, ''));
  const plain = cell.replace(FULL_WIDTH, (each) => each.normalize('NFKC')).replace(OTHER_NEGATIVES, '-$1$2$3');
  return plain === cell ? NaN : numberWith(mark, plain);
}

function findDecimalMark({ sheet, row: headerRow, timeColumns, endColumns, series }: Header): DecimalMark {
  const mostByColumn = new Map([
    ...[...timeColumns, ...endColumns].map((column) => [column, Infinity] as const),
    ...series.map(({ column, factor }) => [column, IMPOSSIBLE_MW / factor] as const),
  ]);
  let shown: DecimalMark | undefined;
  let doubtful: { cell: string; row: number } | undefined;
  forEachRow(sheet, headerRow, (cells, row) => {
    for (const [column, cell] of cells.map(withoutCurrency).entries()) {
      const most = mostByColumn.get(column);
      if (most === undefined || !/[.,]/.test(cell)) continue;
      const [point, comma] = [Math.abs(numberWith('.', cell)), Math.abs(numberWith(',', cell))];
      if (point < most && comma < most) doubtful ??= { cell, row };
      else if (point < most || comma < most) shown ??= point < most ? '.' : ',';
    }
    return shown && 'stop';
  });
  const usual = USUAL_MARK[sheet.delimiter];
  if (shown || !doubtful) return shown ?? usual ?? '.';
  const { cell, row } = doubtful;
  if (usual && cell.includes(usual)) return usual;
  const cause = `${quote(cell)} is ambiguous: it is ${numberWith('.', cell)} or ${numberWith(',', cell)}`;
  throw new InputError(sheet.file, `row ${row}`, `${cause}; save the file without thousands separators`);
}
