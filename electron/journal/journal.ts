import type { Database } from 'better-sqlite3';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { STORED_UNITS, unitsOf } from '../../solver/case/units.ts';
import type { Entry } from '../protocol/events.ts';
import type { PreviousSession, SessionLog } from '../protocol/session-log.ts';
import { closingOnError, isReadOnly, openForWriting } from './database.ts';
import { type Fold, FOLD_VERSION, foldEntry, packState } from './derive.ts';
import { damaged, explaining, READ_ONLY } from './failures.ts';
import { LoggedSession } from './logged-session.ts';
import { hashOf, type Link, type Row, SELECT_HEAD, toEntry, toRow } from './rows.ts';

export interface Journal {
  /** Ends the turn of the session before: the chain has one end. */
  beginSession(): SessionLog & { id: number };
  previousSession(gridName: string, plantName: string): PreviousSession | undefined;
  close(): void;
}

/** How far the journal file itself may lag behind its write-ahead log, for someone who takes only the file. */
const FILE_LAG_MS = 1000;

/** Creates the file if need be, and holds it against other consoles until `close`. */
export function openJournal(path: string): Journal {
  return explaining(path, () => {
    const { db, close } = openForWriting(resolve(path));
    return closingOnError(close, () => journalOn(db, path, close));
  });
}

function journalOn(db: Database, path: string, close: () => void): Journal {
  const commit = committer(db, path);
  const stored = db.prepare<[], Link>(SELECT_HEAD).get();
  if (!stored) throw damaged(path, undefined, 'the head of its chain is missing');
  let head = stored;
  let current: SessionLog | undefined;

  return {
    beginSession() {
      const highest = db.prepare<[], number | null>('SELECT max(session_id) FROM entries').pluck().get();
      const id = Math.max(head.sessionId, highest ?? 0) + 1;
      let fold: Fold | undefined;
      let units = STORED_UNITS;
      const log = {
        id,
        append(entries: readonly Entry[]): void {
          if (current !== log) throw new Error(`session ${id} can no longer be written`);
          const first = entries.at(0)?.event;
          if (first?.type === 'session-started') units = unitsOf(first.header.grid);
          const rows = entries.map((entry) => toRow(id, entry, units));
          ({ head, fold } = explaining(path, () => commit(rows, { head, fold })));
        },
      };
      return (current = log);
    },

    previousSession(gridName, plantName) {
      const sql = `SELECT session_id FROM entries INDEXED BY entries_first WHERE seq = 1 AND json_valid(body)
        AND body ->> '$.header.grid.name' = ? AND body ->> '$.header.plant.name' = ? ORDER BY 1 DESC LIMIT 1`;
      const id = explaining(path, () => db.prepare<string[], number>(sql).pluck().get(gridName, plantName));
      if (id === undefined) return undefined;
      const state = new LoggedSession(db, path, id).stateAt(Infinity);
      return { state, interrupted: state.ended === undefined };
    },

    close() {
      current = undefined;
      if (db.open) close();
    },
  };
}

interface Progress {
  head: Link;
  fold: Fold | undefined;
}

function committer(db: Database, path: string): (rows: Row[], before: Progress) => Progress {
  const insertEntry = db.prepare('INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const insertCheckpoint = db.prepare(`INSERT OR REPLACE INTO checkpoints VALUES (?, ${FOLD_VERSION}, ?, ?)`);
  const insertRollup = db.prepare(`INSERT OR REPLACE INTO trend_rollups VALUES (?, ${FOLD_VERSION}, ?, ?, ?)`);
  const moveHead = db.prepare('UPDATE chain_head SET session_id = :sessionId, seq = :seq, hash = :hash');

  const insert = db.transaction((rows: Row[], { head, fold }: Progress): Progress => {
    for (const row of rows) {
      const { sessionId, seq, utcMs, elapsedMs, type, proposalId, marker, summary, body } = row;
      const previous = fold?.state.at ?? { seq: 0, elapsedMs: 0 };
      if (seq !== previous.seq + 1 || elapsedMs < previous.elapsedMs) {
        throw new Error(`entry ${seq} does not follow entry ${previous.seq}`);
      }
      head = { sessionId, seq, hash: hashOf(head.hash, row) };
      insertEntry.run(sessionId, seq, utcMs, elapsedMs, type, proposalId, marker, summary, body, head.hash);
      // Folded as it will be read back, so that a checkpoint is what replay would have reached by itself.
      fold = foldEntry(fold, toEntry(row));
      if (fold.checkpointDue) insertCheckpoint.run(sessionId, seq, packState(fold.state));
      for (const { firstSeq, lastSeq, extremes } of fold.rollups) {
        insertRollup.run(sessionId, firstSeq, lastSeq, extremes);
      }
    }
    moveHead.run(head);
    return { head, fold };
  });

  const opened = statSync(db.name);
  let mergedAtMs = -Infinity;
  return (rows, before) => {
    // An open file goes on taking writes after either of these, and nobody would know.
    const file = statSync(db.name, { throwIfNoEntry: false });
    if (file?.ino !== opened.ino) throw new InputError(path, undefined, 'the file has been moved or deleted');
    if (isReadOnly(file)) throw new InputError(path, undefined, READ_ONLY);

    // Routine entries survive the process at once, and a power cut from the next sync on.
    const notable = rows.some(({ summary }) => summary !== null);
    const synced = notable || rows.some(({ type }) => type === 'command');
    db.exec(`PRAGMA synchronous = ${synced ? 'FULL' : 'NORMAL'}`);
    const after = insert.immediate(rows, before);
    if (notable || performance.now() - mergedAtMs > FILE_LAG_MS) {
      mergeLog(db);
      mergedAtMs = performance.now();
    }
    return after;
  };
}

function mergeLog(db: Database): void {
  try {
    db.exec('PRAGMA wal_checkpoint(PASSIVE)');
  } catch {
    // The entries are committed all the same. If the disk is full, an append will say so once the log cannot grow.
  }
}
