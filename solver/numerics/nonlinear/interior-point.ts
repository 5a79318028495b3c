import type { Deadline } from '../deadline.ts';
import { Barrier } from './barrier.ts';
import { Derivatives } from './derivatives.ts';
import type { NonlinearProgram } from './program.ts';
import { StepSystem } from './step-system.ts';

export interface LocalOptimum {
  x: Float64Array;
  /** By how much the cost falls for each unit that a constraint's bound rises. */
  multipliers: Float64Array;
  cost: number;
}

/**
 * - `acceptable`: it stopped short of its tolerances, at a point that is feasible and nearly optimal.
 * - `locally-infeasible`: it could not meet the constraints from this start. That is no proof that no point does.
 * - `stalled`: it stopped making progress for another reason, or ran out of iterations.
 */
export type NonlinearOutcome =
  { status: 'optimal' | 'acceptable'; solution: LocalOptimum } | { status: NonlinearFailure; solution?: undefined };

type NonlinearFailure = 'time-limit' | 'locally-infeasible' | 'stalled';

export interface NonlinearOptions {
  deadline?: Deadline;
  /** The barrier's first weight. A small one keeps the solver near a start that is nearly optimal. */
  firstMu?: number;
  /** The barrier's last weight: each bound that binds leaves about this much of the cost ungained. */
  lastMu?: number;
  /** By how much each constraint may be missed, in its own unit. */
  tolerance?: number;
}

const TUNING = {
  firstMu: 1e-2,
  lastMu: 1e-10,
  tolerance: 1e-9,
  /** Of the Lagrangian's gradient. */
  imbalance: 1e-7,
  /** Where rounding stops progress, a point within this many tolerances is still returned. */
  nearly: 30,
  mostSteps: 300,
  /** From this μ down, a point that meets the constraints is good enough to return. */
  roughMu: 1e-4,
  /** After so many steps that bring it no nearer, the solver gives up; sooner where it nearly has an answer. */
  patience: { searching: 30, closing: 15, trusting: 5 },
  /** A run that fails without ever coming this near to its constraints is locally infeasible. */
  infeasibleViolation: 1e-4,
  mostSoftness: 0.1,
  mostHalvings: 12,
  /** What a step's linear equations may miss, as a share of their right-hand side. Early steps need little accuracy. */
  solvedShare: { least: 1e-9, ofMu: 1e-2 },
  /** Multipliers this large mean that the constraints cannot be met from here. */
  largestMultiplier: 1e9,
  damping: { least: 1e-9, first: 1e-4, freezing: 1e4, most: 1e12 },
  /** Rows steeper than this at the start count for less in the line search. */
  steepness: 10,
};

/** A local optimum by a primal-dual barrier method with a filter line search, of the kind that Ipopt uses. */
export function solveNonlinear(program: NonlinearProgram, options: NonlinearOptions = {}): NonlinearOutcome {
  const { deadline, firstMu = TUNING.firstMu, lastMu = TUNING.lastMu, tolerance = TUNING.tolerance } = options;
  const isEmpty =
    program.lower.some((least, index) => least > program.upper[index]) ||
    program.constraints.some(({ least, most }) => least > most);
  if (isEmpty) return { status: 'locally-infeasible' };

  const iterate = new Iterate(program, firstMu, lastMu);
  let best: LocalOptimum | undefined;
  let [bestError, progressStep] = [TUNING.nearly, 0];
  const least = { infeasibility: Infinity, mu: Infinity, cost: Infinity };
  const stopped = (status: NonlinearFailure, solution = best): NonlinearOutcome =>
    solution ? { status: 'acceptable', solution } : { status };
  const failure = (): NonlinearFailure =>
    least.infeasibility > TUNING.infeasibleViolation ? 'locally-infeasible' : 'stalled';
  for (let step = 0; step < TUNING.mostSteps; step++) {
    if (deadline?.hasPassed) return stopped('time-limit');
    const { infeasibility, imbalance, offCentre } = iterate.measure();
    const error = Math.max(infeasibility / tolerance, imbalance / TUNING.imbalance, offCentre / 10);
    if (error < bestError) [best, bestError] = [iterate.solution(), error];
    if (best && error <= 1) return { status: 'optimal', solution: best };
    if (Number.isNaN(error)) return stopped('stalled');

    const now = { infeasibility, mu: iterate.mu, cost: iterate.cost };
    for (const measure of ['infeasibility', 'mu', 'cost'] as const) {
      if (now[measure] + 0.01 * Math.abs(now[measure]) < least[measure])
        [least[measure], progressStep] = [now[measure], step];
    }
    const isClosingIn = best !== undefined || iterate.mu <= TUNING.roughMu;
    if (step - progressStep > TUNING.patience[isClosingIn ? 'closing' : 'searching']) break;
    iterate.isWary ||= isClosingIn && step - progressStep > TUNING.patience.trusting;
    if (!iterate.advance()) return stopped(failure());
  }
  return stopped(failure(), best ?? (iterate.mu <= TUNING.roughMu ? madeFeasible(iterate, tolerance) : undefined));
}

