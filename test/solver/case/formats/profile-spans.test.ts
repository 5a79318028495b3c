import { describe, expect, test } from 'vitest';
import { parseProfile } from '../../../../solver/case/formats/profile/parse-profile.ts';
import { caseAt, profileEndS } from '../../../../solver/case/profile.ts';
import { loadCase } from '../../../support/cases.ts';
import { refusalOf } from '../../../support/formats.ts';

const grid = loadCase('b4-modified');

/** The load is 100 MW in the first row, 200 MW in the second, and so on. */
function read(heading: string, ...times: string[]) {
  const notes: string[] = [];
  const csv = [`${heading};D-B1`, ...times.map((time, row) => `${time};${100 * (row + 1)}`)].join('\n');
  const profile = parseProfile(csv, grid, 'p.csv', (note) => notes.push(note));
  return {
    notes,
    /** The start of each row, and the end of the profile. */
    hours: [...profile.timeS, profileEndS(profile)].map((timeS) => timeS / 3600),
    mwAt: (hours: number) => caseAt(grid, profile, 3600 * hours).loads.find(({ id }) => id === 'D-B1')?.pMw,
  };
}

test.each([
  ['MTU (CET/CEST)', '02/02/2026 23:00:00 - 03/02/2026 00:00:00', '03/02/2026 00:00:00 - 03/02/2026 01:00:00'],
  ['time', '02/02/2026 22:00 - 02/02/2026 23:00', '02/02/2026 23:00 - 02/03/2026 00:00'],
  ['time', '01.01.2024 23:00 – 00:00', '02.01.2024 00:00 – 01:00'],
  ['time', '01.01.2024 23:00 - 01.01.2024 00:00', '02.01.2024 00:00 - 02.01.2024 01:00'],
  ['time', '01.01.2024 00:00-01.01.2024 01:00', '01.01.2024 01:00-01.01.2024 02:00'],
  ['time', '2024-01-01T00:00Z/2024-01-01T01:00Z', '2024-01-01T01:00Z/2024-01-01T03:00+01:00'],
  ['time', '2024-01-01 00:00-01:00', '2024-01-01 01:00-02:00'],
  ['MTU (CET)', '01.01.2024 23:00-00:00', '02.01.2024 00:00-01:00'],
  ['time (h:mm)', '22:00-23:00', '23:00-00:00'],
  ['time_min', '0 - 60', '60 - 120'],
  ['start_h;end_h', '0;1', '1;2,0'],
  ['Delivery Start (CET);Delivery End (CET)', '01.01.2024 00:00;01.01.2024 01:00', '01.01.2024 01:00;01.01.2024 02:00'],
  ['Date;Start;End', 'Jan 1, 2024;11:00 PM;12:00 AM', 'Jan 2, 2024;12:00 AM;1:00 AM'],
  ['Start date;Start time;End date;End time', '2024-01-01;23:00;2024-01-02;00:00', '2024-01-02;00:00;2024-01-02;01:00'],
  ['Date;Hours', '2024-01-01;22 - 23', '2024-01-01;23 - 00'],
  ['Date;Period', '2024-01-01;22:00-23:00', '2024-01-01;23:00-24:00'],
  ['Interval Start', '2024-01-01 00:00', '2024-01-01 01:00'],
  ['Delivery Date;Hour Ending', '2024-01-01;24', '2024-01-02;1'],
])('under %s, the value of %s holds for its hour, and so does the last', (heading, ...times) => {
  const { hours, mwAt, notes } = read(heading, ...times);
  expect({ hours, notes }).toEqual({ hours: [0, 1, 2], notes: [] });
  expect([0, 0.5, 0.9999, 1, 1.5, 2].map(mwAt)).toEqual([100, 100, 100, 200, 200, 200]);
});

test.each([
  ['2024-01-01 04:00-05:00', '2024-01-01 05:00-05:00'],
  ['2024-03-10 01:00-05:00', '2024-03-10 03:00-04:00'],
])('%s, with an offset from UTC, is no span', (...times) => {
  expect(read('time', ...times).hours).toEqual([0, 1, 1]);
});

