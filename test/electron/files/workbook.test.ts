import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readProfileOrWorkbook } from '../../../electron/files/read-profile.ts';
import { loadCase } from '../../support/cases.ts';
import { edited, formatFixturePath } from '../../support/formats.ts';
import { scratchFolder } from '../../support/mtdc.ts';

const grid = loadCase('b4-modified');
/** Written by openpyxl: a cover sheet, then a title, dates and times as Excel stores them, kW, and remarks. */
const workbook = readFileSync(formatFixturePath('profile.xlsx'));
const SHEET = 'xl/worksheets/sheet2.xml';

async function read(bytes: Uint8Array) {
  const path = join(scratchFolder(), 'loads.xlsx');
  writeFileSync(path, bytes);
  const notes: string[] = [];
  const { timeS, columns } = await readProfileOrWorkbook(path, grid, (note) => notes.push(note));
  return { timeS: [...timeS], mw: [...columns.get('D-B1')!], notes };
}

function withSheet(from: string, to: string) {
  const parts = unzipSync(workbook);
  return zipSync({ ...parts, [SHEET]: strToU8(edited(strFromU8(parts[SHEET]), from, to)) }, { level: 1 });
}

test('a workbook gives the sheet that fits the case, and says what it left out', async () => {
  expect(await read(workbook)).toEqual({
    timeS: [0, 900, 1800],
    mw: [425.5, 426.5, 427.5],
    notes: ['Left out: every sheet but "Loads" ("Read me").', 'Left out: columns of text ("Remarks").'],
  });
});

test('a bad cell is named by its sheet and row', async () => {
  const error = withSheet('t="n"><v>426500', 't="e"><v>#N/A');
  await expect(read(error)).rejects.toThrow('loads.xlsx, sheet "Loads": row 6: cell C6 holds the error "#N/A"');
});

test.each([
  ['cut short', () => workbook.subarray(0, 2000), 'is not a workbook that can be read'],
  ['text', () => strToU8('time_s\n0'), 'is not a workbook that can be read'],
  ['another archive', () => zipSync({ 'a.xml': strToU8('<a/>') }), 'is not a workbook that can be read'],
  [
    'too large once unpacked',
    () => zipSync({ [SHEET]: new Uint8Array(65 * 2 ** 20) }, { level: 1 }),
    'limited to 64 MB once unpacked',
  ],
  [
    'filled in its last cell',
    () => withSheet('</sheetData>', '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'),
    'reaches to row 1,048,576 and column 16,384',
  ],
])('a workbook that is %s is refused', async (_, bytes, message) => {
  await expect(read(bytes())).rejects.toThrow(message);
});
