import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../../solver/case/formats/input-error.ts';
import { decodeProfile } from '../../../../solver/case/formats/profile/decode-profile.ts';
import { parseProfile } from '../../../../solver/case/formats/profile/parse-profile.ts';
import { loadCase } from '../../../support/cases.ts';
import { refusalOf } from '../../../support/formats.ts';

const grid = loadCase('b4-modified');
const withLoadIds = (...ids: string[]) => ({ ...grid, loads: ids.map((id) => ({ ...grid.loads[0], id })) });

function read(text: string, on = grid) {
  const { timeS, columns } = parseProfile(text, on, 'p.csv');
  return { timeS: [...timeS], ...Object.fromEntries([...columns].map(([id, values]) => [id, [...values]])) };
}

const timesOf = (heading: string, ...cells: string[]) => read([heading, ...cells].join('\n')).timeS;

test.each([
  ['plainly', 'time_s,D-B1,G-A1\n0,425.5,1000\n90,-4,1200.25\n'],
  ['with semicolons and decimal commas', 'time_s;D-B1;G-A1\n0;425,5;1000\n90;-4;1200,25'],
  ['with semicolons and decimal points', 'time_s;D-B1;G-A1\n0;425.5;1000\n90;-4;1200.25'],
  ['with tabs', 'time_s\tD-B1\tG-A1\n0\t425,5\t1000\n90\t-4\t1200,25'],
  ['with quoted decimal commas', '"time_s","D-B1","G-A1"\n0,"425,5",1000\n90,-4,"1200,25"'],
  ['with points between thousands', 'time_s;D-B1;G-A1\n0;425,5;1.000\n90;-4;1.200,25'],
  ['with commas between thousands', 'time_s,D-B1,G-A1\n0,425.5,"1,000"\n90,-4,"1,200.25"'],
  ['with spaces between thousands and a true minus', 'time_s;D-B1;G-A1\n0;425,5;1\u202f000\n90;−4;1 200,25'],
  ['under a title', 'sep=;\nLoads, D-B1 first\nTime;exported today\n\ntime_s;D-B1;G-A1\n0;425,5;1000\n90;-4;1200,25'],
  ['with empty rows and columns', '\n,time_s,D-B1,G-A1,\n,,,,\n,0,425.5,1000,\n\n# step\n,90,-4,1200.25,\n \n'],
  ['with other case and stray spaces', ' Time_S , d-b1\u00a0, "G – A1"\n 0 , 425.5 ,1e3\n90,-4,1200.25'],
  ['with units, and time last', 'D-B1 (MW),G-A1 [MW],Time (min)\nMW,[MW],min\n425.5,1000,0\n-4,1200.25,1.5'],
  ['with mixed line ends', 'time_s,D-B1,G-A1\r\n0,425.5,1000\r90,-4,1200.25\n'],
  ['with h:mm:ss', 'time_s,D-B1,G-A1\n0:00:00,425.5,1000\n0:01:30,-4,1200.25'],
  ['with a date and a time column', 'Date,Time,D-B1,G-A1\n31.12.2023,23:59,425.5,1000\n1.1.2024,0:00:30,-4,1200.25'],
  ["with a data frame's index", ',D-B1,G-A1\n2024-05-01 10:00:00,425.5,1000\n2024-05-01 10:01:30,-4,1200.25'],
])('a profile saved %s reads the same', (_, text) => {
  expect(read(text)).toEqual({ timeS: [0, 90], 'D-B1': [425.5, -4], 'G-A1': [1000, 1200.25] });
});

test.each([
  [['2024-10-27T02:30:00+02:00', '2024-10-27T02:30:00+01:00'], 3600],
  [['2024-02-28T00:00:00Z', '2024-03-01T00:00:00.25Z'], 2 * 86400 + 0.25],
  [['1/2/2024 11:30 AM', '1/2/2024 12:30 PM'], 3600],
  [['12/01/2024 00:00', '13/01/2024 00:00'], 86400],
  [['01/12/2024 00:00', '01/13/2024 00:00'], 86400],
  [['31-Jan-2024 23:00:00', '01-Feb-2024 00:00:00'], 3600],
  [['23:00:00', '25:00:00'], 7200],
  [['1700000000', '1700000060'], 60],
])('the times %j are %d s apart, counted from the first', (cells, apartS) => {
  expect(timesOf('time_s', ...cells)).toEqual([0, apartS]);
});

