import { Cones } from './cones.ts';
import { NewtonSystem } from './newton-system.ts';
import { type Box, isDropped, rowProduct, type StandardForm } from './standard-form.ts';
import { type PrimalDual, writeStart } from './starting-point.ts';

/** Variables with less room than this count as fixed. */
const LEAST_ROOM = 1e-12;
/** How much of the way to the boundary a step goes: less when it is blocked early, to stay well centred. */
const STEP_SHARE = { least: 0.75, most: 0.99 };

/**
 * The state of Mehrotra's predictor-corrector method: variables x strictly inside their box, the box's multipliers
 * zLower and zUpper, and by row the slacks s and multipliers z. The slacks need not agree with x until the end.
 */
export class Iterate {
  readonly x: Float64Array;
  readonly z: Float64Array;
  readonly #s: Float64Array;
  readonly #zLower: Float64Array;
  readonly #zUpper: Float64Array;
  /** Each row's value less its slack, and each variable's reduced cost. */
  readonly #residual: Float64Array;
  readonly #reduced: Float64Array;
  /** The step, of the variables and then of the equalities' multipliers, negated. */
  readonly #dx: Float64Array;
  readonly #dz: Float64Array;
  readonly #ds: Float64Array;
  readonly #dzLower: Float64Array;
  readonly #dzUpper: Float64Array;
  /** What the step of each multiplier would be if its slack stood still. */
  readonly #aim: Float64Array;
  readonly #aimLower: Float64Array;
  readonly #aimUpper: Float64Array;
  /** One over the distance to each bound, and z/s of each inequality. */
  readonly #nearLower: Float64Array;
  readonly #nearUpper: Float64Array;
  readonly #ratio: Float64Array;
  readonly #diagonal: Float64Array;
  readonly #form: StandardForm;
  readonly #cones: Cones;
  readonly #system: NewtonSystem;
  #box: Box;
  /** The variables that are not fixed; the inequalities in play; and those together with the cones' rows. */
  #free: number[] = [];
  #linear: number[] = [];
  #rows: number[] = [];

