import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { chmodSync, readdirSync, readFileSync, renameSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openForReading, openForWriting } from '../../../electron/journal/database.ts';
import { explaining } from '../../../electron/journal/failures.ts';
import { openJournal } from '../../../electron/journal/journal.ts';
import { formatOf, MIGRATIONS } from '../../../electron/journal/migrate.ts';
import { withJournal } from '../../../electron/journal/reader.ts';
import type { ConsoleEvent } from '../../../electron/protocol/events.ts';
import { InputError } from '../../../solver/case/formats/input-error.ts';
import { fixtureCopy, journalOf, read, realEntries, runSql, scratchPath, sessionOf, write } from './journals.ts';

test('the frozen format-1 journal opens, verifies, and can be added to', () => {
  expect(read().sessions()).toMatchObject([
    { id: 1, status: 'ended', operators: ['Operator A', 'Operator B'], approved: 1, rejected: 1 },
    { id: 2, status: 'interrupted', approved: 0 },
  ]);
  expect(read().verify().findings).toEqual([]);
  const path = fixtureCopy();
  write(path).beginSession().append(realEntries());
  expect(read(path).verify()).toMatchObject({ ok: true, sessions: 3 });
});

test('any text and any number read back exactly', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('\0', '\ud800', "'); DROP TABLE entries; --"));
  const event = fc.oneof(
    fc.record({ type: fc.constant('signed-in'), operator: text }),
    fc.record({ type: fc.constant('proposal-withdrawn'), proposalId: text, reason: text }),
    fc.record({ type: fc.constant('search'), solveMs: fc.double({ noNaN: true }), gap: fc.constantFrom(-0, Infinity) }),
  );
  const entries = sessionOf(...(fc.sample(event, { seed: 1, numRuns: 600 }) as ConsoleEvent[]));
  const reader = read(journalOf(entries));
  expect([...reader.entries(1)]).toEqual(entries);
  expect(reader.verify().findings).toEqual([]);
});

test('a change of the computer’s clock disturbs neither order nor seeking', () => {
  const entries = realEntries().map((entry) => ({ ...entry, utcMs: entry.utcMs - (entry.seq > 200 ? 3_600_000 : 0) }));
  const session = read(journalOf(entries)).session(1);
  expect([...session.entries()]).toEqual(entries);
  expect(session.seqAt(300_000)).toBe(entries.findLast(({ elapsedMs }) => elapsedMs <= 300_000)!.seq);
});

test('a batch with an entry out of turn is not stored at all', () => {
  const path = scratchPath();
  const entries = realEntries();
  const log = write(path).beginSession();
  log.append(entries.slice(0, 2));
  expect(() => log.append([entries[2], entries[4]])).toThrow('entry 5 does not follow entry 3');
  log.append(entries.slice(2));
  expect(read(path).verify()).toMatchObject({ ok: true, entries: entries.length });
});

test('the previous session is the last on the same case and plant', () => {
  const { grid, plant } = read().session(1).header;
  const journal = write(fixtureCopy());
  expect(journal.previousSession(grid.name, plant.name)).toEqual({ state: read().stateAt(2), interrupted: true });
  expect(journal.previousSession(grid.name, 'Another plant')).toBeUndefined();
});

test('a closed journal is one file and an empty lock', () => {
  const path = journalOf(realEntries());
  read(path).verify();
  expect(readdirSync(dirname(path))).toEqual(['journal.sqlite', 'journal.sqlite-lock']);
});

test.skipIf(process.platform === 'win32')('a journal is held against a writer that names it by a link', () => {
  const [path, link] = [scratchPath(), scratchPath()];
  write(path);
  symlinkSync(path, link);
  expect(() => openJournal(link)).toThrow('another console is writing this journal');
});