test('instants are interpolated, and end with the last row', () => {
  const { hours, mwAt } = read('time', '2024-01-01T00:00-05:00', '2024-01-01T01:00-05:00');
  expect([hours, mwAt(0.5)]).toEqual([[0, 1, 1], 150]);
});

test('rows that give only their ends each reach back to the row before', () => {
  const ends = ['01:00', '02:00', '02:15'].map((clock) => `2024-01-01 ${clock}`);
  expect(read('Interval End', ...ends).hours).toEqual([0, 1, 2, 2.25]);
});

test('a value holds through the gap after its span, with a note', () => {
  const { hours, mwAt, notes } = read('time_h', '0 - 1', '3 - 4', '5 - 5,5');
  expect([hours, mwAt(2.9)]).toEqual([[0, 3, 5, 5.5], 100]);
  expect(notes).toEqual([expect.stringContaining('There are 2, the first after row 2, from "1" to "3".')]);
});

test('a span written to its last minute or its last day leaves no gap', () => {
  expect(read('time (h:mm)', '00:00 - 00:59', '01:00 - 01:59').notes).toEqual([]);
  const weeks = read('from;to', '2024-01-01;2024-01-07', '2024-01-08;2024-01-14');
  expect(weeks).toMatchObject({ hours: [0, 168, 336], notes: [] });
  expect(read('from;to', '2024-01-01;2024-01-02', '2024-01-02;2024-01-03').hours).toEqual([0, 24, 48]);
});

describe('day and month', () => {
  const days = ['02', '03', '04'].map((day) => `${day}/02/2026 00:00`);

  test('are day first under MTU, and ambiguous under another heading', () => {
    expect(read('MTU (CET/CEST)', ...days).hours).toEqual([0, 24, 48, 72]);
    expect(refusalOf(() => read('Period', ...days))).toContain('day or month may come first');
  });

  test('are month first under MTU where nothing else makes sense', () => {
    expect(read('MTU', '02/12/2026 00:00', '02/13/2026 00:00').hours).toEqual([0, 24, 48]);
    expect(read('MTU', '02/02/2026 23:00 - 02/03/2026 00:00').hours).toEqual([0, 1]);
  });
});

test.each([
  ['31.03.2024', '00:00 - 01:00', '01:00 - 02:00', '03:00 - 04:00'],
  ['31.03.2024', '00:00 - 01:00', '01:00 - 03:00', '03:00 - 04:00'],
  ['27.10.2024', '01:00 - 02:00', '02:00 - 03:00', '02:00 - 03:00'],
  ['27.10.2024', '01:00 - 02:00', '02:00 - 02:00', '02:00 - 03:00'],
  ['27.10.2024', '01:00 - 02:00 (CEST)', '02:00 (CEST) - 02:00 (CET)', '02:00 (CET) - 03:00'],
])('the spans of %s last an hour each when written %s, %s, %s', (date, ...spans) => {
  const dated = spans.map((span) => `${date} ${span.replace(' - ', ` - ${date} `)}`);
  for (const times of [dated, spans.map((span) => `${date} ${span}`)]) {
    expect(read('MTU (CET/CEST)', ...times)).toMatchObject({ hours: [0, 1, 2, 3], notes: [] });
  }
});

test('the day on which the clocks go back lasts 25 hours', () => {
  expect(read('MTU (CET)', '27.10.2024 00:00 - 28.10.2024 00:00').hours).toEqual([0, 25]);
});

test.each([
  [['0 - 2', '1 - 3'], 'row 2: the span from "0" to "2" overlaps the one in row 3'],
  [['0 - 1', '2 - 1'], 'row 3: the span from "2" ends at "1", which is not after its start'],
  [['0 - 1', '1 - soon'], 'row 3: the span from "1" ends at "soon", which cannot be read'],
  [['0 - 1', '1'], 'row 3: the span from "1" has no end'],
])('the spans %j are refused', (times, message) => {
  expect(refusalOf(() => read('time_h', ...times))).toContain(message);
});
