import type { Clock } from '../clock.ts';
import { describeEvent } from '../protocol/describe.ts';
import type { ConsoleEvent, Entry, EventOf } from '../protocol/events.ts';
import type { SessionHeader } from '../protocol/records.ts';
import { reduce } from '../protocol/reducer.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { SessionLog } from '../protocol/session-log.ts';
import type { ConsoleState } from '../protocol/state.ts';

const CATCH_UP_BATCH = 500;
/** While the journal fails, so many entries wait for it. Beyond them only those of the event list do, as many again. */
const MOST_WAITING = 5000;

type Dropped = Pick<EventOf<'entries-dropped'>, 'sinceMs' | 'counts'>;

/** The only way that the console's state changes: an event is stamped, journalled, folded and published. */
export class Recorder {
  readonly #log: SessionLog;
  readonly #clock: Clock;
  readonly #mostWaiting: number;
  readonly #listeners = new Set<(entries: Entry[]) => void>();
  /** Facts that the journal could not take yet, numbered as it will hold them: with no gap for those dropped. */
  readonly #backlog: Entry[] = [];
  #journalSeq = 1;
  #dropped: Dropped | undefined;
  #state: ConsoleState;
  #failure: string | undefined;

  constructor(log: SessionLog, clock: Clock, header: SessionHeader, mostWaiting = MOST_WAITING) {
    this.#mostWaiting = mostWaiting;
    this.#log = log;
    this.#clock = clock;
    const [first] = this.#stamp([{ type: 'session-started', header }], 0);
    log.append([first]);
    this.#state = reduce(undefined, first);
  }

  get state(): ConsoleState {
    return this.#state;
  }

  /** Why the journal cannot be written, while it cannot. */
  get failure(): string | undefined {
    return this.#failure;
  }

  subscribe(listener: (entries: Entry[]) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** For what has happened anyway. If the journal fails, the operator still sees it, and it is written later. */
  note(...events: ConsoleEvent[]): void {
    const caughtUp = this.#catchUp();
    const entries = this.#stamp(events, this.#state.at.seq);
    if (!caughtUp || !this.#write(entries)) for (const entry of entries) this.#keepForLater(entry);
    this.#apply(entries);
  }

  /** For what is about to be acted on. Either it is in the journal when this returns, or it never happened. */
  commit(...events: ConsoleEvent[]): void {
    const caughtUp = this.#catchUp();
    const entries = this.#stamp(events, this.#state.at.seq);
    if (!caughtUp || !this.#write(entries)) {
      throw new Refusal(`The journal cannot be written: ${this.#failure}`);
    }
    this.#apply(entries);
  }

  #stamp(events: ConsoleEvent[], lastSeq: number): Entry[] {
    const utcMs = Math.round(this.#clock.utcMs());
    const elapsedMs = Math.round(this.#clock.elapsedMs());
    return events.map((event, index) => ({ seq: lastSeq + index + 1, utcMs, elapsedMs, event }));
  }

  #keepForLater(entry: Entry): void {
    const waiting = this.#backlog.length;
    const { type } = entry.event;
    if (waiting < (describeEvent(entry.event) ? 2 : 1) * this.#mostWaiting) {
      this.#backlog.push({ ...entry, seq: this.#journalSeq + waiting + 1 });
      return;
    }
    const { counts } = (this.#dropped ??= { sinceMs: entry.elapsedMs, counts: {} });
    counts[type] = (counts[type] ?? 0) + 1;
  }

  #catchUp(): boolean {
    while (this.#backlog.length > 0) {
      if (!this.#write(this.#backlog.slice(0, CATCH_UP_BATCH))) return false;
      this.#backlog.splice(0, CATCH_UP_BATCH);
    }
    return this.#dropped === undefined || this.#logDropped(this.#dropped);
  }

  /** Says what was dropped, with the state that it led to, so that replay and the live console agree again. */
  #logDropped(dropped: Dropped): boolean {
    const state = { ...this.#state, at: undefined, grid: undefined, wholeCase: undefined };
    const entries = this.#stamp([{ type: 'entries-dropped', ...dropped, state }], this.#journalSeq);
    if (!this.#write(entries)) return false;
    this.#dropped = undefined;
    this.#apply(entries);
    return true;
  }

  #write(entries: Entry[]): boolean {
    try {
      this.#log.append(entries);
      this.#journalSeq += entries.length;
      this.#failure = undefined;
    } catch (error) {
      this.#failure = error instanceof Error ? error.message : String(error);
    }
    return this.#failure === undefined;
  }

  #apply(entries: Entry[]): void {
    this.#state = entries.reduce(reduce, this.#state);
    for (const listener of this.#listeners) listener(entries);
  }
}
