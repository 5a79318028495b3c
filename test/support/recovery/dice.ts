import { seededRandom } from '../../../solver/numerics/random.ts';

export class Dice {
  readonly #random: () => number;

  constructor(seed: number) {
    // Neighbouring seeds must not start alike.
    this.#random = seededRandom(seededRandom(seed)() * 2 ** 32);
  }

  chance(share: number): boolean {
    return this.#random() < share;
  }

  between(least: number, most: number): number {
    return least + (most - least) * this.#random();
  }

  /** Undefined only from an empty list. */
  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.#random() * items.length)];
  }

  weighted<Name extends string>(weights: Record<Name, number>): Name {
    const entries = Object.entries(weights) as [Name, number][];
    return this.pick(entries.flatMap(([name, weight]) => new Array<Name>(weight).fill(name)));
  }
}
