// L·D·Lᵀ over an LdlPattern, a level at a time.
import { floats, indices } from './arrays';
import { list, next, openList, subtractProducts } from './products';
import { columnStart, equalities, levels, levelStart, sign, slotColumn, slotRow, target, variables } from './tables';

const size = variables + equalities;
export const slots = columnStart[size];
/** The matrix is written here, and used up. */
export const matrix = floats(slots);
/** By rank: the right-hand side, which the solution replaces. */
export const vector = floats(size);
/** The inverse pivots, and then L. */
const factors = floats(slots);

/** Where each level's updates of the later ones begin. */
const updates = indices(levels + 1);
let products = 0;
for (let slot = size; slot < slots; slot++) products += slot - columnStart[slotColumn[slot]] + 1;
updates[0] = i32(openList(products));
for (let level = 0, pair = 0; level < levels; level++) {
  for (let one = columnStart[levelStart[level]]; one < columnStart[levelStart[level + 1]]; one++) {
    list(matrix, slotRow[one], factors, one, matrix, one);
    for (let other = one + 1; other < columnStart[slotColumn[one] + 1]; other++) {
      list(matrix, target[pair++], factors, one, matrix, other);
    }
  }
  updates[level + 1] = i32(next);
}

const forward = openList(2 * (slots - size));
for (let slot = size; slot < slots; slot++) list(vector, slotRow[slot], factors, slot, vector, slotColumn[slot]);
const backward = next;
for (let slot = slots - 1; slot >= size; slot--) list(vector, slotColumn[slot], factors, slot, vector, slotRow[slot]);
const backwardEnd = next;

/** A pivot of the wrong sign freezes its unknown, as one of ∞ does. */
export function factorise(): void {
  for (let level = 0; level < levels; level++) {
    const first = levelStart[level];
    const end = levelStart[level + 1];
    for (let rank = first; rank < end; rank++) factors[rank] = matrix[rank] * sign[rank] > 0 ? 1 / matrix[rank] : 0;
    for (let slot = columnStart[first], last = columnStart[end]; slot < last; slot++) {
      factors[slot] = matrix[slot] * factors[slotColumn[slot]];
    }
    subtractProducts(updates[level], updates[level + 1]);
  }
}

export function solve(): void {
  subtractProducts(forward, backward);
  for (let rank = 0; rank < size; rank++) vector[rank] *= factors[rank];
  subtractProducts(backward, backwardEnd);
}