/**
 * Where a corner of some formula keeps the solver from settling, its point is still nearly optimal. Heavily damped steps
 * then do nothing but meet the constraints.
 */
function madeFeasible(iterate: Iterate, tolerance: number): LocalOptimum | undefined {
  for (let step = 0; step < TUNING.patience.closing && iterate.advance(TUNING.damping.freezing); step++) {
    if (iterate.measure().infeasibility <= tolerance) return iterate.solution();
  }
  return undefined;
}

/** The variables, then a slack for each constraint, with all their multipliers. */
class Iterate {
  mu: number;
  /** The filter lets steps jump to and fro across a corner. A wary step must also lower the cost with its violations priced. */
  isWary = false;
  readonly #lastMu: number;
  readonly #size: number;
  /** The constraints' count, which is also the row of the cost. */
  readonly #rows: number;
  readonly #derivatives: Derivatives;
  readonly #system: StepSystem;
  readonly #barrier: Barrier;
  readonly #multipliers: Float64Array;
  readonly #rowScale: Float64Array;
  /** Of the Lagrangian, without the bounds' part. */
  readonly #gradient: Float64Array;
  readonly #step: Float64Array;
  readonly #multiplierStep: Float64Array;
  readonly #trial: Float64Array;
  /** The barrier's gradient. */
  readonly #pull: Float64Array;
  readonly #residuals: Float64Array;
  readonly #scratch: Float64Array;
  readonly #mostViolation: number;
  /** Pairs of violation and barrier cost, each of which a new point must better in one of the two. */
  #filter: [number, number][] = [];
  #lastDamping = 0;

