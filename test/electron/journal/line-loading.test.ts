import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { withoutLoadings } from '../../../electron/journal/extremes.ts';
import { reportHtml } from '../../../electron/journal/report/report.ts';
import { trendsOf } from '../../../electron/journal/trend-query.ts';
import type { ConsoleEvent } from '../../../electron/protocol/events.ts';
import { mostLoadedLines } from '../../../electron/protocol/trends.ts';
import { reading } from '../../support/staged-events.ts';
import { journalOf, read, realEntries, sessionOf } from './journals.ts';

const WHOLE = { fromMs: 0, toMs: Infinity };

test('a journal of the first release shows the loadings of its readings, in the trends and the report', () => {
  const reader = read();
  const session = reader.session(1);
  const { lines } = session.header.grid;
  const flowsMw = realEntries().flatMap(({ event }) => (event.type === 'snapshot' ? [event.snapshot.lineMw] : []));
  const [{ line, peak }] = mostLoadedLines(trendsOf(session, WHOLE, 20).samples, 1);
  expect(peak).toBe(Math.max(...flowsMw.map((flows) => Math.abs(flows[line] ?? 0))) / lines[line].limitMw!);
  expect(reportHtml(session, reader.summary(session))).toContain(
    `${lines[line].id}, at most ${Math.round(100 * peak)}%`,
  );
});

test('a long session keeps one reading’s overload, from its rollups and where these lack the loadings', () => {
  const { grid } = read().session(1).header;
  const [usual, spike] = [100, 450].map((flowMw) => reading(grid, 1, { lineMw: grid.lines.map(() => flowMw) }));
  const path = journalOf(sessionOf(...new Array<ConsoleEvent>(4200).fill(usual).with(2000, spike)));
  const peak = () => mostLoadedLines(trendsOf(read(path).session(1), WHOLE, 20).samples, 1)[0].peak;
  expect(peak()).toBe(1.5);

  const db = new Sqlite(path);
  db.function('shortened', (packed) => withoutLoadings(packed as Buffer, grid));
  db.exec('UPDATE trend_rollups SET extremes = shortened(extremes)').close();
  expect(peak()).toBe(1.5);
});
