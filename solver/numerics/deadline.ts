/** A moment on the caller's clock. */
export class Deadline {
  readonly #now: () => number;
  readonly #startMs: number;
  readonly #endMs: number;

  constructor(limitMs: number, now: () => number = () => performance.now()) {
    this.#now = now;
    this.#startMs = now();
    this.#endMs = this.#startMs + limitMs;
  }

  get elapsedMs(): number {
    return this.#now() - this.#startMs;
  }

  get remainingMs(): number {
    return this.#endMs - this.#now();
  }

  get hasPassed(): boolean {
    return this.remainingMs <= 0;
  }

  /** An earlier deadline: after this share of the time that remains. */
  portion(share: number): Deadline {
    return new Deadline(share * this.remainingMs, this.#now);
  }
}
