import Sqlite from 'better-sqlite3';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { readingsCsv } from '../../../electron/journal/export/csv.ts';
import { reportHtml } from '../../../electron/journal/report/report.ts';
import { trendsOf } from '../../../electron/journal/trend-query.ts';
import { projectPath } from '../../support/cases.ts';
import { read } from './journals.ts';

/** Two real sessions: `offshore` with no security, in which South-West is opened, and `ac-dc.m` with its AC network. */
const FORMAT_2 = projectPath('test/fixtures/journal-format-2.sqlite');

test('the frozen format-2 journal verifies, and replays its costs and its AC side', () => {
  const reader = read(FORMAT_2);
  expect(reader.verify().findings).toEqual([]);
  const { samples } = trendsOf(reader.session(1), { fromMs: 0, toMs: Infinity }, 100);
  const { costPerH, noSwitchingCostPerH } = samples.at(-1)!.economics!;
  expect(noSwitchingCostPerH! - costPerH!).toBeCloseTo(452_815.3 - 420_253.7, -1);
  const { wholeCase, acFigures } = reader.session(2).stateAt(Infinity);
  expect(acFigures?.buses.vPu).toHaveLength(wholeCase!.acBuses!.length);
});

test('each view of format 2 is in the manual, with every column filled', () => {
  const manual = readFileSync(projectPath('docs/journal.md'), 'utf8');
  const db = new Sqlite(FORMAT_2, { readonly: true });
  onTestFinished(() => void db.close());
  for (const view of [
    'cost_readings',
    'dispatch_costs',
    'proposal_costs',
    'decision_costs',
    'prices',
    'ac_schedules',
    'transfers',
  ]) {
    expect(manual).toContain(`\`${view}\``);
    const row = db.prepare<[], object>(`SELECT * FROM ${view} ORDER BY session_id DESC, seq DESC`).get();
    expect(Object.values(row!), view).not.toContain(null);
  }
});

test.each([
  [FORMAT_2, true],
  [undefined, false],
])('the report and the CSV speak of cost only where there is one (%#)', (path, isPriced) => {
  const reader = read(path);
  const [session, [summary]] = [reader.session(1), reader.sessions()];
  expect(reportHtml(session, summary).includes('Money saved')).toBe(isPriced);
  expect([...readingsCsv([session])][0].includes('curtailed_mw')).toBe(isPriced);
});
