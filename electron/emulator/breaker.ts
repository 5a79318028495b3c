/** A line's breaker. While it moves, the line is as it was and neither auxiliary contact is made. */
export class Breaker {
  closed: boolean;
  /** In place of the plant's usual operating time. */
  slowMs?: number;
  /** Its contacts show the other position. */
  misindicates = false;
  /** Infinity at rest. */
  arrivesAtMs = Infinity;
  #stuck = false;

  constructor(closed: boolean) {
    this.closed = closed;
  }

  get moving(): boolean {
    return this.arrivesAtMs < Infinity;
  }

  get showsClosed(): boolean {
    return this.closed !== this.misindicates;
  }

  /** A command that it cannot follow now is forgotten. */
  command(close: boolean, nowMs: number, usualMs: number): void {
    if (!this.#stuck && !this.moving && close !== this.closed) this.arrivesAtMs = nowMs + (this.slowMs ?? usualMs);
  }

  arrive(): void {
    this.closed = !this.closed;
    this.arrivesAtMs = Infinity;
  }

  /** Protection opens even a stuck one. */
  trip(): void {
    this.closed = false;
    this.arrivesAtMs = Infinity;
  }

  /** One that sticks while it moves falls back to where it was. */
  setStuck(stuck: boolean): void {
    this.#stuck = stuck;
    if (stuck) this.arrivesAtMs = Infinity;
  }
}
