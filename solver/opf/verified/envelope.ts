import { TOLERANCE_PU, toleranceOf } from '../../elements/limit.ts';
import { currentIn } from '../../elements/line.ts';
import type { Branch, Network } from '../../network/network.ts';

/**
 * Every limit of the DC grid as "at most", per unit. Each node has two gauges: its voltage and that negated, or −∞ if it is
 * dead. Each branch has the power into its two ends. Then come a bipole's neutral voltages and return currents.
 */
export interface Gauges {
  values: Float64Array;
  limits: Float64Array;
  firstOfBranches: number;
  firstOfNeutrals: number;
  firstOfConductors: number;
}

export function gaugesOf(network: Network, v: ArrayLike<number>): Gauges {
  const gauges = emptyGauges(network);
  readGauges(network, Float64Array.from(v), gauges);
  return gauges;
}

/** (11), at the branch's `from`. */
export function powerInto(branch: Branch, v: Float64Array): number {
  return v[branch.from] * currentIn(branch, v);
}

/** The worst that many states of one network do to each gauge. It spares a report on every one of them. */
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
  get isBroken(): boolean {
    const { firstOfBranches, firstOfNeutrals, firstOfConductors } = this.#gauges;
    const ofFlow = toleranceOf(this.#network);
    return this.#excess.some((excess, gauge) => {
      const isVoltage = gauge < firstOfBranches || (gauge >= firstOfNeutrals && gauge < firstOfConductors);
      return excess > (isVoltage ? TOLERANCE_PU : ofFlow);
    });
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
    const first = this.#gauges.firstOfBranches;
    return [...this.#network.branches.keys()].filter(
      (branch) => isPast(first + 2 * branch) || isPast(first + 2 * branch + 1),
    );
  }

  /** The states that are worst for some limit, and pass it. */
  offenders(): State[] {
    const states = new Set<State>();
    this.#worst.forEach((state, gauge) => {
      if (state && this.#excess[gauge] > 0) states.add(state);
    });
    return [...states];
  }
}

function emptyGauges({ nodes, branches, returns }: Network): Gauges {
  const firstOfBranches = 2 * nodes.length;
  const firstOfNeutrals = firstOfBranches + 2 * branches.length;
  const firstOfConductors = firstOfNeutrals + (returns?.neutrals.length ?? 0);
  const values = new Float64Array(firstOfConductors + (returns?.conductors.length ?? 0));
  return { values, limits: values.slice(), firstOfBranches, firstOfNeutrals, firstOfConductors };
}

function readGauges({ nodes, branches, returns }: Network, v: Float64Array, { values, limits }: Gauges): void {
  let gauge = 0;
  for (let node = 0; node < nodes.length; node++) {
    values[gauge] = v[node] > 0 ? v[node] : -Infinity;
    limits[gauge++] = nodes[node].vMax;
    values[gauge] = v[node] > 0 ? -v[node] : -Infinity;
    limits[gauge++] = -nodes[node].vMin;
  }
  for (const branch of branches) {
    const { from, to } = branch;
    const current = branch.closed ? currentIn(branch, v) : 0;
    const byCurrent = branch.iMax < Infinity ? branch.iMax * (Math.max(v[from], v[to]) || 1) : Infinity;
    values[gauge] = v[from] * current;
    limits[gauge++] = byCurrent < branch.forward ? byCurrent : branch.forward;
    values[gauge] = -v[to] * current;
    limits[gauge++] = byCurrent < branch.backward ? byCurrent : branch.backward;
  }
  if (!returns) return;
  for (const { node, vMax } of returns.neutrals) {
    values[gauge] = Math.abs(v[node]);
    limits[gauge++] = vMax;
  }
  for (const conductor of returns.conductors) {
    values[gauge] = Math.abs(currentIn(conductor, v));
    limits[gauge++] = conductor.iMax;
  }
}