describe('append fails with a plain reason, and works again afterwards', () => {
  const obstacles: Record<string, (path: string) => () => void> = {
    'another program has locked the file': (path) => {
      const other = new Sqlite(path).exec('BEGIN IMMEDIATE');
      return () => other.close();
    },
    'the file or its folder is read-only': (path) => (chmodSync(path, 0o444), () => chmodSync(path, 0o644)),
    'the file has been moved or deleted': (path) => (renameSync(path, `${path}~`), () => renameSync(`${path}~`, path)),
  };
  test.each(Object.keys(obstacles))('%s', (reason) => {
    const path = scratchPath();
    const entries = realEntries();
    const log = write(path).beginSession();
    log.append(entries.slice(0, 100));
    const clear = obstacles[reason](path);
    expect(() => log.append(entries.slice(100))).toThrow(`${path}: ${reason}`);
    clear();
    log.append(entries.slice(100));
    expect(read(path).verify()).toMatchObject({ ok: true, entries: entries.length });
  });
});

test('SQLite’s report of a full disk is put in plain words', () => {
  const fill = () => new Sqlite(':memory:').exec('PRAGMA max_page_count = 2; CREATE TABLE t AS SELECT zeroblob(99999)');
  expect(() => explaining('j.sqlite', fill)).toThrow('j.sqlite: the disk is full');
});

describe('a file is refused and left untouched', () => {
  const overwrite = (path: string) => writeFileSync(path, readFileSync(path).fill(0xa5, 90_000, 110_000));
  test.each<[string, (path: string) => void, string]>([
    ['newer', (path) => runSql(path, 'PRAGMA user_version = 99'), 'a newer MTDC Console wrote this journal (format 99'],
    ['of another program', (path) => runSql(path, 'PRAGMA application_id = 0'), 'not an MTDC Console journal'],
    ['no database', (path) => writeFileSync(path, 'time_s,D-B1\n0,425\n'.repeat(50)), 'not an MTDC Console journal'],
    ['one byte long', (path) => writeFileSync(path, '\n'), 'not an MTDC Console journal'],
    ['cut short', (path) => truncateSync(path, 100_000), 'the file is damaged'],
    ['overwritten in the middle', overwrite, 'the file is damaged'],
    ['short of a table', (path) => runSql(path, 'DROP TABLE checkpoints'), 'the file is damaged'],
  ])('if it is %s', async (_, spoil, cause) => {
    const path = fixtureCopy();
    spoil(path);
    const before = readFileSync(path);
    expect(() => openJournal(path)).toThrow(InputError);
    expect(() => openJournal(path)).toThrow(cause);
    await expect(withJournal(path, (reader) => reader.sessions())).rejects.toThrow(cause);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(dirname(path))).toEqual(['journal.sqlite']);
  });
});

describe('migration', () => {
  const NEXT = [...MIGRATIONS, 'CREATE TABLE notes (text TEXT)'];

  test('a backup in the old format is made first', () => {
    const path = fixtureCopy();
    const { db, close } = openForWriting(path, NEXT);
    expect(formatOf(db)).toBe(NEXT.length);
    close();
    expect(read(`${path}.format-1.sqlite`).verify()).toEqual(read().verify());
  });

  test('one that fails leaves the file in its old format', () => {
    const path = fixtureCopy();
    expect(() => openForWriting(path, [...NEXT, 'DELETE FROM entries; NOT SQL'])).toThrow('syntax error');
    expect(read(path).verify()).toEqual(read().verify());
  });

  test('replay reads an older file through a migrated copy', () => {
    const path = fixtureCopy();
    const before = readFileSync(path);
    const { db, close } = openForReading(path, NEXT);
    expect(db.prepare('SELECT count(*) FROM notes, entries').pluck().get()).toBe(0);
    close();
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

test('a system on which SQLite does not load is told what it needs', () => {
  const load = () => process.dlopen({ exports: {} }, import.meta.filename);
  expect(() => explaining('journal.sqlite', load)).toThrow(/SQLite does not load .* glibc 2\.34 .* macOS 13/);
});
