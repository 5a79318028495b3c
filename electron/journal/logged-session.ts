import type { Database, Statement } from 'better-sqlite3';
import { InputError } from '../../solver/case/formats/input-error.ts';
import type { Entry } from '../protocol/events.ts';
import type { SessionHeader } from '../protocol/records.ts';
import { reduce } from '../protocol/reducer.ts';
import type { ConsoleState } from '../protocol/state.ts';
import { FOLD_VERSION, unpackState } from './derive.ts';
import { damaged, explaining } from './failures.ts';
import { ENTRY_COLUMNS, type StoredEntry, toEntry } from './rows.ts';

/** Entries are read a page at a time: memory stays flat, and no read holds the file for long. */
const PAGE_ENTRIES = 250;

/** What follows FROM to read a part of a session. Left to itself, SQLite passes over the partial indexes. */
export const PARTS = {
  all: 'entries WHERE session_id = :session',
  listed: 'entries INDEXED BY entries_listed WHERE session_id = :session AND summary IS NOT NULL',
  marked: 'entries INDEXED BY entries_marked WHERE session_id = :session AND marker IS NOT NULL',
  ofProposal: 'entries INDEXED BY entries_of_proposal WHERE session_id = :session AND proposal_id = :proposalId',
  checkpoints: `checkpoints WHERE session_id = :session AND fold_version = ${FOLD_VERSION}`,
  rollups: `trend_rollups WHERE session_id = :session AND fold_version = ${FOLD_VERSION}`,
};
export type Part = Exclude<keyof typeof PARTS, 'checkpoints' | 'rollups'>;

/** One session of a journal, as far as it had been written when this was made. */
export class LoggedSession {
  readonly id: number;
  readonly header: SessionHeader;
  readonly first: Entry;
  readonly last: Entry;
  readonly #db: Database;
  readonly #path: string;
  readonly #statements = new Map<string, Statement<object>>();

  constructor(db: Database, path: string, id: number) {
    this.#db = db;
    this.#path = path;
    this.id = id;
    const [last] = this.select('all', 'ORDER BY seq DESC LIMIT 1');
    if (!last) throw new InputError(path, undefined, `there is no session ${id}; "mtdc sessions" lists them`);
    this.last = last;
    this.first = this.entry(1);
    const { event } = this.first;
    if (event.type !== 'session-started') throw this.#damaged(1, 'the session has no beginning');
    this.header = event.header;
  }

  /** Runs SQL in which `:session` is this session's id and `:last` the number of its last entry. */
  query<Result>(sql: string, parameters: object = {}): Result[] {
    const bound = { session: this.id, last: this.last?.seq, ...parameters };
    return explaining(this.#path, () => {
      const statement = this.#statements.get(sql) ?? this.#db.prepare<object>(sql);
      this.#statements.set(sql, statement);
      return statement.all(bound) as Result[];
    });
  }

  select(part: Part, clauses: string, parameters?: object): Entry[] {
    const sql = `SELECT ${ENTRY_COLUMNS} FROM ${PARTS[part]} ${clauses}`;
    return this.query<StoredEntry>(sql, parameters).map((row) => this.#decoding(row.seq, () => toEntry(row)));
  }

  entry(seq: number): Entry {
    const [entry] = this.select('all', 'AND seq = :seq', { seq });
    if (!entry) throw this.#damaged(seq, 'the entry is missing');
    return entry;
  }

  *entries(part: Part = 'all', fromSeq = 1, toSeq = this.last.seq): Generator<Entry> {
    const clauses = `AND seq BETWEEN :fromSeq AND :toSeq ORDER BY seq LIMIT ${PAGE_ENTRIES}`;
    for (;;) {
      const page = this.select(part, clauses, { fromSeq, toSeq });
      yield* page;
      if (page.length < PAGE_ENTRIES) return;
      fromSeq = page[PAGE_ENTRIES - 1].seq + 1;
    }
  }

  /** The last entry at or before an instant; 0 before the first. Time never runs backwards, so it needs no index. */
  seqAt(elapsedMs: number): number {
    let [low, high] = [0, this.last.seq];
    while (low < high) {
      const seq = Math.ceil((low + high) / 2);
      const sql = 'SELECT elapsed_ms AS atMs FROM entries WHERE session_id = :session AND seq = :seq';
      const [row] = this.query<{ atMs: number }>(sql, { seq });
      if (!row) throw this.#damaged(seq, 'the entry is missing');
      if (row.atMs <= elapsedMs) low = seq;
      else high = seq - 1;
    }
    return low;
  }

  /** The state just after an entry. */
  stateAt(seq: number): ConsoleState {
    let state = this.#checkpointUpTo(Math.min(seq, this.last.seq));
    for (const [, after] of this.statesAfter(state, seq)) state = after;
    return state;
  }

  /** Each entry that follows `state`, with the state just after it. */
  *statesAfter(state: ConsoleState, toSeq: number): Generator<[Entry, ConsoleState]> {
    for (const entry of this.entries('all', state.at.seq + 1, Math.min(toSeq, this.last.seq))) {
      if (entry.seq !== state.at.seq + 1) throw this.#damaged(state.at.seq + 1, 'the entry is missing');
      state = this.#decoding(entry.seq, () => reduce(state, entry));
      yield [entry, state];
    }
  }

  #checkpointUpTo(seq: number): ConsoleState {
    const [checkpoint] = this.query<{ seq: number; state: Buffer }>(
      `SELECT seq, state FROM ${PARTS.checkpoints} AND seq <= :seq ORDER BY seq DESC LIMIT 1`,
      { seq },
    );
    if (!checkpoint) return reduce(undefined, this.first);
    return this.#decoding(checkpoint.seq, () => unpackState(checkpoint.state, this.header));
  }

  #decoding<Result>(seq: number, decode: () => Result): Result {
    try {
      return decode();
    } catch {
      throw this.#damaged(seq, 'what is stored there cannot be read');
    }
  }

  #damaged(seq: number, detail: string): InputError {
    return damaged(this.#path, `session ${this.id}, entry ${seq}`, detail);
  }
}
