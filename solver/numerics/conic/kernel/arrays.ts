// Arrays are bare addresses, laid out one after another when an instance starts. No index is checked.
export type Floats = StaticArray<f64>;
export type Indices = StaticArray<i32>;

const PAGE_BITS = 16;

let next = (__heap_base + 7) & ~7;

function zeroed(bytes: i32): usize {
  const start = next;
  next += (bytes + 7) & ~7;
  const missingPages = i32(next >> PAGE_BITS) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
  memory.fill(start, 0, bytes);
  return start;
}

export function floats(length: i32): Floats {
  return changetype<Floats>(zeroed(length * 8));
}

export function indices(length: i32): Indices {
  return changetype<Indices>(zeroed(length * 4));
}

/** The same array from `first` on. */
export function tail(array: Floats, first: i32): Floats {
  return changetype<Floats>(changetype<usize>(array) + first * 8);
}

export function clear(array: Floats, length: i32): void {
  memory.fill(changetype<usize>(array), 0, length * 8);
}

export function copy(from: Floats, to: Floats, length: i32): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), length * 8);
}
