// The state of the method: variables x strictly inside their box, the box's multipliers zLower and zUpper, and by row the
// slacks s and multipliers z. The slacks need not agree with x until the end.
import { floats, indices, tail } from './arrays';
import { blocks, blockStart, guard, inequalities, rows, variables } from './tables';

/** Variables with less room than this count as fixed. */
const LEAST_ROOM = 1e-12;

export const lower = floats(variables);
export const upper = floats(variables);

/** One array holds the whole point, so that the host can keep it in one piece. */
export const pointLength = 3 * variables + 2 * rows;
export const x = floats(pointLength);
export const z = tail(x, variables);
export const s = tail(z, rows);
export const zLower = tail(s, rows);
export const zUpper = tail(zLower, variables);

/** The variables that are not fixed, the rows of the inequalities in play, and the cones in play. */
export const free = indices(variables);
export const linear = indices(inequalities);
export const cones = indices(blocks - inequalities);
export let freeCount = 0;
export let linearCount = 0;
export let coneCount = 0;

export function readBox(): void {
  freeCount = linearCount = coneCount = 0;
  for (let index = 0; index < variables; index++) {
    if (upper[index] - lower[index] > LEAST_ROOM) free[freeCount++] = index;
  }
  for (let block = 0; block < blocks; block++) {
    if (guard[block] >= 0 && lower[guard[block]] === upper[guard[block]]) continue;
    if (block < inequalities) linear[linearCount++] = blockStart[block];
    else cones[coneCount++] = block;
  }
}
