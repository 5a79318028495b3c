// L·D·Lᵀ over an LdlPattern.
import { floats } from './arrays';
import { list, next, openList, subtractProducts } from './products';
import { columnStart, equalities, sign, slotColumn, slotRow, target, variables } from './tables';

const size = variables + equalities;
export const slots = columnStart[size];
/** The matrix is written here, and used up. */
export const matrix = floats(slots);
/** By rank: the right-hand side, which the solution replaces. */
export const vector = floats(size);
/** The inverse pivots, and then L. */
const factors = floats(slots);

const forward = openList(2 * (slots - size));
for (let slot = size; slot < slots; slot++) list(vector, slotRow[slot], factors, slot, vector, slotColumn[slot]);
const backward = next;
for (let slot = slots - 1; slot >= size; slot--) list(vector, slotColumn[slot], factors, slot, vector, slotRow[slot]);
const backwardEnd = next;

/** A pivot of the wrong sign freezes its unknown, as one of ∞ does. */
export function factorise(): void {
  for (let rank = 0, pair = 0; rank < size; rank++) {
    const inverse = matrix[rank] * sign[rank] > 0 ? 1 / matrix[rank] : 0;
    factors[rank] = inverse;
    for (let one = columnStart[rank], end = columnStart[rank + 1]; one < end; one++) {
      const factor = matrix[one] * inverse;
      factors[one] = factor;
      matrix[slotRow[one]] -= factor * matrix[one];
      for (let other = one + 1; other < end; other++, pair++) matrix[target[pair]] -= factor * matrix[other];
    }
  }
}

export function solve(): void {
  subtractProducts(forward, backward);
  for (let rank = 0; rank < size; rank++) vector[rank] *= factors[rank];
  subtractProducts(backward, backwardEnd);
}
