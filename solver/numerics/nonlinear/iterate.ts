import { Barrier } from './barrier.ts';
import { Derivatives } from './derivatives.ts';
import { KktSystem } from './kkt-system.ts';
import type { NonlinearProgram } from './program.ts';
import { NONLINEAR_TUNING as TUNING } from './tuning.ts';

export interface LocalOptimum {
  x: Float64Array;
  /** By how much the cost falls for each unit that a constraint's bound rises. */
  multipliers: Float64Array;
  cost: number;
}

/** The variables, then a slack for each constraint, with all their multipliers. */
export class Iterate {
  mu: number;
  /** The filter lets steps oscillate across a kink. With this set, each must lower an ℓ1 merit function instead. */
  usesMerit = false;
  readonly #lastMu: number;
  readonly #size: number;
  /** The constraints' count, which is also the row of the cost. */
  readonly #rows: number;
  readonly #derivatives: Derivatives;
  readonly #system: KktSystem;
  readonly #barrier: Barrier;
  readonly #multipliers: Float64Array;
  readonly #rowScale: Float64Array;
  /** Of the Lagrangian, without the bounds' part. */
  readonly #gradient: Float64Array;
  readonly #step: Float64Array;
  readonly #multiplierStep: Float64Array;
  readonly #trial: Float64Array;
  readonly #barrierGradient: Float64Array;
  readonly #residuals: Float64Array;
  readonly #scratch: Float64Array;
  readonly #thetaMax: number;
  /** Pairs (θ, φ). A trial point must improve on each pair in one of the two. */
  #filter: [number, number][] = [];
  #lastRegularisation = 0;

