// The workbook library reads ISO dates on this computer's clock, takes errors and formulas without a value for empty
// cells, and needs an address on every cell. So a sheet is first rewritten into the forms that it reads correctly.
import { columnLetters } from '../../solver/case/formats/profile/sheet.ts';

const PREFIX = String.raw`(?:[^\s<>:/]+:)?`;
const ROW_OR_CELL = new RegExp(
  String.raw`<${PREFIX}row((?:\s[^<>]*)?)>|<(${PREFIX})c((?:\s[^<>]*?)?)` +
    String.raw`(?:/>|>([^<]*(?:<(?!/?${PREFIX}c[\s/>])[^<]*)*)</${PREFIX}c\s*>)`,
  'g',
);
const ADDRESS = /\sr=["']([A-Z]*)(\d+)["']/;
const TYPE = /\st=["'](\w+)["']/;
const VALUE = new RegExp(String.raw`<${PREFIX}v(?:\s[^<>]*)?>([^<]*)`);
const FORMULA = new RegExp(String.raw`<${PREFIX}f(?:[\s/][^<>]*)?>([^<]*)`);
const FORMULA_WITH_A_RESULT = new RegExp(String.raw`(?:</${PREFIX}f>|<${PREFIX}f\s[^<>]*/>)\s*<${PREFIX}v>(?!0?<)`);
const DURATION = /^P(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;
const DURATION_UNITS_MS = [86_400_000, 3_600_000, 60_000, 1000];
/** A time of day, or a duration, is a date that counts from this. */
export const DAY_ZERO_MS = Date.UTC(1899, 11, 30);

export interface PlainSheet {
  xml: string;
  /** The last row, and the last column that is filled. */
  rows: number;
  columns: number;
}

/** `awaitsCalculation`: the workbook asks to be calculated when opened, as one does that a script wrote. */
export function plainSheet(sheet: string, awaitsCalculation: boolean): PlainSheet {
  // Some writers give every formula the value 0.
  const hasNoResults = awaitsCalculation && !FORMULA_WITH_A_RESULT.test(sheet);
  let [row, column, rows, columns] = [0, 0, 0, 1];
  const rewrite = (element: string, ofRow?: string, prefix = '', ofCell = '', content = ''): string => {
    const address = ADDRESS.exec(ofRow ?? ofCell);
    if (ofRow !== undefined) {
      [row, column] = [address ? Number(address[2]) : row + 1, 0];
      if (!ofRow.endsWith('/')) rows = Math.max(rows, row);
      return element;
    }
    [row, column] = address ? [Number(address[2]), columnNumber(address[1])] : [row, column + 1];
    if (content !== '') [rows, columns] = [Math.max(rows, row), Math.max(columns, column)];
    const plain = plainValue(TYPE.exec(ofCell)?.[1], content, hasNoResults);
    if (address && !plain) return element;
    const [attributes, inner] = plain
      ? [` t="${plain.type}"`, `<${prefix}v>${plain.value}</${prefix}v>`]
      : [ofCell, content];
    return `<${prefix}c r="${columnLetters(column - 1)}${row}"${attributes}>${inner}</${prefix}c>`;
  };
  return { xml: sheet.replace(ROW_OR_CELL, rewrite), rows, columns };
}

function columnNumber(letters: string): number {
  return [...letters].reduce((number, letter) => 26 * number + parseInt(letter, 36) - 9, 0);
}

interface PlainValue {
  type: 'str' | 'd';
  value: string;
}

/** Undefined where the cell can stay as it is. A formula without a result becomes its own text. */
function plainValue(type: string | undefined, content: string, hasNoResults: boolean): PlainValue | undefined {
  const formula = FORMULA.exec(content);
  if (!formula && type !== 'e' && type !== 'd' && type !== 'b') return undefined;
  const value = VALUE.exec(content)?.[1].trim();
  const hasResult = !hasNoResults && (type === 'str' || type === 'inlineStr' || Boolean(value));
  if (formula && !hasResult) return { type: 'str', value: `=${formula[1]}` };
  if (type === 'e') return { type: 'str', value: value || '#N/A' };
  if (type === 'b' && value) return { type: 'str', value: String(value === '1' || value === 'true') };
  return type === 'd' && value ? plainDate(value) : undefined;
}

/** ISO 8601, pinned to UTC so that it reads as it is shown. One that gives its own offset stays text, and keeps it. */
function plainDate(text: string): PlainValue {
  const written = text.replace(/^T|Z$/g, '');
  const duration = DURATION.exec(written);
  const timeMs = duration
    ? DURATION_UNITS_MS.reduce((sum, unitMs, part) => sum + unitMs * Number(duration[part + 1] ?? 0), DAY_ZERO_MS)
    : /^\d\d:/.test(written)
      ? DAY_ZERO_MS + Date.parse(`1970-01-01T${written}Z`)
      : Date.parse(/^\d{4}-\d\d-\d\d(?:[T ][\d:.]+)?$/.test(written) ? `${written}Z` : '');
  const date = new Date(timeMs);
  return Number.isNaN(date.getTime()) ? { type: 'str', value: text } : { type: 'd', value: date.toISOString() };
}
