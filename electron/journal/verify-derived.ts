import type { Database } from 'better-sqlite3';
import { isDeepStrictEqual } from 'node:util';
import type { JournalFinding } from '../protocol/replay.ts';
import { type Fold, FOLD_VERSION, foldEntry, packState, unpackState } from './derive.ts';
import { withoutLoadings } from './extremes.ts';
import { PARTS } from './logged-session.ts';
import { type Row, toEntry } from './rows.ts';

interface DerivedCheck {
  /** Every row, in order. */
  take(row: Row, intact: boolean): void;
  /** Looks for derived rows that are left over. */
  finish(): void;
}

const DERIVED_ROWS = `(SELECT session_id, fold_version FROM checkpoints
  UNION ALL SELECT session_id, fold_version FROM trend_rollups)`;

/** Derives every checkpoint and rollup again, as far as a session's chain is intact, and compares them. */
export function derivedCheck(db: Database, report: (finding: JournalFinding) => void): DerivedCheck {
  const checkpoint = db.prepare<object, Buffer>(`SELECT state FROM ${PARTS.checkpoints} AND seq = :seq`).pluck();
  const rollup = db
    .prepare<object, Buffer>(`SELECT extremes FROM ${PARTS.rollups} AND first_seq = :firstSeq AND last_seq = :lastSeq`)
    .pluck();
  const ofOtherVersions = new Set(
    db.prepare(`SELECT DISTINCT session_id FROM ${DERIVED_ROWS} WHERE fold_version != ?`).pluck().all(FOLD_VERSION),
  );
  let fold: Fold | undefined;
  let dueRows = 0;

  function compare({ sessionId, seq }: Row, { state, checkpointDue, rollups }: Fold): void {
    const wrong = (what: string): void =>
      report({ kind: 'derived', sessionId, seq, message: `The ${what} is missing or does not fit the entries.` });
    if (checkpointDue) {
      // By content: another version of zlib may deflate the same state to other bytes.
      const read = (packed?: Buffer): unknown => packed && attempt(() => unpackState(packed, state));
      const stored = checkpoint.get({ session: sessionId, seq });
      if (!isDeepStrictEqual(read(stored), read(packState(state)))) wrong('checkpoint');
    }
    for (const { extremes, ...span } of rollups) {
      const stored = rollup.get({ session: sessionId, ...span });
      if (!stored?.equals(extremes) && !stored?.equals(withoutLoadings(extremes, state.grid))) wrong('trend rollup');
    }
    dueRows += Number(checkpointDue) + rollups.length;
  }

  return {
    take(row, intact) {
      const before = row.seq === 1 ? undefined : fold;
      fold = undefined;
      if (!intact || (row.seq !== 1 && !before) || ofOtherVersions.has(row.sessionId)) return;
      fold = attempt(() => foldEntry(before, toEntry(row)));
      if (fold) compare(row, fold);
      else report({ kind: 'damaged', sessionId: row.sessionId, seq: row.seq, message: 'The entry cannot be read.' });
    },
    finish() {
      const stored = db
        .prepare(`SELECT count(*) FROM ${DERIVED_ROWS} WHERE fold_version = ?`)
        .pluck()
        .get(FOLD_VERSION);
      if (stored === dueRows) return;
      report({ kind: 'derived', message: 'There are checkpoints or trend rollups that no entry gives rise to.' });
    },
  };
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