  constructor({ lower, upper, start, costs, constraints }: NonlinearProgram, firstMu: number, lastMu: number) {
    const [size, rows] = [(this.#size = lower.length), (this.#rows = constraints.length)];
    const derivatives = new Derivatives([...constraints.map(({ expression }) => expression), costs.flat()]);
    const barrier = new Barrier(
      [...lower, ...constraints.map(({ least }) => least)],
      [...upper, ...constraints.map(({ most }) => most)],
    );
    this.#derivatives = derivatives;
    this.#barrier = barrier;
    this.#system = new KktSystem(derivatives, size, rows);
    this.#multipliers = new Float64Array(rows + 1).fill(1, rows);
    this.#multiplierStep = new Float64Array(rows);
    this.#residuals = new Float64Array(rows);
    [this.#gradient, this.#step, this.#trial, this.#barrierGradient, this.#scratch] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(size + rows),
    );
    this.#lastMu = lastMu;
    this.mu = barrier.hasBounds ? firstMu : lastMu;

    start.forEach((wanted, variable) => barrier.initialise(variable, wanted));
    this.#evaluate(barrier.values);
    derivatives.differentiate(this.#multipliers);
    for (let row = 0; row < rows; row++) barrier.initialise(size + row, derivatives.values[row]);
    derivatives.addGradient(rows, 1, this.#gradient);
    barrier.initialiseMultipliers(this.mu, this.#gradient);
    this.#rowScale = new Float64Array(rows).map((_, row) =>
      Math.min(1, TUNING.scaling.mostGradient / derivatives.gradientNorm[row]),
    );
    this.#thetaMax = TUNING.lineSearch.thetaMax * Math.max(1, this.#violation(barrier.values));
  }

  get cost(): number {
    return this.#derivatives.values[this.#rows];
  }

  solution(): LocalOptimum {
    const [x, multipliers] = [this.#barrier.values.slice(0, this.#size), this.#multipliers.slice(0, this.#rows)];
    return { x, multipliers, cost: this.cost };
  }

  /** The optimality error, with complementarity in units of the last μ. Lowers μ as far as the point allows. */
  measure(): { constraintViolation: number; dualInfeasibility: number; complementarity: number } {
    const [derivatives, barrier, gradient] = [this.#derivatives, this.#barrier, this.#gradient];
    derivatives.differentiate(this.#multipliers);
    gradient.fill(0);
    derivatives.addGradient(this.#rows, 1, gradient);
    derivatives.addGradients(this.#multipliers, 0, gradient);
    let constraintViolation = 0;
    let scaledViolation = 0;
    let largestTerm = 1;
    const { sMax } = TUNING.scaling;
    for (let row = 0; row < this.#rows; row++) {
      const multiplier = this.#multipliers[row];
      const residual = Math.abs(this.#residual(row, barrier.values));
      gradient[this.#size + row] = -multiplier;
      constraintViolation = Math.max(constraintViolation, residual);
      scaledViolation = Math.max(scaledViolation, this.#rowScale[row] * residual);
      largestTerm = Math.max(largestTerm, (Math.abs(multiplier) * derivatives.gradientNorm[row]) / sMax);
    }
    this.#scratch.set(gradient);
    const dualInfeasibility = barrier.dualInfeasibility(this.#scratch) / largestTerm;
    const lastMu = Math.max(this.#lastMu, barrier.leastMu);
    const { mu } = this;
    const { errorFactor, mostDecrease, linearDecrease, superlinearPower } = TUNING.mu;
    const error = Math.max(scaledViolation, dualInfeasibility);
    if (mu > 1.01 * lastMu && Math.max(error, barrier.complementarity(mu)) <= errorFactor * mu) {
      this.mu = Math.max(lastMu, mu / mostDecrease, Math.min(mu / linearDecrease, mu ** superlinearPower));
      this.#filter = [];
      this.#evaluate(barrier.values);
      return this.measure();
    }
    return { constraintViolation, dualInfeasibility, complementarity: barrier.complementarity(0) / lastMu };
  }

  /** Takes one step from the measured point. False if there is none to take. */
  advance(leastRegularisation = TUNING.regularisation.least): boolean {
    const [derivatives, barrier, step] = [this.#derivatives, this.#barrier, this.#step];
    const [barrierGradient, residuals] = [this.#barrierGradient.fill(0), this.#residuals];
    barrier.linearise(this.mu, barrierGradient);
    if (!this.#factorise(leastRegularisation)) return false;

    for (let row = 0; row < this.#rows; row++) residuals[row] = this.#residual(row, barrier.values);
    this.#solve();
    let slope = derivatives.slope(this.#rows, step);
    for (let at = 0; at < step.length; at++) slope += step[at] * barrierGradient[at];
    const tau = Math.min(Math.max(TUNING.fractionToBoundary.least, 1 - this.mu), TUNING.fractionToBoundary.most);
    const length = this.#lineSearch(slope, tau);

    barrier.advance(step, this.#trial, this.mu, tau);
    let largest = 0;
    for (let row = 0; row < this.#rows; row++) {
      largest = Math.max(largest, Math.abs((this.#multipliers[row] += length * this.#multiplierStep[row])));
    }
    return largest < TUNING.divergedMultiplier;
  }

  /** Inertia correction: the least regularisation that gives a descent direction. */
  #factorise(least: number): boolean {
    const { first, increase, decrease, most } = TUNING.regularisation;
    const { sigma } = this.#barrier;
    let regularisation = least;
    while (!this.#system.factorise(sigma, regularisation)) {
      if (regularisation > least) regularisation *= increase;
      else regularisation = Math.max(this.#lastRegularisation / decrease || first, increase * least);
      if (regularisation > most) return false;
    }
    if (regularisation > least) this.#lastRegularisation = regularisation;
    return true;
  }

  /** The Newton step that would clear the residuals. */
  #solve(): void {
    const [size, step, { sigma }] = [this.#size, this.#step, this.#barrier];
    const [gradient, barrierGradient, rightSide] = [this.#gradient, this.#barrierGradient, this.#scratch];
    for (let at = 0; at < step.length; at++) {
      const descent = -gradient[at] - barrierGradient[at];
      rightSide[at] = at < size ? descent : descent / sigma[at] - this.#residuals[at - size];
    }
    const { leastResidual, residualPerMu } = TUNING.refinement;
    this.#system.solve(rightSide, step, Math.max(leastResidual, residualPerMu * this.mu));
    for (let at = size; at < step.length; at++) {
      this.#multiplierStep[at - size] = step[at];
      step[at] = (step[at] - gradient[at] - barrierGradient[at]) / sigma[at];
    }
  }

  /** Leaves the point that it accepts in `#trial`, evaluated, and returns the step length. */
  #lineSearch(slope: number, tau: number): number {
    const barrier = this.#barrier;
    const [violation, cost] = [this.#violation(barrier.values), this.#barrierObjective(barrier.values)];
    const { thetaMin, gammaTheta, gammaPhi, sTheta, sPhi, etaPhi } = TUNING.lineSearch;
    const rounding = 1e-13 * Math.max(Math.abs(cost), 1);
    const merit = this.usesMerit ? cost + this.#meritPenalty(barrier.values) : Infinity;
    const accepts = (length: number): boolean => {
      this.#moveTrial(length);
      const [newViolation, newCost] = [this.#violation(this.#trial), this.#barrierObjective(this.#trial) - rounding];
      if (this.usesMerit) return newCost + this.#meritPenalty(this.#trial) <= merit;
      if (!(newViolation <= this.#thetaMax) || this.#filter.some(([v, c]) => newViolation >= v && newCost >= c)) {
        return false;
      }
      const usesArmijo = violation < thetaMin && slope < 0 && length * (-slope) ** sPhi > violation ** sTheta;
      if (usesArmijo) return newCost <= cost + etaPhi * length * slope;
      const entry: [number, number] = [(1 - gammaTheta) * violation, cost - gammaPhi * violation];
      return (newViolation <= entry[0] || newCost <= entry[1]) && this.#filter.push(entry) > 0;
    };

    const longest = barrier.longestStep(this.#step, tau);
    if (accepts(longest)) return longest;

    // Second-order correction, since the constraints' curvature can spoil a good step.
    const [step, multiplierStep] = [this.#step.slice(), this.#multiplierStep.slice()];
    for (let row = 0; row < this.#rows; row++)
      this.#residuals[row] = longest * this.#residuals[row] + this.#residual(row, this.#trial);
    this.#solve();
    const corrected = barrier.longestStep(this.#step, tau);
    if (corrected >= longest / 2 && accepts(corrected)) return corrected;
    this.#step.set(step);
    this.#multiplierStep.set(multiplierStep);

    for (let halvings = 1; halvings <= TUNING.mostBacktracks; halvings++) {
      if (accepts(longest / 2 ** halvings)) return longest / 2 ** halvings;
    }
    // No step is acceptable. Taking the full one with an empty filter recovers more often than stopping.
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
    this.#derivatives.evaluate(values, Math.min(Math.sqrt(this.mu), TUNING.mostSmoothing));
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

  #meritPenalty(values: Float64Array): number {
    return this.#rowScale.reduce(
      (sum, _, row) => sum + 2 * Math.abs(this.#multipliers[row] * this.#residual(row, values)),
      0,
    );
  }

  #barrierObjective(values: Float64Array): number {
    return this.cost + this.#barrier.penalty(values, this.mu);
  }
}
