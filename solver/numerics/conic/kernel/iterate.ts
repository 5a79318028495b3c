// Mehrotra's predictor-corrector method, in AssemblyScript. Whatever belongs to a row that is out of play stays zero, so
// that products with the matrix can run over all its entries.
import { clear, copy, Floats, floats } from './arrays';
import { correctCones, inverseStep, scaleCones, inverseEtaSquared, subtractScaled, u } from './cones';
import { solve, vector } from './ldl';
import { finishMatrix, startMatrix } from './newton-system';
import {
  coneCount,
  cones,
  free,
  freeCount,
  linear,
  linearCount,
  lower,
  pointLength,
  readBox,
  s,
  upper,
  x,
  z,
  zLower,
  zUpper,
} from './point';
import { addProducts, list, next, openList, subtractProducts } from './products';
import { near, startCold, warmUp } from './starting-point';
import {
  blockStart,
  column,
  constant,
  constantCost,
  cost,
  entryRank,
  entryRow,
  equalities,
  rank,
  rows,
  rowStart,
  variables,
  weight,
} from './tables';

export { lower, near, pointLength, upper, z };

/** How much of the way to the boundary a step goes: less when it is blocked early, to stay well centred. */
const LEAST_STEP_SHARE = 0.75;
const MOST_STEP_SHARE = 0.99;

const entries = rowStart[rows];
/** 1 for each row that is in play. */
const inPlay = floats(rows);
/** Each row's value less its slack, and each variable's reduced cost. */
const residual = floats(rows);
const reduced = floats(variables);
/** By rank: the step of the variables, and that of the equalities' multipliers, negated. */
const dx = vector;
const dz = floats(rows);
const ds = floats(rows);
/** What the step of each multiplier would be if its slack stood still. */
const aim = floats(rows);
// These are by place among the free variables.
const dzLower = floats(variables);
const dzUpper = floats(variables);
const aimLower = floats(variables);
const aimUpper = floats(variables);
/** One over the distance to each bound. */
const nearLower = floats(variables);
const nearUpper = floats(variables);

const firstBlockEntry = rowStart[equalities];
const timesX = openList(4 * entries - 2 * firstBlockEntry);
for (let entry = 0; entry < entries; entry++) list(residual, entryRow[entry], weight, entry, x, column[entry]);
const timesZ = next;
for (let entry = 0; entry < entries; entry++) list(reduced, column[entry], weight, entry, z, entryRow[entry]);
const timesDz = next;
for (let entry = firstBlockEntry; entry < entries; entry++)
  list(dx, entryRank[entry], weight, entry, dz, entryRow[entry]);
const timesDx = next;
for (let entry = firstBlockEntry; entry < entries; entry++)
  list(ds, entryRow[entry], weight, entry, dx, entryRank[entry]);
const timesDxEnd = next;

let longestPrimal = 0.0;
let longestDual = 0.0;

export const kept = floats(pointLength);
export let objective = 0.0;
export let dualBound = 0.0;
export let infeasibility = 0.0;

/** In the box that the host has written, and from `near` if it is warm. */
export function start(isWarm: bool): void {
  readBox();
  startCold();
  if (isWarm) warmUp();
  clear(inPlay, rows);
  clear(dz, rows);
  clear(inverseEtaSquared, rows);
  clear(u, rows);
  for (let row = 0; row < equalities; row++) inPlay[row] = 1;
  for (let at = 0; at < linearCount; at++) inPlay[linear[at]] = 1;
  for (let at = 0; at < coneCount; at++) {
    for (let row = blockStart[cones[at]]; row < blockStart[cones[at] + 1]; row++) inPlay[row] = 1;
  }
}

export function keep(): void {
  copy(x, kept, pointLength);
}

/** Brings the residuals up to date, and the three figures above. */
export function measure(): void {
  let primal = constantCost;
  let dual = constantCost;
  let worst = 0.0;
  copy(cost, reduced, variables);
  copy(constant, residual, rows);
  addProducts(timesX, timesZ);
  subtractProducts(timesZ, timesDz);
  for (let row = 0; row < rows; row++) {
    const value = inPlay[row] * (residual[row] - s[row]);
    residual[row] = value;
    if (abs(value) > worst) worst = abs(value);
    dual -= z[row] * constant[row];
  }
  for (let index = 0; index < variables; index++) {
    // Its positive part counts at the lower bound, and its negative part at the upper.
    const size = abs(reduced[index]);
    primal += cost[index] * x[index];
    dual += 0.5 * ((reduced[index] + size) * lower[index] + (reduced[index] - size) * upper[index]);
  }
  objective = primal;
  dualBound = dual;
  infeasibility = worst;
}