test('a heading says whether 1:30 is hours or minutes', () => {
  expect(timesOf('time (h:mm)', '0:00', '1:30')).toEqual([0, 5400]);
  expect(timesOf('time (mm:ss)', '0:00', '1:30')).toEqual([0, 90]);
});

test('three decimals are not thousands where the rest of the file or the size of a station says so', () => {
  expect(read('time_s\tD-B1\n0\t1.250\n1\t425.000')).toHaveProperty('D-B1', [1.25, 425]);
  expect(read('time_s;D-B1\n0;1,250')).toHaveProperty('D-B1', [1.25]);
  expect(read('time_s;D-B1\n0;1.250\n1;0,5')).toHaveProperty('D-B1', [1250, 0.5]);
});

test.each([
  ['time_s,D-B2\n0,1', 'row 1: unknown column "D-B2": the case has no such load or generator; did you mean "D-B1"?'],
  ['time_s,D-B2 (kW)\n0,1', 'did you mean "D-B1 (kW)"?'],
  ['time_s,G-A1:prize\n0,1', 'did you mean "G-A1:price"?'],
  ['time_s,D-B1:price\n0,1', 'row 1: unknown column "D-B1:price"'],
  ['time_s,D-B2\n0,n/e\n1,5\n2,5', 'row 1: unknown column "D-B2"'],
  ['when,D-B1,Remarks\n0,1,start', 'row 1: unknown column "when"'],
  ['time_d,D-B1\n0,1', 'unknown column "time_d": the case has no such load or generator; it has'],
  ['time_s,D-B1 [MWh]\n0,1', 'row 1: column "D-B1 [MWh]" is in "MWh", but power is in W, kW, MW or GW'],
  ['time_s,D-B1\ns,kA\n0,1', 'row 2: column "D-B1" is in "kA", but power is in'],
  ['time_s,G-A1:price (MW)\n0,1', 'is in "MW", but a price is per MWh or per kWh'],
  ['time_s,D-B1 (kW)\ns,MW\n0,1', 'row 2: column "D-B1 (kW)" is given two units'],
  ['time_s,D-B1\nmin,MW\n0,1', 'row 2: column "time_s" is given two units'],
  ['time (Europe/Berlin),D-B1\n2024-03-31 02:30,1', 'does not exist, as daylight saving time begins then'],
  ['time (CET),D-B1\n2024-03-30 02:30,\n2024-03-30 03:30,1', 'row 2, column "D-B1": the cell is empty'],
  ['time,D-B1\n2024-03-31 02:30 Europe/Nowhere,1', 'cannot be read'],
  ['time_s,D-B1,d-b1\n0,1,2', 'row 1: two columns are headed "D-B1"'],
  ['D-B1,D-E1\n1,2', 'row 1: there is no time_s column'],
  ['time_s,time_h,D-B1\n0,0,1', 'row 1: more than one column gives the time'],
  ['0,425,480\n10,425,480', 'row 1: no header was found'],
  ['time_s,D-B1\n', 'row 1: there are no rows below the header'],
  ['Title\n\ntime_s,D-B1\n0,1\n\n20,1\n10,1', 'row 7: the time "10" runs backwards from "20" in row 6'],
  ['time_s,D-B1\n0,1\n0,2', 'row 3: the time "0" repeats'],
  ['time_s,D-B1\n-5,1', 'row 2: the time "-5" is before the start'],
  ['time_s,D-B1\n#N/A,1\n5,1', 'row 2: cell A2 holds the error "#N/A"'],
  ['time_s,D-B1\n0:00:00,1\n90,1', 'row 3: the time "90" cannot be read'],
  ['time,D-B1\n0,1\n1,1', 'row 2: the time "0" is ambiguous without a unit'],
  ['time_s,D-B1\n0:00,1\n1:30,1', 'row 2: the time "0:00" is ambiguous'],
  ['time,D-B1\n01/02/2024,1\n02/02/2024,1', 'row 3: the time "02/02/2024" is ambiguous: day or month may come first'],
  ['time,D-B1\n2023-02-28,1\n2023-02-29,1', 'row 3: the time "2023-02-29" cannot be read'],
  ['time,D-B1\n2024-01-01 0:00Z,1\n2024-01-01 5:00,1', 'some rows give a time zone and others do not'],
  ['time_s;D-B1\n0;950\n10;1.250', 'row 3: "1.250" is ambiguous: it is 1.25 or 1250'],
  ['time_s,D-B1\n0,"1,250"', 'row 2: "1,250" is ambiguous'],
  ['time_s;D-B1\n0;1,5\n1;2.5', 'row 3, column "D-B1": "2.5" has another decimal mark than the rest of the file'],
  ['time_s,D-B1\n0,425,5', 'row 2, column 3: "5" stands under no heading'],
  ['time_s,D-B1,\n0,425,5', 'row 2, column 3: "5" stands under no heading'],
  ['time_s,D-B1,D-E1\n0,1', 'row 2, column "D-E1": the cell is empty'],
  ['time_s,D-B1\n0,0x10', 'row 2, column "D-B1": "0x10" is not a number'],
  ['time_s,D-B1\n0,1e999', 'row 2, column "D-B1": "1e999" is not a number'],
  ['time_s,G-A1\n0,-5', 'row 2, column "G-A1": available power cannot be -5 MW'],
  ['time_s,D-B1\n0,"1\n1,2', 'row 2: a quote is not closed'],
])('the profile %j is refused with its row and cause', (text, message) => {
  expect(refusalOf(() => read(text))).toContain(message);
});

