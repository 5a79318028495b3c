import { NEGLIGIBLE_MW } from '../dispatch/dispatch.ts';
import type { Checked } from '../dispatch/problem.ts';
import { SEARCH_TUNING as TUNING } from './tuning.ts';

export interface Candidate {
  point: Checked;
  /** The lines that it operates, in order. */
  operations: number[];
}

/** Fewer operations first, then those on earlier lines. */
function comparePreference(one: readonly number[], other: readonly number[]): number {
  const differing = one.findIndex((line, place) => line !== other[place]);
  return one.length - other.length || (differing < 0 ? 0 : one[differing] - other[differing]);
}

/** The checked dispatches that tie for the least loss so far. */
export class Incumbents {
  readonly #gap: number;
  #tied: Candidate[] = [];
  least: Candidate | undefined;

  constructor(gap: number) {
    this.#gap = gap;
  }

  /** The answer so far. */
  get preferred(): Candidate | undefined {
    return this.#tied[0];
  }

  /** The most loss that ties with the least. */
  get tieMw(): number {
    return (this.#leastMw * (1 + this.#gap)) / (1 + TUNING.proofShare * this.#gap) + NEGLIGIBLE_MW;
  }

  get #leastMw(): number {
    return this.least?.point.objectiveMw ?? Infinity;
  }

  offer(candidate: Candidate): void {
    if (candidate.point.objectiveMw < this.#leastMw) this.least = candidate;
    this.#tied = [...this.#tied, candidate]
      .filter(({ point }) => point.objectiveMw <= this.tieMw)
      .sort((one, other) => comparePreference(one.operations, other.operations));
  }

  /** The bound from which topologies with at least these operations can neither win nor be preferred in a tie. */
  cutoffMw(operations: readonly number[]): number {
    if (!this.preferred || comparePreference(operations, this.preferred.operations) < 0) return this.tieMw;
    return this.#leastMw / (1 + TUNING.proofShare * this.#gap) - NEGLIGIBLE_MW;
  }
}
