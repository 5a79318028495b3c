import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import Papa from 'papaparse';
import readXlsxFile from 'read-excel-file/universal';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { formatCount, LIMITS } from '../../solver/case/formats/limits.ts';
import { MEGABYTE, readBytes } from './read-bytes.ts';
import { DAY_ZERO_MS, plainSheet } from './sheet-xml.ts';

/** A time of day, or a duration, is a date that counts from one of these. */
const EPOCHS_MS = [Date.UTC(1904, 0, 1), DAY_ZERO_MS];
const FIRST_TRUE_DATE_MS = Date.UTC(1910, 0, 1);
/** A time is stored as a fraction of a day, which is not exact. */
const TICK_MS = 10;
const SHEET_DATA = /<(?:[^\s<>:]+:)?sheetData\b/;
const CALCULATED_ON_OPENING = /\sfullCalcOnLoad=["'](?:1|true)["']/;

export interface WorkbookSheet {
  name: string;
  /** With the rows numbered as in the workbook. */
  csv: string;
}

/** The sheets of an Excel workbook that hold anything. Formulas give their saved values. Throws an InputError. */
export async function readWorkbook(path: string): Promise<WorkbookSheet[]> {
  const bytes = readBytes(path, LIMITS.workbookMegabytes);
  try {
    const parts = plainParts(unpacked(bytes, path), path);
    // Packed again, so that the reader sees just what was checked.
    const sheets = await readXlsxFile(new Uint8Array(zipSync(parts, { level: 0 })).buffer);
    return sheets
      .filter(({ data }) => data.length > 0)
      .map(({ sheet, data }) => ({
        name: sheet,
        csv: Papa.unparse(
          data.map((row) => row.map(textOf)),
          // Tabs imply no decimal mark: a figure that is stored as text may have either.
          { newline: '\n', delimiter: '\t' },
        ),
      }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = 'is not a workbook that can be read: it is damaged, has a password, or is of another kind';
    throw new InputError(path, undefined, `${cause}; save it again as .xlsx or CSV`);
  }
}

function unpacked(bytes: Uint8Array, path: string): Unzipped {
  let total = 0;
  return unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (!/\.(xml|rels)$/i.test(name)) return false;
      if ((total += Math.max(size, originalSize)) <= LIMITS.workbookMegabytes * MEGABYTE) return true;
      const limit = `a workbook is limited to ${LIMITS.workbookMegabytes} MB once unpacked`;
      throw new InputError(path, undefined, `is too large: ${limit}; save the sheet as CSV`);
    },
  });
}

/** The reader fills in every cell up to the furthest, so one stray entry could take all memory. */
function plainParts(parts: Unzipped, path: string): Unzipped {
  const texts = Object.entries(parts).map(([name, bytes]) => [name, strFromU8(bytes)]);
  const awaitsCalculation = texts.some(([, text]) => CALCULATED_ON_OPENING.test(text));
  let cells = 0;
  const plainPart = (text: string): string => {
    // The reader knows only one of XML's two spellings of true.
    if (!SHEET_DATA.test(text)) return text.replace(/(\sdate1904=["'])true/, (_, name: string) => `${name}1`);
    const { xml, rows, columns } = plainSheet(text, awaitsCalculation);
    if ((cells += rows * columns) <= LIMITS.workbookCells) return xml;
    const extent = `a sheet reaches to row ${formatCount(rows)} and column ${formatCount(columns)}`;
    const limit = `a workbook is limited to ${formatCount(LIMITS.workbookCells)} cells`;
    throw new InputError(path, undefined, `${extent}, but ${limit}`);
  };
  return Object.fromEntries(texts.map(([name, text]) => [name, strToU8(plainPart(text))]));
}

function textOf(cell: unknown): string {
  // With a fourth decimal, a number cannot be taken for thousands.
  if (typeof cell === 'number') return String(cell).replace(/\.\d{3}$/, '$&0');
  if (!(cell instanceof Date)) return String(cell ?? '').replace(/[\r\n]+/g, ' ');
  const timeMs = TICK_MS * Math.round(cell.getTime() / TICK_MS);
  if (Number.isNaN(timeMs)) return '#NUM!';
  const stamp = new Date(timeMs).toISOString().replace(/(\.000)?Z$/, '');
  const epochMs = timeMs < FIRST_TRUE_DATE_MS ? EPOCHS_MS.find((each) => each <= timeMs) : undefined;
  if (epochMs === undefined) return stamp.replace(/T00:00:00$/, '');
  return Math.floor((timeMs - epochMs) / 3_600_000) + stamp.slice(stamp.indexOf(':'));
}
