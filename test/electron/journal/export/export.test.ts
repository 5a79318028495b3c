import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { csvLine } from '../../../../electron/journal/export/csv.ts';
import { exportFile, exportText, type TextFormat } from '../../../../electron/journal/export/export.ts';
import type { Entry } from '../../../../electron/protocol/events.ts';
import { FIXTURE, fixtureCopy, journalOf, read, realEntries, runSql, scratchPath, write } from '../journals.ts';

const textOf = (format: TextFormat, sessionId?: number, path = FIXTURE) =>
  [...exportText(read(path), format, sessionId)].join('');

test('JSON Lines hold every entry of every session', () => {
  const lines = textOf('jsonl')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const entries = lines.map(({ session, seq, utc, elapsedMs, ...event }) => [
    session,
    { seq, utcMs: Date.parse(utc), elapsedMs, event },
  ]);
  expect(entries).toEqual([1, 2].flatMap((id) => [...read().entries(id)].map((entry) => [id, entry])));
});

test('CSV has a row for each reading, with its values under their elements’ ids', () => {
  const [titles, ...rows] = textOf('csv', 1)
    .split('\r\n')
    .map((line) => line.split(','));
  const column = (title: string) =>
    rows.filter((row) => row[4] === 'snapshot').map((row) => row[titles.indexOf(title)]);
  const snapshots = realEntries().flatMap(({ event }) => (event.type === 'snapshot' ? [event.snapshot] : []));
  expect(column('v_pu B1')).toEqual(snapshots.map(({ busPu }) => String(busPu[1] ?? '')));
  expect(column('breaker C2-D1')).toEqual(snapshots.map(({ breakers }) => breakers[1]));
});

test.each([
  ['=1+1', "'=1+1"],
  ['+SUM(A1)', "'+SUM(A1)"],
  ['-2+3', "'-2+3"],
  ['@cmd', "'@cmd"],
  ['  =1', "'  =1"],
  ['ok;=1', `"ok;'=1"`],
  ['ok\n=1', `"ok\n'=1"`],
  ['said "go", twice', '"said ""go"", twice"'],
  [-2.5, '-2.5'],
])('in CSV, %j is written %j', (cell, written) => {
  expect(csvLine([cell])).toBe(`${written}\r\n`);
});

function withOperatorNamed(name: string) {
  const entries: Entry[] = JSON.parse(
    JSON.stringify(realEntries()).replaceAll('Operator A', name).replaceAll('C2-D1', name),
  );
  return journalOf(entries);
}

test.each(['csv', 'events-csv'] as const)('an operator’s name is no formula in %s', (format) => {
  const text = textOf(format, 1, withOperatorNamed('=cmd()'));
  expect(text).toContain(",'=cmd(),");
  expect(text).not.toMatch(/(^|,)"?=/m);
});

describe('the report', () => {
  test('it tells the decisions, the alarms and the three energies', () => {
    const text = textOf('html', 1)
      .replace(/<[^>]*>/g, '')
      .replace(/\s+/g, ' ');
    const { lostMwh, savedMwh, passedUpMwh } = read().sessions()[0];
    for (const mwh of [lostMwh, savedMwh, passedUpMwh]) {
      expect(mwh).toBeGreaterThan(0);
      expect(text).toContain(`${mwh.toFixed(4)} MWh`);
    }
    expect(text).toMatch(/open C2-D1.*approved by Operator A.*completed.*close C2-D1.*rejected by Operator A/);
    for (const { event } of realEntries()) {
      if (event.type === 'alarm' && event.change === 'raised') expect(text).toContain(event.alarm.message.slice(0, 12));
    }
  });

  test('it refers to no other file, and names stay text', () => {
    const page = textOf('html', 1, withOperatorNamed('<img onerror=x>'));
    expect(page).toContain('&#60;img onerror=x&#62;');
    expect(page).not.toMatch(/<img|<script|<link|src=|href=|url\(|NaN|undefined/);
  });

  test('a session with no reading has one too', () => {
    expect(textOf('html', 1, journalOf(realEntries().slice(0, 1)))).not.toMatch(/NaN|Infinity|undefined/);
  });
});

test('a copy taken while the journal is written is one whole file', () => {
  const [path, copy] = [scratchPath(), scratchPath('copy.sqlite')];
  const entries = realEntries();
  const log = write(path).beginSession();
  log.append(entries.slice(0, 200));
  exportFile(read(path), 'sqlite', copy);
  log.append(entries.slice(200));
  expect(read(copy).verify()).toMatchObject({ ok: true, entries: 200 });
  expect(readdirSync(dirname(copy))).toEqual(['copy.sqlite']);
});

test('an export never replaces its own journal, or one that is being written', () => {
  const [path, live] = [fixtureCopy(), scratchPath()];
  write(live);
  for (const target of [path, live, `${live}-wal`]) {
    expect(() => exportFile(read(path), 'csv', target)).toThrow('belongs to a journal that is in use');
  }
});

test('an export that fails halfway leaves the old file as it was', () => {
  const [path, target] = [fixtureCopy(), scratchPath('out.csv')];
  exportFile(read(path), 'csv', target);
  const before = readFileSync(target, 'utf8');
  runSql(path, "UPDATE entries SET body = '{' WHERE seq = 400");
  expect(() => exportFile(read(path), 'csv', target)).toThrow('entry 400: the file is damaged');
  expect(readFileSync(target, 'utf8')).toBe(before);
  expect(readdirSync(dirname(target))).toEqual(['out.csv']);
});
