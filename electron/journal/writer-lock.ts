import Sqlite from 'better-sqlite3';
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { codeOf } from './failures.ts';

// The lock is the operating system's, taken through SQLite on an empty file beside the journal, so it ends with the
// process however that ends. The file stays: removing it would let two consoles lock two different files.

/** Long enough to outlast a reader's `hasWriter`. */
const WAIT_MS = 250;

function lockPath(path: string): string {
  return `${existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path))}-lock`;
}

/** Returns the way to release it. */
export function takeWriterLock(path: string): () => void {
  const lock = new Sqlite(lockPath(path), { timeout: WAIT_MS });
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw error;
    throw new InputError(path, undefined, 'another console is writing this journal; close it, or name another file');
  }
  return () => lock.close();
}

export function hasWriter(path: string): boolean {
  let lock: Sqlite.Database | undefined;
  try {
    lock = new Sqlite(lockPath(path), { readonly: true, timeout: 0 });
    lock.pragma('schema_version');
    return false;
  } catch (error) {
    return codeOf(error) === 'SQLITE_BUSY';
  } finally {
    lock?.close();
  }
}
