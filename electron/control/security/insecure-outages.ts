import { describeOutage, type OutageRef } from '../../../solver/analysis/contingency/contingencies.ts';

/** An outage that turns insecure again within this time is on the edge, and must then stay secure for as long. */
const RELAPSE_MS = 300_000;

interface Occurrence {
  outage: OutageRef;
  lastMs: number;
  isListed: boolean;
  hasRelapsed: boolean;
}

/** Lists an outage as soon as it is insecure and drops it only when that has lasted, so that noise cannot flicker it. */
export class InsecureOutages {
  readonly #occurrences = new Map<string, Occurrence>();

  /** What was seen on another topology, or under other terms, says nothing of now. */
  forget(): void {
    this.#occurrences.clear();
  }

  after(found: readonly OutageRef[], nowMs: number, delayMs: number): OutageRef[] {
    for (const outage of found) {
      const known = this.#occurrences.get(describeOutage(outage));
      const hasRelapsed = known !== undefined && (known.hasRelapsed || !known.isListed);
      this.#occurrences.set(describeOutage(outage), { outage, lastMs: nowMs, isListed: true, hasRelapsed });
    }
    for (const [key, occurrence] of this.#occurrences) {
      const goneMs = nowMs - occurrence.lastMs;
      if (goneMs > delayMs && !occurrence.hasRelapsed) occurrence.isListed = false;
      if (goneMs > delayMs + RELAPSE_MS) this.#occurrences.delete(key);
    }
    return [...this.#occurrences.values()].filter(({ isListed }) => isListed).map(({ outage }) => outage);
  }
}
