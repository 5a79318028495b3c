import { networkWithout } from '../../analysis/contingency/contingencies.ts';
import { type LimitedInfeedLoss, limitedInfeedLosses } from '../../analysis/contingency/infeed-loss.ts';
import { type FlowSolution, solveFlow } from '../../analysis/power-flow/droop-flow.ts';
import { constraintsAt, excessOf } from '../../model/constraints.ts';
import type { Assessment, GridState } from './assessment.ts';
import { controlValue, type Cut, cutsAt, excessBy } from './cuts.ts';
import { disturbancesOf } from './disturbance-margin.ts';
import { infeedCutAt, infeedExcess } from './infeed-cuts.ts';
import { TUNING } from './tuning.ts';

/** A scenario's power flow at one iterate, with each constraint's excess and the worst of them. */
interface Evaluation {
  iterate: Assessment;
  solution: FlowSolution;
  /** Those of the DC grid, and then those of `infeedLosses`. */
  excesses: Float64Array;
  infeedLosses: LimitedInfeedLoss[];
  worst: number;
  hasCuts: boolean;
}

/** One state of the grid in the master problem: a pool of cuts on its monitored limits. */
export class Scenario {
  readonly state: GridState;
  isRelaxed = false;
  /** As the last step predicted it, and how many steps in a row have left it positive. */
  excess = -Infinity;
  infeasibleSteps = 0;
  readonly #monitored = new Set<number>();
  /** Each with the number of steps for which it is still kept. */
  #cuts = new Map<Cut, number>();
  #evaluation: Evaluation | undefined;

  constructor(state: GridState) {
    this.state = state;
  }

  get binds(): boolean {
    return this.excess > -2 * TUNING.backOff;
  }

  /** Whether the power flow confirms the excess that the last step predicted. */
  predicted(iterate: Assessment): boolean {
    const { worst } = this.#evaluate(iterate);
    return Math.abs(worst - this.excess) <= TUNING.prediction.absolute + TUNING.prediction.relative * Math.abs(worst);
  }

  /**
   * The tangents at this iterate, and earlier ones that still underestimate the excess. A converter's saturation puts a
   * kink in a constraint, and the steps would oscillate across it without a tangent from each side.
   */
  cutsAt(iterate: Assessment, hasAcNetwork: boolean): Cut[] {
    const evaluation = this.#evaluate(iterate);
    if (!evaluation.hasCuts) {
      const { excesses } = evaluation;
      const kept = [...this.#cuts].filter(
        ([cut]) =>
          excessBy(cut, (each) => controlValue(each, iterate)) < excesses[cut.constraint] - TUNING.cuts.redundant,
      );
      const fresh = tangentsOf(evaluation, this.#constraintsToCut(evaluation), hasAcNetwork);
      this.#cuts = new Map([...kept, ...fresh.map((cut): [Cut, number] => [cut, 1])]);
      evaluation.hasCuts = true;
    }
    return [...this.#cuts.keys()];
  }

  /** Takes each cut's excess after a step. Inactive cuts age, except in a proximal step. */
  recordStep(excesses: readonly number[], isProximal: boolean): void {
    this.excess = Math.max(...excesses);
    this.infeasibleSteps = this.excess > 0 ? this.infeasibleSteps + 1 : 0;
    [...this.#cuts].forEach(([cut, steps], at) => {
      const isActive = excesses[at] > Math.max(this.excess, 0) - TUNING.cuts.active;
      const left = isActive ? TUNING.cuts.lifetime : steps - Number(!isProximal);
      if (left > 0) this.#cuts.set(cut, left);
      else this.#cuts.delete(cut);
    });
  }

  #constraintsToCut({ excesses, worst }: Evaluation): number[] {
    const { maxNew, near, far } = TUNING.monitoring;
    const level = this.isRelaxed ? Math.max(worst, 0) : 0;
    const candidates = [...excesses.keys()]
      .filter((constraint) => excesses[constraint] > level - near && !this.#monitored.has(constraint))
      .sort((one, other) => excesses[other] - excesses[one]);
    for (const constraint of candidates.slice(0, maxNew)) this.#monitored.add(constraint);
    const active = new Set([...this.#cuts].flatMap(([{ constraint }, steps]) => (steps > 1 ? [constraint] : [])));
    return [...this.#monitored].filter(
      (constraint) => excesses[constraint] > (active.has(constraint) ? -Infinity : level - far),
    );
  }

  #evaluate(iterate: Assessment): Evaluation {
    if (this.#evaluation?.iterate !== iterate) {
      const { outage, corner } = this.state;
      const solution = corner
        ? disturbancesOf(iterate, outage, 1).solutionAt(corner)
        : solveFlow(outage ? networkWithout(iterate.network, outage) : iterate.network, iterate.setPoints);
      const constraints = constraintsAt(solution.network, solution.v);
      const infeedLosses = outage && !corner ? limitedInfeedLosses(iterate.intact, solution) : [];
      const excesses = new Float64Array(constraints.values.length + infeedLosses.length);
      constraints.values.forEach((_, constraint) => (excesses[constraint] = excessOf(constraints, constraint)));
      excesses.set(infeedLosses.map(infeedExcess), constraints.values.length);
      const worst = excesses.reduce((one, other) => Math.max(one, other));
      this.#evaluation = { iterate, solution, excesses, infeedLosses, worst, hasCuts: false };
    }
    return this.#evaluation;
  }
}

function tangentsOf(evaluation: Evaluation, constraints: readonly number[], hasAcNetwork: boolean): Cut[] {
  const { iterate, solution, excesses, infeedLosses } = evaluation;
  const firstInfeed = excesses.length - infeedLosses.length;
  const ofGrid = constraints.filter((constraint) => constraint < firstInfeed);
  const ofInfeeds = constraints
    .filter((constraint) => constraint >= firstInfeed)
    .map((constraint) => ({
      constraint,
      ...infeedCutAt(iterate, solution, infeedLosses[constraint - firstInfeed], hasAcNetwork),
    }));
  return [...cutsAt(solution, ofGrid, hasAcNetwork), ...ofInfeeds];
}
