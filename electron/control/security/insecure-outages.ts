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
  readonly #sightings = new Map<string, Occurrence>();

  /** What was seen on another topology, or under other terms, says nothing of now. */
  forget(): void {
    this.#sightings.clear();
  }

  after(found: readonly OutageRef[], nowMs: number, delayMs: number): OutageRef[] {
    for (const outage of found) {
      const known = this.#sightings.get(describeOutage(outage));
      const hasRelapsed = known !== undefined && (known.hasRelapsed || !known.isListed);
      this.#sightings.set(describeOutage(outage), { outage, lastMs: nowMs, isListed: true, hasRelapsed });
    }
    for (const [key, sighting] of this.#sightings) {
      const goneMs = nowMs - sighting.lastMs;
      if (goneMs > delayMs && !sighting.hasRelapsed) sighting.isListed = false;
      if (goneMs > delayMs + RELAPSE_MS) this.#sightings.delete(key);
    }
    return [...this.#sightings.values()].filter(({ isListed }) => isListed).map(({ outage }) => outage);
  }
}
