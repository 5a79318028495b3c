import { type Box, rowProduct, type StandardForm } from './standard-form.ts';

/** Variables x with the multipliers of their box, and by row the slacks s and the multipliers z. */
export interface PrimalDual {
  x: Float64Array;
  zLower: Float64Array;
  zUpper: Float64Array;
  s: Float64Array;
  z: Float64Array;
}

/** How far inside its bounds and cones a cold start lies. */
const ROOM = 0.3;
/** A cold start's products s·z, as a share of the largest cost. */
const MU_SHARE = 0.003;
/** The share of the earlier solution in a warm start. The rest is the cold start, which keeps it off the boundary. */
const WARMTH = 0.97;

/** Writes a strictly interior point, for the variables that are `free` and the `blocks` in play. All else is zero. */
export function writeStart(
  point: PrimalDual,
  form: StandardForm,
  box: Box,
  free: readonly number[],
  blocks: readonly number[],
  near?: PrimalDual,
): void {
  const { x, zLower, zUpper, s, z } = point;
  const mu = MU_SHARE * (form.cost.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) || 1);
  for (const vector of [zLower, zUpper, s, z]) vector.fill(0);
  x.set(box.lower);
  for (const index of free) {
    const lower = box.lower[index];
    const upper = box.upper[index];
    const room = Math.min(ROOM, (upper - lower) / 2);
    x[index] = Math.min(Math.max(0, lower + room), upper - room);
    zLower[index] = mu / (x[index] - lower);
    zUpper[index] = mu / (upper - x[index]);
  }
  for (const block of blocks) centre(point, form, block, ROOM, mu);
  if (!near) return;

  for (const index of free) {
    x[index] += WARMTH * (near.x[index] - x[index]);
    zLower[index] += WARMTH * (near.zLower[index] - zLower[index]);
    zUpper[index] += WARMTH * (near.zUpper[index] - zUpper[index]);
  }
  for (let row = 0; row < form.equalities; row++) z[row] = WARMTH * near.z[row];
  for (const block of blocks) {
    if (near.s[form.blockStart[block]] === 0) {
      // It was dropped in the earlier solve.
      centre(point, form, block, ROOM, (1 - WARMTH) * mu);
      continue;
    }
    for (let row = form.blockStart[block]; row < form.blockStart[block + 1]; row++) {
      s[row] += WARMTH * (near.s[row] - s[row]);
      z[row] += WARMTH * (near.z[row] - z[row]);
    }
  }
}

/** Takes a block's slack from x, moves it at least `room` inside its cone, and sets z so that s∘z = μ·e. */
function centre({ x, s, z }: PrimalDual, form: StandardForm, block: number, room: number, mu: number): void {
  const first = form.blockStart[block];
  const end = form.blockStart[block + 1];
  let squares = 0;
  for (let row = first; row < end; row++) {
    s[row] = form.constant[row] + rowProduct(form, row, x);
    if (row > first) squares += s[row] * s[row];
  }
  s[first] = Math.max(s[first], Math.sqrt(squares) + room);
  const factor = mu / (s[first] * s[first] - squares);
  for (let row = first; row < end; row++) z[row] = (row === first ? factor : -factor) * s[row];
}
