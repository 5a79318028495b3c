import type { OutageRef } from '../../analysis/contingency/contingencies.ts';
import { Scenario } from './scenario.ts';
import { type GridState, keyOf, type Screening } from './screening.ts';

/** Few outages bind, and the worst often take others with them. */
const MOST_NEW = 24;
/** An excess is put down to the cuts' error for so many steps, while that is large. */
const MOST_FAILURES = 3;

/** The states that a secure dispatch has to look after, and which of them it has given up. */
export class Scenarios {
  readonly #byKey = new Map<string, Scenario>();
  /** One corner given up is the whole band of its outage given up. */
  readonly #bandsGivenUp = new Set<string>();

  /** Those that go into the program. */
  get modelled(): Scenario[] {
    return [...this.#byKey.values()].filter(({ state }) => !state.corner || !this.isGivenUp(state));
  }

  /** The outages that held the last step back, by themselves or with their band. */
  get binding(): OutageRef[] {
    const outages = this.modelled.flatMap(({ state: { outage }, binds }) => (outage && binds ? [outage] : []));
    return [...new Map(outages.map((outage) => [keyOf({ outage }), outage])).values()];
  }

  get givenUp(): OutageRef[] {
    return this.modelled.flatMap(({ state: { outage }, isGivenUp }) => (outage && isGivenUp ? [outage] : []));
  }

  has(state: GridState): boolean {
    return this.#byKey.has(keyOf(state));
  }

  /** It is added if it is new. */
  of(state: GridState): Scenario {
    const scenario = this.#byKey.get(keyOf(state)) ?? new Scenario(state);
    this.#byKey.set(keyOf(state), scenario);
    return scenario;
  }

  /** Of broken states, worst first: the worst that are new, and the worst new corner of every band. */
  addWorst(broken: readonly GridState[]): void {
    const banded = new Set<OutageRef | undefined>();
    broken
      .filter((state) => !this.has(state))
      .forEach((state, rank) => {
        if (rank < MOST_NEW || (state.corner && !banded.has(state.outage))) this.of(state);
        if (state.corner) banded.add(state.outage);
      });
  }

  isGivenUp({ outage, corner }: GridState): boolean {
    return corner ? this.#bandsGivenUp.has(keyOf({ outage })) : !!this.#byKey.get(keyOf({ outage }))?.isGivenUp;
  }

  giveUp(scenario: Scenario): void {
    scenario.isGivenUp = true;
    if (scenario.state.corner) this.#bandsGivenUp.add(keyOf({ outage: scenario.state.outage }));
  }

  /** The slighter failures may have been traded for the worst, and get another chance once those are given up. */
  giveUpWorst(screening: Screening): boolean {
    const failed = this.modelled.filter(({ isGivenUp, failures }) => !isGivenUp && failures > 0);
    const worst = Math.max(...failed.map(({ excess }) => excess));
    const hopeless = failed.filter(
      (each) => each.failures >= MOST_FAILURES || (each.excess >= worst / 4 && !each.wasMisjudged(screening)),
    );
    for (const scenario of hopeless) this.giveUp(scenario);
    return hopeless.length > 0;
  }
}
