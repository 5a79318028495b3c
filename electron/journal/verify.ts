import Sqlite, { type Database } from 'better-sqlite3';
import type { JournalFinding, Verification } from '../protocol/replay.ts';
import { codeOf } from './failures.ts';
import { migrate } from './migrate.ts';
import { ENTRY_COLUMNS, hashOf, type Link, type Row, SELECT_HEAD } from './rows.ts';
import { derivedCheck } from './verify-derived.ts';

const MOST_FINDINGS = 100;
const ORIGIN: Link = { sessionId: 0, seq: 0, hash: Buffer.alloc(32) };

type Report = (finding: JournalFinding) => void;

/** `notedHash` is a head that was written down earlier: the one thing that shows a chain to have been made anew. */
export function verify(db: Database, notedHash?: string): Verification {
  const result: Verification = { ok: false, sessions: 0, entries: 0, headHash: null, findings: [], moreFindings: 0 };
  const report: Report = (finding) => {
    if (result.findings.length < MOST_FINDINGS) result.findings.push(finding);
    else result.moreFindings++;
  };
  try {
    // One transaction, so that a journal in use is seen at one instant.
    db.transaction(() => {
      checkFile(db, report);
      checkEntries(db, result, report, notedHash);
    })();
  } catch (error) {
    if (!/^SQLITE_(CORRUPT|ERROR)/.test(codeOf(error))) throw error;
    report({ kind: 'damaged', message: `The file cannot be read to its end: ${(error as Error).message}.` });
  }
  return { ...result, ok: result.findings.length === 0 };
}

function checkFile(db: Database, report: Report): void {
  const blank = new Sqlite(':memory:');
  migrate(blank);
  const expected = blank.prepare<[], { type: string; name: string; sql: string }>('SELECT * FROM sqlite_schema').all();
  blank.close();
  const stored = db.prepare('SELECT sql FROM sqlite_schema WHERE name = ?').pluck();
  for (const { type, name, sql } of expected) {
    if (stored.get(name) !== sql) report({ kind: 'schema', message: `The ${type} ${name} was changed or removed.` });
  }
  for (const problem of db.prepare<[], string>('PRAGMA integrity_check(10)').pluck().all()) {
    if (problem !== 'ok') report({ kind: 'damaged', message: `SQLite finds: ${problem.replace(/\s+/g, ' ')}` });
  }
}

function checkEntries(db: Database, result: Verification, report: Report, notedHash?: string): void {
  const rows = db.prepare<[], Row & Link>(
    `SELECT session_id AS sessionId, ${ENTRY_COLUMNS}, proposal_id AS proposalId, marker, summary, hash
     FROM entries ORDER BY session_id, seq`,
  );
  const derived = derivedCheck(db, report);
  const noted = notedHash === undefined ? undefined : Buffer.from(notedHash, 'hex');
  let notedSeen = false;
  let previous = ORIGIN;
  for (const row of rows.iterate()) {
    const finding = brokenLink(previous, row);
    if (finding) report(finding);
    if (row.sessionId !== previous.sessionId) result.sessions++;
    result.entries++;
    derived.take(row, finding === undefined);
    notedSeen ||= noted?.equals(row.hash) ?? false;
    previous = row;
  }
  const heads = db.prepare<[], Link>(SELECT_HEAD).all();
  const cutOff = heads.length === 1 ? brokenEnd(previous, heads[0]) : HEADLESS;
  if (cutOff) report(cutOff);
  else if (result.entries === 0) report(EMPTY);
  if (result.findings.length === 0) derived.finish();
  if (noted && !notedSeen) {
    report({ kind: 'rewritten', message: 'No entry has the noted hash: the journal was cut short or written anew.' });
  }
  result.headHash = previous === ORIGIN ? null : previous.hash.toString('hex');
}

const EMPTY: JournalFinding = {
  kind: 'removed',
  message: 'There is no entry: none was ever written, or all are gone.',
};
const HEADLESS: JournalFinding = { kind: 'damaged', message: 'The table chain_head does not hold exactly one row.' };

function missingSessions(first: number, last: number): JournalFinding {
  const which = first === last ? `Session ${first} is` : `Sessions ${first} to ${last} are`;
  return { kind: 'removed', message: `${which} missing.` };
}

function missingEntries(sessionId: number, first: number, last: number, where = ''): JournalFinding {
  const which = first === last ? `Entry ${first} is` : `Entries ${first} to ${last} are`;
  return { kind: 'removed', sessionId, seq: first, message: `${which} missing${where}.` };
}

/** Each entry is checked against the stored hash before it, so one change gives one finding. */
function brokenLink(previous: Link, row: Row & Link): JournalFinding | undefined {
  const { sessionId, seq } = row;
  const sameSession = sessionId === previous.sessionId;
  const dueSeq = sameSession ? previous.seq + 1 : 1;
  if (sessionId > previous.sessionId + 1) return missingSessions(previous.sessionId + 1, sessionId - 1);
  if (seq > dueSeq) return missingEntries(sessionId, dueSeq, seq - 1);
  if (hashOf(previous.hash, row).equals(row.hash)) return undefined;
  const orCut = sameSession || previous === ORIGIN ? '' : `, or the end of session ${previous.sessionId} was removed`;
  return { kind: 'changed', sessionId, seq, message: `The entry was edited or moved${orCut}.` };
}

function brokenEnd(last: Link, head: Link): JournalFinding | undefined {
  const { sessionId, seq } = last;
  if (head.sessionId > sessionId) return missingSessions(sessionId + 1, head.sessionId);
  if (head.sessionId === sessionId && head.seq > seq)
    return missingEntries(sessionId, seq + 1, head.seq, ' at the end');
  if (head.sessionId === sessionId && head.seq === seq && head.hash.equals(last.hash)) return undefined;
  return { kind: 'changed', sessionId, seq, message: 'The last entry is not the one that the console wrote last.' };
}
