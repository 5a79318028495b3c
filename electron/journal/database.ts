import Sqlite, { type Database } from 'better-sqlite3';
import { chmodSync, copyFileSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { codeOf, damaged, NOT_A_JOURNAL, READ_ONLY } from './failures.ts';
import { APPLICATION_ID, backUp, formatOf, migrate, MIGRATIONS } from './migrate.ts';
import { takeWriterLock } from './writer-lock.ts';

// Only SQLite may open a journal that could be in use: on POSIX, closing any other descriptor of the file would
// silently drop the writer's locks.

export interface Connection {
  db: Database;
  close(): void;
}

/** A write that finds the file locked fails within a small part of a cycle. */
const WRITER_WAIT_MS = 100;
const OPENING_WAIT_MS = 3000;
/** Up to this size every page is checked on opening. In a larger file, damage is met when it is read. */
const CHECKED_BYTES = 64 * 2 ** 20;
const PAGE_BYTES = 8192;

/** Never changes the file. Where SQLite would have to (an older format, a log on read-only media), it reads a copy. */
export function openForReading(path: string, migrations = MIGRATIONS): Connection {
  const file = statSync(path);
  if (!file.isFile()) throw new InputError(path, undefined, 'this is a folder or a device, not a file');
  // SQLite would take it for an empty one.
  if (file.size === 1) throw new InputError(path, undefined, NOT_A_JOURNAL);
  const db = new Sqlite(path, { readonly: true, timeout: OPENING_WAIT_MS });
  try {
    if (acceptedFormat(db, path, migrations) === migrations.length) return { db, close: () => db.close() };
    return openCopy(path, migrations, (copy) => db.prepare('VACUUM INTO ?').run(copy), db);
  } catch (error) {
    db.close();
    if (!/^SQLITE_(READONLY|CANTOPEN)/.test(codeOf(error))) throw error;
    return openCopy(path, migrations, (copy) => copyWithLog(realpathSync(path), copy));
  }
}

/** Refuses a file that is newer, foreign or damaged before anything is written to it or beside it. */
export function openForWriting(path: string, migrations = MIGRATIONS): Connection {
  mkdirSync(dirname(path), { recursive: true });
  if (existsSync(path)) {
    const reading = openForReading(path, migrations);
    closingOnError(reading.close, () => assertSound(reading.db, path));
    reading.close();
    if (isReadOnly(statSync(path))) throw new InputError(path, undefined, READ_ONLY);
  }
  const release = takeWriterLock(path);
  const db = closingOnError(release, () => new Sqlite(path, { timeout: OPENING_WAIT_MS }));
  const close = (): void => {
    leaveAsOneFile(db);
    db.close();
    release();
  };
  closingOnError(close, () => {
    db.exec(`PRAGMA page_size = ${PAGE_BYTES}; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON`);
    if (formatOf(db) > 0 && formatOf(db) < migrations.length) backUp(db);
    migrate(db, migrations);
    if (db.pragma('journal_mode = WAL', { simple: true }) !== 'wal') {
      throw new InputError(path, undefined, 'this file system cannot hold a journal; use a local disk');
    }
    db.pragma(`busy_timeout = ${WRITER_WAIT_MS}`);
  });
  return { db, close };
}

export function isReadOnly({ mode }: { mode: number }): boolean {
  return (mode & 0o222) === 0;
}

export function assertSound(db: Database, path: string): void {
  const lacking = ['entries', 'chain_head', 'checkpoints', 'trend_rollups'].find(
    (table) => !db.prepare('SELECT 1 FROM sqlite_schema WHERE name = ?').get(table),
  );
  if (lacking) throw damaged(path, undefined, `it has no table "${lacking}"`);
  if (statSync(path).size <= CHECKED_BYTES && db.pragma('quick_check(1)', { simple: true }) !== 'ok') {
    throw damaged(path, undefined, 'SQLite finds its pages inconsistent');
  }
}

export function closingOnError<Result>(close: () => void, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    close();
    throw error;
  }
}

/** 0 is a database with nothing in it, as a console killed while creating its journal leaves. */
function acceptedFormat(db: Database, path: string, migrations: readonly string[]): number {
  const format = formatOf(db);
  const owner = db.pragma('application_id', { simple: true });
  const blank = format === 0 && owner === 0 && !db.prepare('SELECT 1 FROM sqlite_schema').get();
  if (!blank && (owner !== APPLICATION_ID || format < 1)) throw new InputError(path, undefined, NOT_A_JOURNAL);
  if (format <= migrations.length) return format;
  const cause = `a newer MTDC Console wrote this journal (format ${format}; this one reads up to ${migrations.length})`;
  throw new InputError(path, undefined, cause);
}

function openCopy(
  path: string,
  migrations: readonly string[],
  copyTo: (copy: string) => void,
  original?: Database,
): Connection {
  const folder = mkdtempSync(join(tmpdir(), 'mtdc-journal-'));
  const copy = join(folder, 'journal.sqlite');
  let db: Database | undefined;
  const close = (): void => {
    db?.close();
    original?.close();
    rmSync(folder, { recursive: true, force: true });
  };
  return closingOnError(close, () => {
    copyTo(copy);
    db = new Sqlite(copy);
    acceptedFormat(db, path, migrations);
    migrate(db, migrations);
    return { db, close };
  });
}

function copyWithLog(path: string, copy: string): void {
  for (const suffix of ['', '-wal', '-journal'].filter((ending) => existsSync(path + ending))) {
    copyFileSync(path + suffix, copy + suffix);
    chmodSync(copy + suffix, 0o600);
  }
}

/** A file that is not in WAL mode opens anywhere, and needs nothing beside it. */
function leaveAsOneFile(db: Database): void {
  try {
    db.pragma('wal_checkpoint(TRUNCATE)');
    db.pragma('journal_mode = DELETE');
  } catch {
    // A reader still has it open, or the disk is full: the log stays beside it, and nothing is lost.
  }
}
