import { TOLERANCE_PU } from '../../case/tolerance.ts';
import { toleranceOf } from '../../model/elements/limit.ts';
import {
  emptyConstraints,
  firstConstraintOf,
  type Constraints,
  limitOf,
  evaluateConstraints,
} from '../../model/constraints.ts';
import type { Network } from '../../model/network.ts';

/** The worst case of each limit over many states of one network. */
export class Envelope<State extends { v: Float64Array }> {
  readonly most: Float64Array;
  /** A rating in kA allows less power at a lower voltage. */
  readonly leastLimit: Float64Array;
  readonly #network: Network;
  readonly #constraints: Constraints;
  /** How far the worst state is past the limit. */
  readonly #excess: Float64Array;
  readonly #worst: (State | undefined)[];

  constructor(network: Network) {
    this.#network = network;
    const { values } = (this.#constraints = emptyConstraints(network));
    this.most = values.slice().fill(-Infinity);
    this.leastLimit = values.slice().fill(Infinity);
    this.#excess = this.most.slice();
    this.#worst = new Array<State | undefined>(values.length).fill(undefined);
  }

  /** By more than the certificate's tolerance, since an optimum sits on its limits. */
  get isViolated(): boolean {
    const ofFlow = toleranceOf(this.#network);
    return this.#excess.some(
      (excess, constraint) =>
        excess > 0 && excess > (limitOf(this.#constraints, constraint).isVoltage ? TOLERANCE_PU : ofFlow),
    );
  }

  add(state: State): void {
    const { values, limits } = this.#constraints;
    const { most, leastLimit } = this;
    const excess = this.#excess;
    evaluateConstraints(this.#network, state.v, this.#constraints);
    for (let constraint = 0; constraint < values.length; constraint++) {
      if (values[constraint] > most[constraint]) most[constraint] = values[constraint];
      if (limits[constraint] < leastLimit[constraint]) leastLimit[constraint] = limits[constraint];
      if (values[constraint] - limits[constraint] > excess[constraint]) {
        excess[constraint] = values[constraint] - limits[constraint];
        this.#worst[constraint] = state;
      }
    }
  }

  /** The branches that some state loads beyond this share of their limit. */
  branchesPast(share: number): number[] {
    const isPast = (constraint: number): boolean => this.most[constraint] > share * this.leastLimit[constraint];
    const first = firstConstraintOf(this.#constraints, 'line-flow');
    return [...this.#network.branches.keys()].filter(
      (branch) => isPast(first + 2 * branch) || isPast(first + 2 * branch + 1),
    );
  }

  /** The states that are worst for some limit, and pass it. */
  violatingStates(): State[] {
    const states = new Set<State>();
    this.#worst.forEach((state, constraint) => {
      if (state && this.#excess[constraint] > 0) states.add(state);
    });
    return [...states];
  }
}
