import { clear, copy, floats, tail } from './arrays';
import {
  coneCount,
  cones,
  free,
  freeCount,
  linear,
  linearCount,
  lower,
  pointLength,
  s,
  upper,
  x,
  z,
  zLower,
  zUpper,
} from './point';
import { blockStart, column, constant, cost, equalities, rows, rowStart, variables, weight } from './tables';

/** How far inside its bounds and cones a cold start lies. */
const ROOM = 0.5;
/** A cold start's products s·z, as a share of the largest cost. */
const MU_SHARE = 0.001;
/** The share of the earlier solution in a warm start. The rest is the cold start, which keeps it off the boundary. */
const WARMTH = 0.97;

/** The earlier solution, which the host writes here. */
export const near = floats(pointLength);
const nearZ = tail(near, variables);
const nearS = tail(nearZ, rows);
const nearZLower = tail(nearS, rows);
const nearZUpper = tail(nearZLower, variables);

const coldMu = MU_SHARE * largestCost();

/** Writes a point that is strictly inside whatever is in play. All else is zero. */
export function startCold(): void {
  clear(x, pointLength);
  copy(lower, x, variables);
  for (let at = 0; at < freeCount; at++) {
    const index = free[at];
    const half = (upper[index] - lower[index]) / 2;
    const room = half < ROOM ? half : ROOM;
    x[index] = lower[index] + room > 0 ? lower[index] + room : upper[index] - room < 0 ? upper[index] - room : 0;
    zLower[index] = coldMu / (x[index] - lower[index]);
    zUpper[index] = coldMu / (upper[index] - x[index]);
  }
  for (let at = 0; at < linearCount; at++) centre(linear[at], linear[at] + 1, coldMu);
  for (let at = 0; at < coneCount; at++) centre(blockStart[cones[at]], blockStart[cones[at] + 1], coldMu);
}

/** Moves a cold start most of the way to `near`. */
export function warmUp(): void {
  for (let at = 0; at < freeCount; at++) {
    const index = free[at];
    // The earlier box may have been another.
    const inside = near[index] < lower[index] ? lower[index] : near[index] > upper[index] ? upper[index] : near[index];
    x[index] += WARMTH * (inside - x[index]);
    zLower[index] += WARMTH * (nearZLower[index] - zLower[index]);
    zUpper[index] += WARMTH * (nearZUpper[index] - zUpper[index]);
  }
  for (let row = 0; row < equalities; row++) z[row] = WARMTH * nearZ[row];
  for (let at = 0; at < linearCount; at++) warmBlock(linear[at], linear[at] + 1);
  for (let at = 0; at < coneCount; at++) warmBlock(blockStart[cones[at]], blockStart[cones[at] + 1]);
}

function warmBlock(first: i32, end: i32): void {
  const wasDropped = nearS[first] === 0;
  if (wasDropped) return centre(first, end, (1 - WARMTH) * coldMu);
  for (let row = first; row < end; row++) {
    s[row] += WARMTH * (nearS[row] - s[row]);
    z[row] += WARMTH * (nearZ[row] - z[row]);
  }
}

/** Takes a block's slack from x, moves it well inside its cone, and sets z so that s∘z = μ·e. */
function centre(first: i32, end: i32, mu: f64): void {
  let squares = 0.0;
  for (let row = first; row < end; row++) {
    let value = constant[row];
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) value += weight[entry] * x[column[entry]];
    s[row] = value;
    if (row > first) squares += value * value;
  }
  s[first] = max(s[first], sqrt(squares) + ROOM);
  const factor = mu / (s[first] * s[first] - squares);
  z[first] = factor * s[first];
  for (let row = first + 1; row < end; row++) z[row] = -factor * s[row];
}

function largestCost(): f64 {
  let most = 0.0;
  for (let index = 0; index < variables; index++) most = max(most, abs(cost[index]));
  return most > 0 ? most : 1;
}