test('ids that differ only in case must be spelt exactly', () => {
  const twins = withLoadIds('ab', 'AB');
  expect(read('time_s,AB,ab\n0,1,2', twins)).toEqual({ timeS: [0], AB: [1], ab: [2] });
  expect(refusalOf(() => read('time_s,Ab\n0,1', twins))).toContain('column "Ab" is ambiguous');
});

test('ids may be numbers', () => {
  expect(read('time_s,1,2\n0,2,1', withLoadIds('1', '2'))).toEqual({ timeS: [0], 1: [2], 2: [1] });
});

test.each([
  ['Łódź', [0xa3, 0xf3, 0x64, 0x9f]],
  ['Юг', [0xde, 0xe3]],
  ['Büsum', [0x42, 0xfc, 0x73, 0x75, 0x6d]],
])('the code page of a file is the one that spells %s', (id, bytes) => {
  const on = withLoadIds(id);
  const file = Buffer.concat([Buffer.from('time_s,'), Buffer.from(bytes), Buffer.from('\n0,7')]);
  expect(read(decodeProfile(file, on, 'p.csv'), on)).toHaveProperty(id, [7]);
});

test('a profile beyond a limit is refused with that limit', () => {
  expect(refusalOf(() => read('\n'.repeat(5_000_001)))).toContain('limited to 5,000,000 rows');
  expect(refusalOf(() => read(`time_s\n${','.repeat(1_000_001)}`))).toContain('row 2: a row is limited to 1,000,000');
});

test('any rows give rising times and finite values, or a refusal', () => {
  const piece = fc.constantFrom(...'0 1 25 .5 ,5 , ; \n \n " : :30 - / 2024 e T Z # CET 2:00 ,1'.split(' '), ' ');
  const heading = fc.constantFrom(
    'time_s\n',
    'time_s,D-B1\n',
    'time_s;D-B1\n0;1\n',
    'Time,D-B1 (kW),Note\ns,kW,\n',
    'MTU (CET),D-B1\n2024-10-27 2:00,1\n2024-10-27 ',
  );
  const property = fc.property(heading, fc.array(piece, { maxLength: 14 }), (header, pieces) => {
    try {
      const { timeS, columns } = parseProfile(header + pieces.join(''), grid);
      const rises = timeS.every((time, row) => Number.isFinite(time) && (row === 0 || time > timeS[row - 1]));
      return rises && [...columns.values()].every((mw) => mw.length === timeS.length && mw.every(Number.isFinite));
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 8, numRuns: 2000 });
});

test('a long profile keeps every digit and its row numbers, quoted or not', () => {
  const valuesMw = Array.from({ length: 20_000 }, (_, row) => Number(((row - 999) / 7).toFixed(row % 14)));
  const rows = valuesMw.map((valueMw, row) => (row < 10_000 ? `${row},${valueMw}` : `"${row}","${valueMw}"`));
  const text = ['"A title', 'on two lines"', 'time_s,D-B1', ...rows].join('\r\n');
  expect(read(text)).toHaveProperty(
    'D-B1',
    valuesMw.map((valueMw) => valueMw + 0),
  );
  expect(refusalOf(() => read(`${text}\r\n20000,x`))).toContain('row 20003,');
});
