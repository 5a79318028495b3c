import { TOLERANCE_PU } from '../../case/tolerance.ts';
import { toleranceOf } from '../../model/elements/limit.ts';
import { emptyGauges, firstGaugeOf, type Gauges, limitOf, readGauges } from '../../model/gauges.ts';
import type { Network } from '../../model/network.ts';

/** The worst case of each limit over many states of one network. */
export class Envelope<State extends { v: Float64Array }> {
  readonly most: Float64Array;
  /** A rating in kA allows less power at a lower voltage. */
  readonly leastLimit: Float64Array;
  readonly #network: Network;
  readonly #gauges: Gauges;
  /** How far the worst state is past the limit. */
  readonly #excess: Float64Array;
  readonly #worst: (State | undefined)[];

  constructor(network: Network) {
    this.#network = network;
    const { values } = (this.#gauges = emptyGauges(network));
    this.most = values.slice().fill(-Infinity);
    this.leastLimit = values.slice().fill(Infinity);
    this.#excess = this.most.slice();
    this.#worst = new Array<State | undefined>(values.length).fill(undefined);
  }

  /** By more than the certificate's tolerance, since an optimum sits on its limits. */
  get isViolated(): boolean {
    const ofFlow = toleranceOf(this.#network);
    return this.#excess.some(
      (excess, gauge) => excess > 0 && excess > (limitOf(this.#gauges, gauge).isVoltage ? TOLERANCE_PU : ofFlow),
    );
  }

  add(state: State): void {
    const { values, limits } = this.#gauges;
    const { most, leastLimit } = this;
    const excess = this.#excess;
    readGauges(this.#network, state.v, this.#gauges);
    for (let gauge = 0; gauge < values.length; gauge++) {
      if (values[gauge] > most[gauge]) most[gauge] = values[gauge];
      if (limits[gauge] < leastLimit[gauge]) leastLimit[gauge] = limits[gauge];
      if (values[gauge] - limits[gauge] > excess[gauge]) {
        excess[gauge] = values[gauge] - limits[gauge];
        this.#worst[gauge] = state;
      }
    }
  }

  /** The branches that some state loads beyond this share of their limit. */
  branchesPast(share: number): number[] {
    const isPast = (gauge: number): boolean => this.most[gauge] > share * this.leastLimit[gauge];
    const first = firstGaugeOf(this.#gauges, 'line-flow');
    return [...this.#network.branches.keys()].filter(
      (branch) => isPast(first + 2 * branch) || isPast(first + 2 * branch + 1),
    );
  }

  /** The states that are worst for some limit, and pass it. */
  violatingStates(): State[] {
    const states = new Set<State>();
    this.#worst.forEach((state, gauge) => {
      if (state && this.#excess[gauge] > 0) states.add(state);
    });
    return [...states];
  }
}
