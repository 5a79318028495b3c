import { unzipSync, zipSync, type Unzipped } from 'fflate';
import Papa from 'papaparse';
import readXlsxFile from 'read-excel-file/universal';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { formatCount, LIMITS } from '../../solver/case/formats/limits.ts';
import { MEGABYTE, readBytes } from './read-bytes.ts';

/** A time of day, or a duration, is a date that counts from one of these. */
const EPOCHS_MS = [Date.UTC(1904, 0, 1), Date.UTC(1899, 11, 30)];
const FIRST_TRUE_DATE_MS = Date.UTC(1910, 0, 1);
/** A time is stored as a fraction of a day, which is not exact. */
const TICK_MS = 10;
const ROW_OR_FILLED_CELL = /<(?:\w{1,20}:)?(?:row|c)\s[^<>]*?\br=["']([A-Z]*)(\d+)["'][^<>]*(?<!\/)>/g;

export interface WorkbookSheet {
  name: string;
  /** With the rows numbered as in the workbook. */
  csv: string;
}

/** The sheets of an Excel workbook that hold anything. Formulas give their saved values. Throws an InputError. */
export async function readWorkbook(path: string): Promise<WorkbookSheet[]> {
  const bytes = readBytes(path, LIMITS.workbookMegabytes);
  try {
    const parts = unpacked(bytes, path);
    checkExtent(parts, path);
    // Packed again as they are, so that the reader sees just what was checked.
    const sheets = await readXlsxFile(new Uint8Array(zipSync(parts, { level: 0 })).buffer);
    return sheets
      .filter(({ data }) => data.length > 0)
      .map(({ sheet, data }) => ({
        name: sheet,
        csv: Papa.unparse(
          data.map((row) => row.map(textOf)),
          { newline: '\n' },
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
function checkExtent(parts: Unzipped, path: string): void {
  let cells = 0;
  for (const part of Object.values(parts)) {
    let [rows, columns] = [0, 1];
    for (const [, letters, row] of new TextDecoder().decode(part).matchAll(ROW_OR_FILLED_CELL)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((number, letter) => 26 * number + parseInt(letter, 36) - 9, 0),
      );
    }
    if ((cells += rows * columns) > LIMITS.workbookCells) {
      const extent = `a sheet reaches to row ${formatCount(rows)} and column ${formatCount(columns)}`;
      throw new InputError(
        path,
        undefined,
        `${extent}, but a workbook is limited to ${formatCount(LIMITS.workbookCells)} cells`,
      );
    }
  }
}

function textOf(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? '').replace(/[\r\n]+/g, ' ');
  const timeMs = TICK_MS * Math.round(cell.getTime() / TICK_MS);
  if (Number.isNaN(timeMs)) return '#NUM!';
  const stamp = new Date(timeMs).toISOString().replace(/(\.000)?Z$/, '');
  const epochMs = timeMs < FIRST_TRUE_DATE_MS ? EPOCHS_MS.find((each) => each <= timeMs) : undefined;
  if (epochMs === undefined) return stamp.replace(/T00:00:00$/, '');
  return Math.floor((timeMs - epochMs) / 3_600_000) + stamp.slice(stamp.indexOf(':'));
}
