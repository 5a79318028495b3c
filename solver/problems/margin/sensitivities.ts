import { currentIn } from '../../model/elements/line.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Band, CornerFlow } from './band.ts';

/** A saturated station counts for this little, which keeps the sensitivities defined when all are. */
const SATURATED_SHARE = 1e-6;
const STIFFEST_DROOP_PU = 1e-9;
/** At the clock. */
const LOADS_BETWEEN_LOOKS = 32;

export interface Response {
  /** What a line gains for each unit of load at each fluctuating station. */
  factorsOf(line: number): number[];
  /** By line: the most that the band could add to it, if nothing more saturated. Undefined if time runs out. */
  swings(deadline: Deadline): Float64Array | undefined;
}

/** How the lines answer to a band's loads: by the grid's conductances, earthed through each droop that is still free. */
export class Sensitivities {
  readonly #band: Pick<Band, 'network' | 'nodes'>;
  readonly #conductances: Float64Array;
  readonly #voltages: Float64Array;

  constructor(band: Pick<Band, 'network' | 'nodes'>) {
    const { nodes, branches, wiring } = band.network;
    const { matrix } = wiring;
    matrix.clear(nodes.map((_, node) => node));
    nodes.forEach((_, node) => matrix.addToEarth(node, SATURATED_SHARE));
    branches.forEach(({ closed, r }, branch) => closed && matrix.addBranch(branch, 1 / r));
    this.#band = band;
    this.#conductances = matrix.save();
    this.#voltages = new Float64Array(matrix.size);
  }

  /** Factorises the grid as it stands in one flow. */
  at({ droops }: CornerFlow): Response {
    const { network, nodes } = this.#band;
    const { matrix } = network.wiring;
    matrix.restore(this.#conductances);
    for (const { node, droop, isFree } of droops) {
      matrix.addToEarth(node, (isFree ? 1 : SATURATED_SHARE) / Math.max(droop, STIFFEST_DROOP_PU));
    }
    matrix.factorise();
    const solveInPlace = matrix.keepFactors();
    const { branches } = network;
    const voltages = this.#voltages;
    return {
      factorsOf(line) {
        const { from, to, r } = branches[line];
        voltages.fill(0);
        voltages[from] = -1 / r;
        voltages[to] = 1 / r;
        solveInPlace(voltages);
        return nodes.map(({ node }) => voltages[node]);
      },
      swings(deadline) {
        const swings = new Float64Array(branches.length);
        for (let at = 0; at < nodes.length; at++) {
          if (at % LOADS_BETWEEN_LOOKS === 0 && deadline.hasPassed) return undefined;
          voltages.fill(0);
          voltages[nodes[at].node] = nodes[at].reach;
          solveInPlace(voltages);
          for (let line = 0; line < branches.length; line++)
            swings[line] += Math.abs(currentIn(branches[line], voltages));
        }
        return swings;
      },
    };
  }
}
