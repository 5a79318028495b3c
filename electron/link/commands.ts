import { setTimeout as delay } from 'node:timers/promises';
import type { Delivery } from '../protocol/plant.ts';
import type { Endpoint } from './endpoint.ts';
import { LatchWatch } from './latch-watch.ts';
import { type CommandKind, COMMANDS, READ_BACKS } from './map/kinds.ts';
import { agree, countModulus, nextCount, type RawValues, type Signal, valueOf } from './map/signal.ts';
import { asFailure } from './wire/failure.ts';
import { eventually } from './wire/waiting.ts';

/** With nothing to read back, a commit stays this long before another frame may replace it. */
const HOLD_MS = 50;

/** The way by which one endpoint takes one kind of command: staged, committed by an edge, and read back. */
export class CommandPath {
  /** The signals that a command gives values to. */
  readonly staged: readonly Signal[];
  readonly latch: LatchWatch;
  readonly #endpoint: Endpoint;
  readonly #commit: Signal;
  readonly #echo?: Signal;
  /** Each signal that reads back, with the one that it repeats. */
  readonly #readBacks = new Map<Signal, Signal>();
  readonly #watched: readonly Signal[];
  #count = 0;

  static on(endpoint: Endpoint, kind: CommandKind): CommandPath[] {
    const commit = endpoint.map.find(COMMANDS[kind].commit);
    const isUsed = commit && endpoint.map.ofKind(...COMMANDS[kind].staged).length > 0;
    return isUsed ? [new CommandPath(endpoint, kind, commit)] : [];
  }

  private constructor(endpoint: Endpoint, kind: CommandKind, commit: Signal) {
    const { map } = endpoint;
    this.#endpoint = endpoint;
    this.#commit = commit;
    this.#echo = map.find(COMMANDS[kind].echo);
    this.staged = map.ofKind(...COMMANDS[kind].staged);
    for (const signal of this.staged) {
      const part = READ_BACKS.find(({ sent }) => sent === signal.kind);
      const applied = part && map.find(part.applied, signal.index);
      if (applied) this.#readBacks.set(applied, signal);
    }
    this.latch = new LatchWatch(this.#echo, this.#readBacks);
    this.#watched = endpoint.withVitalSigns([...(this.#echo ? [this.#echo] : []), ...this.#readBacks.keys()]);
  }

  /** Checks that the plant is the right one and runs, and puts the values in place. Says why not, if it fails. */
  async stage(values: RawValues): Promise<Delivery | undefined> {
    try {
      const before = await this.#read();
      const counter = this.#echo && countModulus(this.#echo) < countModulus(this.#commit) ? this.#echo : this.#commit;
      // The echo of an earlier console's command must not pass for this one's.
      do this.#count = nextCount(counter, this.#count);
      while (this.#echo && this.#count === before.get(this.#echo));
      await this.#endpoint.stage(new Map([...values, [this.#commit, 0]]));
      return undefined;
    } catch (error) {
      return this.#delivery('not-sent', asFailure(error).message);
    }
  }

  /** Sent once, whatever happens. If the answer is lost, the read-back may still tell. */
  async commit(values: RawValues): Promise<Delivery> {
    const failure = await this.#endpoint.write(new Map([[this.#commit, this.#count]]), values).catch(asFailure);
    if (failure?.harmless) return this.#delivery('not-sent', failure.message);
    this.latch.expect(this.#count, values);
    if (!this.#echo && this.#readBacks.size === 0) {
      if (failure) return this.#delivery('unconfirmed', failure.message);
      await delay(HOLD_MS);
      return this.#delivery('confirmed', 'Its map has no echo, so nothing was read back.');
    }

    let mismatch: string | undefined;
    try {
      await eventually(this.#endpoint.map.timeoutMs, async () => {
        mismatch = this.#mismatch(values, await this.#read());
        return mismatch === undefined;
      });
    } catch (error) {
      mismatch = asFailure(error).message;
    }
    if (mismatch === undefined) return { outcome: 'confirmed' };
    // Else a commit that is held up on the way would arrive whenever the outage ends.
    this.#endpoint.hangUp();
    return this.#delivery('unconfirmed', mismatch);
  }

  async #read(): Promise<RawValues> {
    const values = await this.#endpoint.read(this.#watched);
    this.latch.see(values);
    return values;
  }

  #mismatch(sent: RawValues, seen: RawValues): string | undefined {
    if (this.#echo && seen.get(this.#echo) !== this.#count) return 'The plant did not echo the commit.';
    for (const [applied, signal] of this.#readBacks) {
      const [seenRaw, sentRaw] = [seen.get(applied) ?? NaN, sent.get(signal) ?? NaN];
      if (agree(applied, seenRaw, signal, sentRaw)) continue;
      return `${applied.name} reads ${valueOf(applied, seenRaw)}, but ${valueOf(signal, sentRaw)} was sent.`;
    }
    return undefined;
  }

  #delivery(outcome: Delivery['outcome'], detail: string): Delivery {
    return { outcome, detail: `${this.#endpoint.id}: ${detail}` };
  }
}

export interface Part {
  path: CommandPath;
  values: RawValues;
}

/** Stages on all, then commits on all. If one cannot stage, none commits. */
export async function deliverTogether(parts: readonly Part[]): Promise<Delivery> {
  const refusals = await Promise.all(parts.map(({ path, values }) => path.stage(values)));
  if (refusals.some(Boolean)) return combined(refusals.filter((refusal) => refusal !== undefined));
  return combined(await Promise.all(parts.map(({ path, values }) => path.commit(values))));
}

/** Commits wherever it can, and waits for no other endpoint to do so. */
export async function deliverEach(parts: readonly Part[]): Promise<Delivery> {
  return combined(
    await Promise.all(parts.map(async ({ path, values }) => (await path.stage(values)) ?? path.commit(values))),
  );
}

function combined(deliveries: readonly Delivery[]): Delivery {
  const outcomes = new Set(deliveries.map(({ outcome }) => outcome));
  const detail = deliveries.flatMap((delivery) => delivery.detail ?? []).join(' ');
  const outcome = outcomes.size === 1 ? deliveries[0].outcome : outcomes.has('confirmed') ? 'partial' : 'unconfirmed';
  return detail ? { outcome, detail } : { outcome };
}