  constructor(form: StandardForm) {
    const byVariable = (): Float64Array => new Float64Array(form.cost.length);
    const byRow = (): Float64Array => new Float64Array(form.constant.length);
    [this.x, this.#zLower, this.#zUpper, this.#reduced, this.#dzLower, this.#dzUpper] = Array.from(
      { length: 6 },
      byVariable,
    );
    [this.#aimLower, this.#aimUpper, this.#nearLower, this.#nearUpper, this.#diagonal] = Array.from(
      { length: 5 },
      byVariable,
    );
    [this.z, this.#s, this.#residual, this.#dz, this.#ds, this.#aim, this.#ratio] = Array.from({ length: 7 }, byRow);
    this.#dx = new Float64Array(form.cost.length + form.equalities);
    this.#form = form;
    this.#box = form.box;
    this.#cones = new Cones(form);
    this.#system = new NewtonSystem(form);
  }

  start(box: Box, near?: PrimalDual): void {
    const { blockStart, inequalities, guard } = this.#form;
    const blocks: number[] = [];
    this.#box = box;
    [this.#free, this.#linear, this.#rows, this.#cones.active] = [[], [], [], []];
    for (let index = 0; index < this.x.length; index++) {
      if (box.upper[index] - box.lower[index] > LEAST_ROOM) this.#free.push(index);
    }
    for (let block = 0; block < guard.length; block++) {
      if (isDropped(this.#form, box, block)) continue;
      blocks.push(block);
      if (block < inequalities) this.#linear.push(blockStart[block]);
      else this.#cones.active.push(block);
      for (let row = blockStart[block]; row < blockStart[block + 1]; row++) this.#rows.push(row);
    }
    this.#diagonal.fill(Infinity);
    this.#aimLower.fill(0);
    this.#aimUpper.fill(0);
    const point = { x: this.x, zLower: this.#zLower, zUpper: this.#zUpper, s: this.#s, z: this.z };
    writeStart(point, this.#form, box, this.#free, blocks, near);
  }

  snapshot(): PrimalDual {
    return {
      x: this.x.slice(),
      zLower: this.#zLower.slice(),
      zUpper: this.#zUpper.slice(),
      s: this.#s.slice(),
      z: this.z.slice(),
    };
  }

  /** Brings the residuals up to date. */
  measure(): { objective: number; dualBound: number; infeasibility: number } {
    const { cost, constantCost, constant, rowStart, column, weight, equalities } = this.#form;
    const { lower, upper } = this.#box;
    const { x, z } = this;
    const reduced = this.#reduced;
    const rows = this.#rows;
    let objective = constantCost;
    let dualBound = constantCost;
    let infeasibility = 0;
    reduced.set(cost);
    for (let at = -equalities; at < rows.length; at++) {
      const row = at < 0 ? at + equalities : rows[at];
      const multiplier = z[row];
      let value = constant[row] - this.#s[row];
      for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
        value += weight[entry] * x[column[entry]];
        reduced[column[entry]] -= multiplier * weight[entry];
      }
      this.#residual[row] = value;
      if (Math.abs(value) > infeasibility) infeasibility = Math.abs(value);
      dualBound -= multiplier * constant[row];
    }
    for (let index = 0; index < x.length; index++) {
      objective += cost[index] * x[index];
      dualBound += reduced[index] * (reduced[index] > 0 ? lower[index] : upper[index]);
    }
    return { objective, dualBound, infeasibility };
  }

  /** Takes one step from the measured point, and returns its length. */
  advance(): number {
    const mu = this.#prepare();
    const predicted = Math.min(1, this.#findDirection());
    this.#aimAt((1 - predicted) ** 3 * mu, Math.min(1, 3 * predicted));
    const longest = this.#findDirection();
    const length = Math.min(
      1,
      (STEP_SHARE.least + (STEP_SHARE.most - STEP_SHARE.least) * Math.min(longest, 1)) * longest,
    );
    const { x, z } = this;
    for (let at = 0; at < this.#free.length; at++) {
      const index = this.#free[at];
      x[index] += length * this.#dx[index];
      this.#zLower[index] += length * this.#dzLower[index];
      this.#zUpper[index] += length * this.#dzUpper[index];
    }
    for (let row = 0; row < this.#form.equalities; row++) z[row] -= length * this.#dx[x.length + row];
    for (let at = 0; at < this.#rows.length; at++) {
      const row = this.#rows[at];
      this.#s[row] += length * this.#ds[row];
      z[row] += length * this.#dz[row];
    }
    return length;
  }

  /** Factorises the Newton system and aims the predictor at s·z = 0. Returns the mean of those products. */
  #prepare(): number {
    const { x, z } = this;
    const s = this.#s;
    let products = 0;
    for (let at = 0; at < this.#free.length; at++) {
      const index = this.#free[at];
      const above = x[index] - this.#box.lower[index];
      const below = this.#box.upper[index] - x[index];
      this.#nearLower[index] = 1 / above;
      this.#nearUpper[index] = 1 / below;
      this.#diagonal[index] =
        this.#zLower[index] * this.#nearLower[index] + this.#zUpper[index] * this.#nearUpper[index];
      this.#aimLower[index] = -this.#zLower[index];
      this.#aimUpper[index] = -this.#zUpper[index];
      products += this.#zLower[index] * above + this.#zUpper[index] * below;
    }
    for (let at = 0; at < this.#rows.length; at++) {
      const row = this.#rows[at];
      if (at < this.#linear.length) this.#ratio[row] = z[row] / s[row];
      this.#aim[row] = -z[row];
      products += s[row] * z[row];
    }
    this.#cones.scale(s, z);
    this.#system.factorise(this.#diagonal, this.#linear, this.#ratio, this.#cones);
    return products / (2 * this.#free.length + this.#linear.length + this.#cones.active.length);
  }

  /** Aims the corrector at s·z = μ, allowing for the product of the predicted steps as far as it can be trusted. */
  #aimAt(mu: number, trust: number): void {
    const { z } = this;
    for (let at = 0; at < this.#free.length; at++) {
      const index = this.#free[at];
      this.#aimLower[index] += (mu - trust * this.#dx[index] * this.#dzLower[index]) * this.#nearLower[index];
      this.#aimUpper[index] += (mu + trust * this.#dx[index] * this.#dzUpper[index]) * this.#nearUpper[index];
    }
    for (let at = 0; at < this.#linear.length; at++) {
      const row = this.#linear[at];
      this.#aim[row] += (mu - trust * this.#ds[row] * this.#dz[row]) / this.#s[row];
    }
    this.#cones.correct(this.#ds, this.#dz, z, mu, trust, this.#aim);
  }

  /** Solves for the Newton direction, and returns the longest step along it that stays inside. */
  #findDirection(): number {
    const { rowStart, column, weight, equalities } = this.#form;
    const dx = this.#dx;
    const dz = this.#dz;
    const rows = this.#rows;
    const size = this.x.length;
    for (let index = 0; index < size; index++) {
      dx[index] =
        this.#aimLower[index] +
        this.#zLower[index] -
        this.#aimUpper[index] -
        this.#zUpper[index] -
        this.#reduced[index];
    }
    for (let row = 0; row < equalities; row++) dx[size + row] = -this.#residual[row];
    this.#stepMultipliers(this.#residual);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const step = dz[row];
      for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++)
        dx[column[entry]] += weight[entry] * step;
    }
    this.#system.solveInPlace(dx);
    for (let at = 0; at < rows.length; at++)
      this.#ds[rows[at]] = this.#residual[rows[at]] + rowProduct(this.#form, rows[at], dx);
    this.#stepMultipliers(this.#ds);

    let inverse = Math.max(this.#cones.inverseStep(this.#s, this.#ds), this.#cones.inverseStep(this.z, dz));
    for (let at = 0; at < this.#linear.length; at++) {
      const row = this.#linear[at];
      if (-this.#ds[row] > inverse * this.#s[row]) inverse = -this.#ds[row] / this.#s[row];
      if (-dz[row] > inverse * this.z[row]) inverse = -dz[row] / this.z[row];
    }
    for (let at = 0; at < this.#free.length; at++) {
      const index = this.#free[at];
      const fromLower = dx[index] * this.#nearLower[index];
      const toUpper = dx[index] * this.#nearUpper[index];
      const zLower = this.#zLower[index];
      const zUpper = this.#zUpper[index];
      const dzLower = (this.#dzLower[index] = this.#aimLower[index] - zLower * fromLower);
      const dzUpper = (this.#dzUpper[index] = this.#aimUpper[index] + zUpper * toUpper);
      if (-fromLower > inverse) inverse = -fromLower;
      if (toUpper > inverse) inverse = toUpper;
      if (-dzLower > inverse * zLower) inverse = -dzLower / zLower;
      if (-dzUpper > inverse * zUpper) inverse = -dzUpper / zUpper;
    }
    return 1 / inverse;
  }

  /** dz = aim − W⁻²·ds */
  #stepMultipliers(ds: Float64Array): void {
    for (let at = 0; at < this.#linear.length; at++) {
      const row = this.#linear[at];
      this.#dz[row] = this.#aim[row] - this.#ratio[row] * ds[row];
    }
    this.#cones.subtractScaled(this.#aim, ds, this.#dz);
  }
}
