import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { readProfileOrWorkbook } from '../../../electron/files/read-profile.ts';
import { loadCase } from '../../support/cases.ts';
import { scratchFolder } from '../../support/mtdc.ts';

const grid = loadCase('b4-modified');
const WORKSHEET = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';

const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value: number) => `<c><v>${value}</v></c>`;
const serialDate = (days: number) => `<c s="1"><v>${days}</v></c>`;
const isoDate = (value: string) => `<c s="1" t="d"><v>${value}</v></c>`;
const withLoads = (times: string[]) => times.map((time) => time + number(400));

/** The hours of the rows. Rows and cells have no addresses, which the format allows. */
async function hoursOf(timeHeading: string, rows: string[], properties = '') {
  const sheet = [text(timeHeading) + text('D-B1'), ...rows].map((cells) => `<row>${cells}</row>`).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="r">${properties}<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Type="${WORKSHEET}" Target="worksheets/sheet1.xml"/></Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${sheet}</sheetData></worksheet>`,
  };
  const path = join(scratchFolder(), 'p.xlsx');
  writeFileSync(path, zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
  const { timeS } = await readProfileOrWorkbook(path, grid, () => {});
  return [...timeS].map((each) => each / 3600);
}

afterEach(() => void vi.unstubAllEnvs());

describe.each([
  ['UTC', 0],
  ['Europe/Berlin', -60],
  ['America/New_York', 300],
])('on a computer in %s, ISO cells', (zone, offsetMinutes) => {
  test.each([
    ['time (UTC)', '2025-03-30T00:00:00', '2025-03-30T04:00:00', '2025-03-30T07:59:59.9999997'],
    ['time (UTC)', '2025-03-09', '2025-03-09T04:00', '2025-03-09T08:00:00.000Z'],
    ['time (CET)', '2025-03-30T00:00:00', '2025-03-30T05:00:00', '2025-03-30T09:00:00'],
    ['time (CET)', '2025-03-30T00:00:00+01:00', '2025-03-30T05:00:00+02:00', '2025-03-30T07:00:00+00:00'],
    ['time', '00:00:00', '04:00:00', 'T08:00:00'],
    ['time', 'PT20H', 'P1D', 'PT27H59M60S'],
  ])('under %s read as written: %s, %s, %s', async (heading, ...cells) => {
    vi.stubEnv('TZ', zone);
    expect(new Date(2025, 0, 1).getTimezoneOffset()).toBe(offsetMinutes);
    expect(await hoursOf(heading, withLoads(cells.map(isoDate)))).toEqual([0, 4, 8]);
  });
});

test.each([
  ['"true"', 44_284],
  ["'1'", 44_284],
  ['"false"', 45_746],
])('with date1904=%s, day %i is that of the clock change', async (flag, day) => {
  const rows = withLoads([0, 1, 3, 4].map((hour) => serialDate(day + hour / 24)));
  expect(await hoursOf('time (CET/CEST)', rows, `<workbookPr date1904=${flag}/>`)).toEqual([0, 1, 2, 3]);
});

test('a figure with three digits after its point is a decimal as a number, and ambiguous as text', async () => {
  expect(await hoursOf('time_h', withLoads([0, 1.125].map(number)))).toEqual([0, 1.125]);
  await expect(hoursOf('time_h', [number(0) + text('1.001')])).rejects.toThrow(
    '"1.001" is ambiguous: it is 1.001 or 1001',
  );
});

describe('a row', () => {
  const between = (row: string, properties?: string) =>
    hoursOf('time_h', [number(0) + number(400), row, number(2) + number(400)], properties);
  const error = '<c t="e"><f>#REF!+1</f><v>#REF!</v></c>';
  const formula = (value: string) => `<c><f>A2+1</f>${value}</c>`;
  const calculateOnOpening = '<calcPr fullCalcOnLoad="1"/>';

  test.each([
    [error + error, 'row 3: cell A3 holds the error "#REF!"'],
    [`${number(1)}<c t="e"><v>#DIV/0!</v></c>`, 'row 3: cell B3 holds the error "#DIV/0!"'],
    [formula('<v/>') + formula(''), 'row 3: cell A3 holds the formula "=A2+1" and no value'],
    [`${number(1)}<c t="b"><v>true</v></c>`, 'row 3, column "D-B1": "true" is not a number'],
  ])('of %s is refused by its cell', async (row, message) => {
    await expect(between(row)).rejects.toThrow(message);
  });

  test('of formulas gives their saved values, but not the 0 of a workbook that was never calculated', async () => {
    expect(await between(number(1) + formula('<v>0</v>'))).toEqual([0, 1, 2]);
    expect(await between(formula('<v>1</v>') + formula('<v>0</v>'), calculateOnOpening)).toEqual([0, 1, 2]);
    await expect(between(number(1) + formula('<v>0</v>'), calculateOnOpening)).rejects.toThrow('B3 holds the formula');
  });

  test('of formulas that give empty text is empty', async () => {
    expect(await between('<c t="str"><f>""</f><v></v></c><c s="1"/>')).toEqual([0, 2]);
  });
});