/** Takes one step from the measured point, and returns its length. */
export function advance(): f64 {
  const mu = prepare();
  findDirection();
  const predicted = sqrt(min(1, longestPrimal) * min(1, longestDual));
  const left = 1 - predicted;
  aimAt(left * left * left * mu, min(1, 3 * predicted));
  findDirection();
  const primal = shortOf(longestPrimal);
  const dual = shortOf(longestDual);
  for (let at = 0; at < freeCount; at++) {
    const index = free[at];
    x[index] += primal * dx[rank[index]];
    zLower[index] += dual * dzLower[at];
    zUpper[index] += dual * dzUpper[at];
  }
  for (let row = 0; row < equalities; row++) z[row] -= dual * dx[rank[variables + row]];
  for (let row = equalities; row < rows; row++) {
    s[row] += primal * inPlay[row] * ds[row];
    z[row] += dual * dz[row];
  }
  return max(primal, dual);
}

function shortOf(longest: f64): f64 {
  return min(1, (LEAST_STEP_SHARE + (MOST_STEP_SHARE - LEAST_STEP_SHARE) * min(longest, 1)) * longest);
}

/** Factorises the Newton system and aims the predictor at s·z = 0. Returns the mean of those products. */
function prepare(): f64 {
  const matrix = startMatrix();
  let products = scaleCones();
  for (let at = 0; at < freeCount; at++) {
    const index = free[at];
    const above = x[index] - lower[index];
    const below = upper[index] - x[index];
    const inverse = 1 / (above * below);
    nearLower[at] = below * inverse;
    nearUpper[at] = above * inverse;
    aimLower[at] = -zLower[index];
    aimUpper[at] = -zUpper[index];
    matrix[rank[index]] = (zLower[index] * below + zUpper[index] * above) * inverse;
    products += zLower[index] * above + zUpper[index] * below;
  }
  for (let at = 0; at < linearCount; at++) {
    const row = linear[at];
    inverseEtaSquared[row] = z[row] / s[row];
    products += s[row] * z[row];
  }
  for (let row = equalities; row < rows; row++) aim[row] = -z[row];
  finishMatrix();
  return products / (2 * freeCount + linearCount + coneCount);
}

/** Aims the corrector at s·z = μ, allowing for the product of the predicted steps as far as it can be trusted. */
function aimAt(mu: f64, trust: f64): void {
  for (let at = 0; at < freeCount; at++) {
    const step = trust * dx[rank[free[at]]];
    aimLower[at] += (mu - step * dzLower[at]) * nearLower[at];
    aimUpper[at] += (mu + step * dzUpper[at]) * nearUpper[at];
  }
  for (let at = 0; at < linearCount; at++) {
    const row = linear[at];
    aim[row] += (mu - trust * ds[row] * dz[row]) / s[row];
  }
  correctCones(ds, dz, mu, trust, aim);
}

/** Solves for the Newton direction, and the longest steps along it that stay inside. */
function findDirection(): void {
  clear(dx, variables + equalities);
  for (let at = 0; at < freeCount; at++) {
    const index = free[at];
    dx[rank[index]] = aimLower[at] + zLower[index] - aimUpper[at] - zUpper[index] - reduced[index];
  }
  for (let row = 0; row < equalities; row++) dx[rank[variables + row]] = -residual[row];
  stepMultipliers(residual);
  addProducts(timesDz, timesDx);
  solve();
  copy(residual, ds, rows);
  addProducts(timesDx, timesDxEnd);
  stepMultipliers(ds);

  let inverse = 0.0;
  let inverseDual = 0.0;
  for (let at = 0; at < freeCount; at++) {
    const index = free[at];
    const fromLower = dx[rank[index]] * nearLower[at];
    const toUpper = dx[rank[index]] * nearUpper[at];
    const stepLower = aimLower[at] - zLower[index] * fromLower;
    const stepUpper = aimUpper[at] + zUpper[index] * toUpper;
    dzLower[at] = stepLower;
    dzUpper[at] = stepUpper;
    if (-fromLower > inverse) inverse = -fromLower;
    if (toUpper > inverse) inverse = toUpper;
    if (-stepLower > inverseDual * zLower[index]) inverseDual = -stepLower / zLower[index];
    if (-stepUpper > inverseDual * zUpper[index]) inverseDual = -stepUpper / zUpper[index];
  }
  for (let at = 0; at < linearCount; at++) {
    const row = linear[at];
    if (-ds[row] > inverse * s[row]) inverse = -ds[row] / s[row];
    if (-dz[row] > inverseDual * z[row]) inverseDual = -dz[row] / z[row];
  }
  longestPrimal = 1 / inverseStep(s, ds, inverse);
  longestDual = 1 / inverseStep(z, dz, inverseDual);
}

/** dz = aim − W⁻²·step */
function stepMultipliers(step: Floats): void {
  for (let at = 0; at < linearCount; at++) {
    const row = linear[at];
    dz[row] = aim[row] - inverseEtaSquared[row] * step[row];
  }
  subtractScaled(aim, step, dz);
}