  constructor({ lower, upper, start, costs, constraints }: NonlinearProgram, firstMu: number, lastMu: number) {
    const [size, rows] = [(this.#size = lower.length), (this.#rows = constraints.length)];
    const derivatives = new Derivatives([...constraints.map(({ expression }) => expression), costs.flat()]);
    const barrier = new Barrier(
      [...lower, ...constraints.map(({ least }) => least)],
      [...upper, ...constraints.map(({ most }) => most)],
    );
    this.#derivatives = derivatives;
    this.#barrier = barrier;
    this.#system = new StepSystem(derivatives, size, rows);
    this.#multipliers = new Float64Array(rows + 1).fill(1, rows);
    this.#multiplierStep = new Float64Array(rows);
    this.#residuals = new Float64Array(rows);
    [this.#gradient, this.#step, this.#trial, this.#pull, this.#scratch] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(size + rows),
    );
    this.#lastMu = lastMu;
    this.mu = barrier.hasBounds ? firstMu : lastMu;

    start.forEach((wanted, variable) => barrier.place(variable, wanted));
    this.#evaluate(barrier.values);
    derivatives.differentiate(this.#multipliers);
    for (let row = 0; row < rows; row++) barrier.place(size + row, derivatives.values[row]);
    derivatives.addGradient(rows, 1, this.#gradient);
    barrier.centre(this.mu, this.#gradient);
    this.#rowScale = new Float64Array(rows).map((_, row) => Math.min(1, TUNING.steepness / derivatives.steepness[row]));
    this.#mostViolation = 1e4 * Math.max(1, this.#violation(barrier.values));
  }

  get cost(): number {
    return this.#derivatives.values[this.#rows];
  }

  solution(): LocalOptimum {
    const [x, multipliers] = [this.#barrier.values.slice(0, this.#size), this.#multipliers.slice(0, this.#rows)];
    return { x, multipliers, cost: this.cost };
  }

  /** How far the point is from an optimum, with `offCentre` in units of the last μ. Lowers μ as far as the point allows. */
  measure(): { infeasibility: number; imbalance: number; offCentre: number } {
    const [derivatives, barrier, gradient] = [this.#derivatives, this.#barrier, this.#gradient];
    derivatives.differentiate(this.#multipliers);
    gradient.fill(0);
    derivatives.addGradient(this.#rows, 1, gradient);
    derivatives.addGradients(this.#multipliers, 0, gradient);
    let infeasibility = 0;
    let scaledInfeasibility = 0;
    let largestTerm = 1;
    for (let row = 0; row < this.#rows; row++) {
      const multiplier = this.#multipliers[row];
      const residual = Math.abs(this.#residual(row, barrier.values));
      gradient[this.#size + row] = -multiplier;
      infeasibility = Math.max(infeasibility, residual);
      scaledInfeasibility = Math.max(scaledInfeasibility, this.#rowScale[row] * residual);
      largestTerm = Math.max(largestTerm, (Math.abs(multiplier) * derivatives.steepness[row]) / 100);
    }
    this.#scratch.set(gradient);
    const imbalance = barrier.imbalance(this.#scratch) / largestTerm;
    const lastMu = Math.max(this.#lastMu, barrier.leastMu);
    if (
      this.mu > 1.01 * lastMu &&
      Math.max(scaledInfeasibility, imbalance, barrier.offCentre(this.mu)) <= 10 * this.mu
    ) {
      this.mu = Math.max(lastMu, this.mu / 30, Math.min(this.mu / 5, this.mu ** 1.5));
      this.#filter = [];
      this.#evaluate(barrier.values);
      return this.measure();
    }
    return { infeasibility, imbalance, offCentre: barrier.offCentre(0) / lastMu };
  }

  /** Takes one step from the measured point. False if there is none to take. */
  advance(leastDamping = TUNING.damping.least): boolean {
    const [derivatives, barrier, step] = [this.#derivatives, this.#barrier, this.#step];
    const [pull, residuals] = [this.#pull.fill(0), this.#residuals];
    barrier.linearise(this.mu, pull);
    if (!this.#factorise(leastDamping)) return false;

    for (let row = 0; row < this.#rows; row++) residuals[row] = this.#residual(row, barrier.values);
    this.#solve();
    let slope = derivatives.slope(this.#rows, step);
    for (let at = 0; at < step.length; at++) slope += step[at] * pull[at];
    const reach = Math.min(Math.max(0.99, 1 - this.mu), 0.9999);
    const length = this.#search(slope, reach);

    barrier.advance(step, this.#trial, this.mu, reach);
    let largest = 0;
    for (let row = 0; row < this.#rows; row++) {
      largest = Math.max(largest, Math.abs((this.#multipliers[row] += length * this.#multiplierStep[row])));
    }
    return largest < TUNING.largestMultiplier;
  }

  /** With as little damping as makes the step descend. */
  #factorise(least: number): boolean {
    const { first, most } = TUNING.damping;
    const { stiffness } = this.#barrier;
    let damping = least;
    while (!this.#system.factorise(stiffness, damping)) {
      if (damping > least) damping *= 8;
      else damping = Math.max(this.#lastDamping / 3 || first, 8 * least);
      if (damping > most) return false;
    }
    if (damping > least) this.#lastDamping = damping;
    return true;
  }

  /** The Newton step that would clear the residuals. */
  #solve(): void {
    const [size, step, { stiffness }] = [this.#size, this.#step, this.#barrier];
    const [gradient, pull, rightSide] = [this.#gradient, this.#pull, this.#scratch];
    for (let at = 0; at < step.length; at++) {
      const force = -gradient[at] - pull[at];
      rightSide[at] = at < size ? force : force / stiffness[at] - this.#residuals[at - size];
    }
    this.#system.solve(rightSide, step, Math.max(TUNING.solvedShare.least, TUNING.solvedShare.ofMu * this.mu));
    for (let at = size; at < step.length; at++) {
      this.#multiplierStep[at - size] = step[at];
      step[at] = (step[at] - gradient[at] - pull[at]) / stiffness[at];
    }
  }

  /** Leaves the point that it accepts in `#trial`, evaluated, and returns the share of the step that leads there. */
  #search(slope: number, reach: number): number {
    const barrier = this.#barrier;
    const [violation, cost] = [this.#violation(barrier.values), this.#barrierCost(barrier.values)];
    const rounding = 1e-13 * Math.max(Math.abs(cost), 1);
    const merit = this.isWary ? cost + this.#pricedViolation(barrier.values) : Infinity;
    const accepts = (length: number): boolean => {
      this.#moveTrial(length);
      const [newViolation, newCost] = [this.#violation(this.#trial), this.#barrierCost(this.#trial) - rounding];
      if (this.isWary) return newCost + this.#pricedViolation(this.#trial) <= merit;
      if (!(newViolation <= this.#mostViolation) || this.#filter.some(([v, c]) => newViolation >= v && newCost >= c)) {
        return false;
      }
      const seeksCost = violation < 1e-4 && slope < 0 && length * (-slope) ** 2.3 > violation ** 1.1;
      if (seeksCost) return newCost <= cost + 1e-8 * length * slope;
      const bar: [number, number] = [(1 - 1e-5) * violation, cost - 1e-8 * violation];
      return (newViolation <= bar[0] || newCost <= bar[1]) && this.#filter.push(bar) > 0;
    };

    const longest = barrier.longest(this.#step, reach);
    if (accepts(longest)) return longest;

    // The constraints' curvature can spoil a good step, so it is first corrected for that.
    const [step, multiplierStep] = [this.#step.slice(), this.#multiplierStep.slice()];
    for (let row = 0; row < this.#rows; row++)
      this.#residuals[row] = longest * this.#residuals[row] + this.#residual(row, this.#trial);
    this.#solve();
    const corrected = barrier.longest(this.#step, reach);
    if (corrected >= longest / 2 && accepts(corrected)) return corrected;
    this.#step.set(step);
    this.#multiplierStep.set(multiplierStep);

    for (let halvings = 1; halvings <= TUNING.mostHalvings; halvings++) {
      if (accepts(longest / 2 ** halvings)) return longest / 2 ** halvings;
    }
    // Nothing passes. Going on from further along, with a clean filter, gets free more often than standing still.
    this.#filter = [];
    this.#moveTrial(longest);
    return longest;
  }

  #moveTrial(length: number): void {
    const { values } = this.#barrier;
    for (let at = 0; at < values.length; at++) this.#trial[at] = values[at] + length * this.#step[at];
    this.#evaluate(this.#trial);
  }

  #evaluate(values: Float64Array): void {
    this.#derivatives.evaluate(values, Math.min(Math.sqrt(this.mu), TUNING.mostSoftness));
  }

  // These are for the point last evaluated.

  #residual(row: number, values: Float64Array): number {
    return this.#derivatives.values[row] - values[this.#size + row];
  }

  #violation(values: Float64Array): number {
    let sum = 0;
    for (let row = 0; row < this.#rows; row++) sum += this.#rowScale[row] * Math.abs(this.#residual(row, values));
    return sum;
  }

  #pricedViolation(values: Float64Array): number {
    return this.#rowScale.reduce(
      (sum, _, row) => sum + 2 * Math.abs(this.#multipliers[row] * this.#residual(row, values)),
      0,
    );
  }

  #barrierCost(values: Float64Array): number {
    return this.cost + this.#barrier.penalty(values, this.mu);
  }
}
