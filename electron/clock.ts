import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';

/** The time that the cycle, data age, rests and expiries run on. Solver deadlines and sockets use the wall clock. */
export interface Clock {
  /** Since the clock was made; never runs backwards. */
  elapsedMs(): number;
  utcMs(): number;
  /** Ends early, without an error, when `wake` fires. */
  sleep(ms: number, wake?: AbortSignal): Promise<void>;
  /** True where time stands still while the console works, so that a run does not depend on the machine's load. */
  readonly lockstep: boolean;
}

async function pause(ms: number, wake?: AbortSignal): Promise<void> {
  await delay(ms, undefined, { signal: wake }).catch(() => undefined);
}

export function wallClock(): Clock {
  const start = performance.now();
  return { elapsedMs: () => performance.now() - start, utcMs: Date.now, sleep: pause, lockstep: false };
}

/** Moves only when its one sleeper, the console's loop, sleeps. The emulator reads it. */
export class SimulatedClock implements Clock {
  readonly lockstep = true;
  readonly #speed: number;
  readonly #startUtcMs: number;
  #elapsedMs = 0;

  constructor(speed = Infinity, startUtcMs = Date.now()) {
    this.#speed = speed;
    this.#startUtcMs = startUtcMs;
  }

  elapsedMs(): number {
    return this.#elapsedMs;
  }

  utcMs(): number {
    return this.#startUtcMs + this.#elapsedMs;
  }

  advance(ms: number): void {
    this.#elapsedMs += ms;
  }

  async sleep(ms: number, wake?: AbortSignal): Promise<void> {
    if (Number.isFinite(this.#speed)) await pause(ms / this.#speed, wake);
    if (!wake?.aborted) this.advance(ms);
  }
}

/** Another clock that a trainer can stop. Only for the emulator: a rig would run on unwatched. */
export class PausableClock implements Clock {
  readonly lockstep: boolean;
  readonly #running: Clock;
  #skippedMs = 0;
  #pause?: { atMs: number; over: AbortController };

  constructor(running: Clock) {
    this.#running = running;
    this.lockstep = running.lockstep;
  }

  elapsedMs(): number {
    return this.#pause?.atMs ?? this.#running.elapsedMs() - this.#skippedMs;
  }

  utcMs(): number {
    return this.#running.utcMs();
  }

  pause(): void {
    this.#pause ??= { atMs: this.elapsedMs(), over: new AbortController() };
  }

  resume(): void {
    if (!this.#pause) return;
    this.#skippedMs = this.#running.elapsedMs() - this.#pause.atMs;
    this.#pause.over.abort();
    this.#pause = undefined;
  }

  /** A pause holds the sleeper until it is over, and what was slept during it does not count. */
  async sleep(ms: number, wake?: AbortSignal): Promise<void> {
    if (!this.#pause) await this.#running.sleep(ms, wake);
    while (this.#pause) await once(this.#pause.over.signal, 'abort');
  }
}
