// The matrix [H Aᵀ; A 0] of a step, over the variables and the equalities A. H = Gᵀ·W⁻²·G gathers the inequalities and
// cones G, and the box adds to its diagonal. Its pattern is the same at every step of every node.
import { clear, copy, Floats, floats } from './arrays';
import { inverseEtaSquared, u } from './cones';
import { factorise, matrix, slots } from './ldl';
import { addProducts, list, next, openList } from './products';
import {
  blockStart,
  entryMember,
  entryRow,
  entrySlot,
  equalities,
  inequalities,
  linearPairs,
  members,
  pairConstant,
  pairOne,
  pairOther,
  pairRow,
  pairs,
  pairSlot,
  rank,
  rows,
  rowStart,
  variables,
  weight,
} from './tables';

/** Keeps the matrix regular where equalities depend on one another. */
const REGULARISATION = 1e-13;

/** What never changes: the equalities, and a pivot that freezes each variable unless it is written over. */
const template = floats(slots);
for (let index = 0; index < variables; index++) template[rank[index]] = Infinity;
for (let row = 0; row < equalities; row++) template[rank[variables + row]] = -REGULARISATION;
for (let entry = 0; entry < rowStart[equalities]; entry++) template[entrySlot[entry]] = weight[entry];

/** Gᵀ·u, by each cone's members. */
const gradient = floats(members);

const firstConeEntry = rowStart[blockStart[inequalities]];
const assembly = openList(rowStart[rows] - firstConeEntry + 2 * pairs - linearPairs);
for (let entry = firstConeEntry; entry < rowStart[rows]; entry++)
  list(gradient, entryMember[entry], u, entryRow[entry], weight, entry);
for (let pair = 0; pair < pairs; pair++) {
  if (pairConstant[pair] !== 0) list(matrix, pairSlot[pair], inverseEtaSquared, pairRow[pair], pairConstant, pair);
  if (pair >= linearPairs) list(matrix, pairSlot[pair], gradient, pairOne[pair], gradient, pairOther[pair]);
}
const assemblyEnd = next;

/** Returns the matrix, for the box's part of its diagonal to be written by rank. */
export function startMatrix(): Floats {
  copy(template, matrix, slots);
  return matrix;
}

export function finishMatrix(): void {
  clear(gradient, members);
  addProducts(assembly, assemblyEnd);
  factorise();
}
