import type { OutageRef } from '../../analysis/contingency/contingencies.ts';
import { type Assessment, type GridState, keyOf, type ViolatedState } from './assessment.ts';
import { Scenario } from './scenario.ts';
import { TUNING } from './tuning.ts';

/** What a search learned of the contingencies: which bind, and which could not be secured along with the others. */
export type ActiveSet = Record<'binding' | 'relaxed', OutageRef[]>;

/** The states for which a search has generated constraints, and which of them it has relaxed. */
export class WorkingSet implements ActiveSet {
  readonly #byKey = new Map<string, Scenario>();
  /** Relaxing one corner relaxes the whole disturbance margin of its contingency. */
  readonly #relaxedMargins = new Set<string>();
  #retriesLeft: number;

  constructor({ contingencies }: Assessment, { binding = [], relaxed = [] }: Partial<ActiveSet>, retries: number) {
    // No dispatch prevents a collapse, since none moves the points at which converters saturate.
    const steady = new Set(contingencies.filter((each) => each.collapsedBusIds.length === 0).map(keyOf));
    for (const outage of relaxed) if (steady.has(keyOf({ outage }))) this.relax(this.#add({ outage }));
    for (const outage of binding) if (steady.has(keyOf({ outage }))) this.#add({ outage });
    this.#retriesLeft = retries;
  }

  /** Those of the master problem. A relaxed contingency stays as a soft constraint, and a relaxed corner is dropped. */
  get scenarios(): Scenario[] {
    return [...this.#byKey.values()].filter(({ state }) => !state.corner || !this.#isRelaxed(state));
  }

  /** In the last step, by themselves or at a corner. */
  get binding(): OutageRef[] {
    const outages = this.scenarios.flatMap(({ state: { outage }, binds }) => (outage && binds ? [outage] : []));
    return [...new Map(outages.map((outage) => [keyOf({ outage }), outage])).values()];
  }

  get relaxed(): OutageRef[] {
    return this.scenarios.flatMap(({ state: { outage }, isRelaxed }) => (outage && isRelaxed ? [outage] : []));
  }

  has(state: GridState): boolean {
    return this.#byKey.has(keyOf(state));
  }

  enforced(states: readonly ViolatedState[]): ViolatedState[] {
    return states.filter((state) => !this.#isRelaxed(state));
  }

  /** Whether the power flow confirms every cut that bound the last step. */
  predicted(iterate: Assessment): boolean {
    return this.scenarios.every((scenario) => !scenario.binds || scenario.predicted(iterate));
  }

  /** Adds the worst new states, and the worst new corner of each contingency. `violated` comes worst first. */
  addWorst(violated: readonly GridState[]): void {
    const withCorner = new Set<OutageRef | undefined>();
    for (const [rank, state] of violated.filter((each) => !this.has(each)).entries()) {
      if (rank < TUNING.maxNewScenarios || (state.corner && !withCorner.has(state.outage))) this.#add(state);
      if (state.corner) withCorner.add(state.outage);
    }
  }

  relax(scenario: Scenario): void {
    scenario.isRelaxed = true;
    if (scenario.state.corner) this.#relaxedMargins.add(keyOf({ outage: scenario.state.outage }));
  }

  /** Only the worst, since the others may become feasible without them. Returns their number. */
  relaxInfeasible(iterate: Assessment): number {
    const { maxInfeasibleSteps, shareOfWorst } = TUNING.relaxation;
    const missed = this.scenarios.filter(({ isRelaxed, infeasibleSteps }) => !isRelaxed && infeasibleSteps > 0);
    const threshold = shareOfWorst * Math.max(...missed.map(({ excess }) => excess));
    const infeasible = missed.filter(
      (each) => each.infeasibleSteps >= maxInfeasibleSteps || (each.excess >= threshold && each.predicted(iterate)),
    );
    for (const scenario of infeasible) this.relax(scenario);
    return infeasible.length;
  }

  /** Enforces the mildest violation again, which may have been relaxed along with worse ones. */
  retryRelaxed(iterate: Assessment): boolean {
    const mildest = iterate.violated.at(-1);
    if (this.#retriesLeft === 0 || !mildest || mildest.excess >= TUNING.retry.excess) return false;
    this.#retriesLeft--;
    Object.assign(this.#add(mildest), { isRelaxed: false, infeasibleSteps: 0 });
    return true;
  }

  #add(state: GridState): Scenario {
    const scenario = this.#byKey.get(keyOf(state)) ?? new Scenario(state);
    this.#byKey.set(keyOf(state), scenario);
    return scenario;
  }

  #isRelaxed({ outage, corner }: GridState): boolean {
    return corner ? this.#relaxedMargins.has(keyOf({ outage })) : !!this.#byKey.get(keyOf({ outage }))?.isRelaxed;
  }
}
