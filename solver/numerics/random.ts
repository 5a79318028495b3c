/** Uniform on [0, 1), the same for a seed on every machine (Mulberry32). */
export function seededRandom(seed: number): () => number {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A stream of its own for each list of whole numbers, however alike the lists are. */
export function randomFor(...keys: number[]): () => number {
  return seededRandom(keys.reduce((seed, key) => seededRandom(seed + key)() * 2 ** 32, 0));
}

/** Standard normal, from a uniform stream (Box and Muller). */
export function normal(random: () => number): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}
