import { describe, expect, test } from 'vitest';
import { parseProfile } from '../../../../solver/case/formats/profile/parse-profile.ts';
import { loadCase } from '../../../support/cases.ts';
import { refusalOf } from '../../../support/formats.ts';

const grid = loadCase('b4-modified');

function read(...lines: string[]) {
  const notes: string[] = [];
  const { timeS, columns } = parseProfile(lines.join('\n'), grid, 'p.csv', (note) => notes.push(note));
  return { timeS: [...timeS], mw: [...(columns.get('D-B1') ?? [])], notes };
}

const timesOf = (heading: string, cells: string[]) => read(`${heading},D-B1`, ...cells.map((cell) => `${cell},1`));

test.each([
  [
    'ENTSO-E',
    '"Time (CET/CEST)","D-B1"',
    '"01.01.2024 00:00 - 01.01.2024 00:15","425"',
    '"01.01.2024 00:15 - 01.01.2024 00:30","450"',
  ],
  [
    'ENTSO-E, newer',
    '"MTU (UTC)","D-B1 [MW]"',
    '"01/01/2024 00:00:00 - 01/01/2024 00:15:00","425.00"',
    '"01/01/2024 00:15:00 - 01/01/2024 00:30:00","450.00"',
  ],
  ['pandas, with row numbers', ',time,D-B1', '0,2024-01-01 00:00:00+01:00,425.0', '1,2024-01-01 00:15:00+01:00,450.0'],
  ['pandas, twice', 'Unnamed: 0,D-B1', '2024-01-01 00:00:00,425', '2024-01-01 00:15:00,450'],
  ['PyPSA', 'snapshot,D-B1', '2024-01-01 00:00:00,425', '2024-01-01 00:15:00,450'],
  [
    'Nord Pool',
    'Delivery Start (CET);Delivery End (CET);D-B1',
    '01.01.2024 00:00:00;01.01.2024 00:15:00;425',
    '01.01.2024 00:15:00;01.01.2024 00:30:00;450',
  ],
  [
    'SMARD',
    'Datum von;Datum bis;D-B1',
    '01.01.2024 00:00;01.01.2024 00:15;425,00',
    '01.01.2024 00:15;01.01.2024 00:30;450,00',
  ],
  ['SMARD, older', 'Date;Start;End;D-B1', 'Jan 1, 2024;11:45 PM;12:00 AM;425', 'Jan 2, 2024;12:00 AM;12:15 AM;450'],
  [
    'Open Power System Data',
    'utc_timestamp,cet_cest_timestamp,D-B1',
    '2024-01-01T00:00:00Z,2024-01-01T01:00:00+0100,425',
    '2024-01-01T00:15:00Z,2024-01-01T01:15:00+0100,450',
  ],
  ['AEMO', 'SETTLEMENTDATE,D-B1', '2024/01/01 00:00:00,425', '2024/01/01 00:15:00,450'],
  ['a date and a span', 'Date,Period,D-B1', '2024-01-01,00:00-00:15,425', '2024-01-01,00:15-00:30,450'],
  ['a row of units', 'Time,D-B1', 'min,kW', '0,425000', '15,450000'],
  ['kilowatts', 'time_s;D-B1 in kW', '0;425.000,0', '900;450.000,0'],
  ['gigawatts', 'time_s,D-B1_GW', '0,0.425', '900,0.45'],
  ['watts', 'time_s,D-B1 [W]', '0,425e6', '900,450e6'],
])('an export of %s reads like a plain profile', (_, ...lines) => {
  expect(read(...lines)).toEqual({ timeS: [0, 900], mw: [425, 450], notes: [] });
});

test('a date may have the number of its hour beside it', () => {
  expect(read('Delivery Date,Hour Ending,D-B1', '2024-01-01,24,1', '2024-01-02,1,1').timeS).toEqual([0, 3600]);
});

test('a column of text is left out with a note, and does not decide the decimal mark', () => {
  expect(read('time_s,Remarks,D-B1,Checked', '0,"1,5",425.5,', '60,start,450,', '90,price,450,')).toEqual({
    timeS: [0, 60, 90],
    mw: [425.5, 450, 450],
    notes: ['Left out: columns of text ("Remarks", "Checked").'],
  });
});

