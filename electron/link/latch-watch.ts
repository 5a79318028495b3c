import { agree, type RawValues, type Signal } from './map/signal.ts';

/** Commits whose echo may still come. One that is older has been hung up on. */
const MOST_AWAITED = 8;

/** Follows one of the plant's command latches through its read-back, and tells this link's commands from others. */
export class LatchWatch {
  readonly #echo: Signal | undefined;
  /** Each signal that reads back, with the one that it repeats. */
  readonly #readBacks: ReadonlyMap<Signal, Signal>;
  readonly #watched: readonly Signal[];
  #awaited: { count: number; values: RawValues }[] = [];
  /** The command of this link that the latch was last seen to take, until it takes another or restarts. */
  #ours: RawValues | undefined;
  #seen: RawValues | undefined;
  #lostSight = false;
  #hasCommanded = false;
  #foreignCommands = 0;

  constructor(echo: Signal | undefined, readBacks: ReadonlyMap<Signal, Signal>) {
    this.#echo = echo;
    this.#readBacks = readBacks;
    this.#watched = [...(echo ? [echo] : []), ...readBacks.keys()];
  }

  get foreignCommands(): number {
    return this.#foreignCommands;
  }

  expect(count: number, values: RawValues): void {
    this.#hasCommanded = true;
    this.#awaited = [...this.#awaited, { count, values }].slice(-MOST_AWAITED);
  }

  /** `values` lacks the signals of an endpoint that did not answer. */
  see(values: RawValues): void {
    const telling = this.#echo ? [this.#echo] : this.#watched;
    if (!telling.every((signal) => Number.isFinite(values.get(signal)))) {
      this.#lostSight = true;
      return;
    }
    const [before, lostSight] = [this.#seen, this.#lostSight];
    [this.#seen, this.#lostSight] = [values, false];
    if (!before || telling.every((signal) => values.get(signal) === before.get(signal))) return;

    const echo = this.#echo && values.get(this.#echo);
    const taken = this.#awaited.findLastIndex((sent) => (this.#echo ? sent.count === echo : this.#shows(sent.values)));
    this.#ours = this.#awaited[taken]?.values;
    this.#awaited = taken < 0 ? [] : this.#awaited.slice(taken + 1);
    // No commit is 0, so that echo is a plant that has started afresh. With no echo, only an outage suggests one.
    const restarted = this.#echo ? echo === 0 : lostSight;
    if (!this.#ours && !restarted) this.#foreignCommands++;
  }

  /** Undefined where nothing is read back. */
  holds(values: RawValues): boolean | undefined {
    if (this.#watched.length === 0) return undefined;
    // An earlier link's echo is not known, so only the values themselves can tell.
    if (!this.#hasCommanded && this.#readBacks.size > 0) return this.#shows(values);
    const echoed = !this.#echo || [...values].every(([signal, raw]) => this.#ours?.get(signal) === raw);
    return echoed && this.#shows(values);
  }

  #shows(values: RawValues): boolean {
    return [...this.#readBacks].every(([applied, sent]) =>
      agree(applied, this.#seen?.get(applied) ?? NaN, sent, values.get(sent) ?? NaN),
    );
  }
}