describe('daylight saving', () => {
  const spring = ['01:30', '01:45', '03:00', '03:15'].map((clock) => `31.03.2024 ${clock}`);
  const autumn = ['02:30', '02:45', '02:00', '02:15'].map((clock) => `27.10.2024 ${clock}`);
  const advice = /daylight saving.*"time \(Europe\/Berlin\)"/;

  test('is named when times without a zone skip an hour in spring', () => {
    expect(timesOf('time', spring)).toMatchObject({
      timeS: [0, 900, 5400, 6300],
      notes: [expect.stringMatching(advice)],
    });
    expect(timesOf('time', ['2024-03-10 01:00', '2024-03-10 03:00']).notes[0]).toContain('America/New_York');
  });

  test('is named when they repeat one in autumn', () => {
    expect(refusalOf(() => timesOf('time', autumn))).toMatch(advice);
    expect(refusalOf(() => timesOf('time', ['26.10.2024 02:45', '26.10.2024 02:00']))).toContain('runs backwards');
  });

  test.each([
    ['on another day', spring.map((cell) => cell.replace('31.', '24.'))],
    ['in even steps', ['01:00', '03:00', '05:00'].map((clock) => `31.03.2024 ${clock}`)],
    ['in UTC', spring.map((cell) => `${cell}Z`)],
  ])('is not suspected of a gap %s', (_, cells) => expect(timesOf('time', cells).notes).toEqual([]));

  test.each(['time (Europe/Berlin)', 'Time (CET/CEST)', 'time [CET]', 'time Europe/Paris'])(
    'is followed under %s',
    (heading) => {
      for (const cells of [spring, autumn])
        expect(timesOf(heading, cells)).toMatchObject({ timeS: [0, 900, 1800, 2700], notes: [] });
    },
  );

  test.each([
    ['hourly rows', 'time (Europe/Berlin)', ['01:00', '02:00', '02:00', '03:00'].map((clock) => `2024-10-27 ${clock}`)],
    [
      'the southern hemisphere',
      'time (Australia/Sydney)',
      ['00:00', '01:00', '03:00', '04:00'].map((clock) => `2024-10-06 ${clock}`),
    ],
    [
      'a zone in every row',
      'time',
      ['01:00 CEST', '02:00 CEST', '02:00 CET', '03:00 CET'].map((clock) => `2024-10-27 ${clock}`),
    ],
    [
      'a zone in the doubtful rows',
      'MTU (CET/CEST)',
      ['01:00', '02:00 (CEST)', '02:00 (CET)', '03:00'].map((clock) => `27/10/2024 ${clock}`),
    ],
    [
      'a clock that ignores it',
      'Date (GMT+1)',
      ['00:00', '01:00', '02:00', '03:00'].map((clock) => `2024-03-31T${clock}`),
    ],
  ])('is followed with %s', (_, heading, cells) => {
    expect(timesOf(heading, cells).timeS).toEqual([0, 3600, 7200, 10_800]);
  });

  test('may leave an empty row for the hour that does not exist', () => {
    const rows = ['01:00,425', '02:00,', '03:00,450'].map((row) => `31.03.2024 ${row}`);
    expect(read('Time (CET/CEST),D-B1', ...rows)).toEqual({ timeS: [0, 3600], mw: [425, 450], notes: [] });
  });
});

test('figures read as a spreadsheet shows them, with a currency on prices alone', () => {
  const cells = ['74,25 €', '-€3,5', '(1.200,5 €)', '3,5-', '３１，５'];
  const csv = (heading: string) => [`time_s;${heading}`, ...cells.map((cell, row) => `${row};${cell}`)].join('\n');
  expect([...parseProfile(csv('G-A1:price'), grid).prices!.get('G-A1')!]).toEqual([74.25, -3.5, -1200.5, -3.5, 31.5]);
  expect(refusalOf(() => parseProfile(csv('D-B1'), grid))).toContain('"74,25 €" is not a number');
});

test('a date that has lost its format is refused with that cause', () => {
  expect(refusalOf(() => timesOf('time', ['45746', '45746.5']))).toContain('format its cells as dates');
});
