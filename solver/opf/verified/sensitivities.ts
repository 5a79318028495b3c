import { currentIn } from '../../elements/line.ts';
import type { Band, CornerFlow } from './band.ts';

/** A saturated station counts for this little, which keeps the sensitivities defined when all are. */
const SATURATED_SHARE = 1e-6;
const STIFFEST_DROOP_PU = 1e-9;

/** How the lines answer to a band's loads: by the grid's conductances, earthed through each droop that is still free. */
export class Sensitivities {
  readonly #band: Pick<Band, 'network' | 'nodes'>;
  readonly #conductances: Float64Array;
  readonly #response: Float64Array;
  readonly #solvers = new Map<CornerFlow, (vector: Float64Array) => void>();

  constructor(band: Pick<Band, 'network' | 'nodes'>) {
    const { nodes, branches, wiring } = band.network;
    const { matrix } = wiring;
    matrix.clear(nodes.map((_, node) => node));
    nodes.forEach((_, node) => matrix.addToEarth(node, SATURATED_SHARE));
    branches.forEach(({ closed, r }, branch) => closed && matrix.addBranch(branch, 1 / r));
    this.#band = band;
    this.#conductances = matrix.save();
    this.#response = new Float64Array(matrix.size);
  }

  /** What a line gains for each unit of load at each fluctuating station. */
  factorsAt(flow: CornerFlow, line: number): number[] {
    const { from, to, r } = this.#band.network.branches[line];
    const response = this.#response.fill(0);
    response[from] = -1 / r;
    response[to] = 1 / r;
    this.#solverAt(flow)(response);
    return this.#band.nodes.map(({ node }) => response[node]);
  }

  /** By line: the most that the band could add to it, if nothing more saturated. */
  swingsAt(flow: CornerFlow): Float64Array {
    const { branches } = this.#band.network;
    const swings = new Float64Array(branches.length);
    const solveInPlace = this.#solverAt(flow);
    for (const { node, reach } of this.#band.nodes) {
      const response = this.#response.fill(0);
      response[node] = reach;
      solveInPlace(response);
      for (let line = 0; line < branches.length; line++) swings[line] += Math.abs(currentIn(branches[line], response));
    }
    return swings;
  }

  #solverAt(flow: CornerFlow): (vector: Float64Array) => void {
    const known = this.#solvers.get(flow);
    if (known) return known;
    const { matrix } = this.#band.network.wiring;
    matrix.restore(this.#conductances);
    for (const { node, droop, isFree } of flow.droops) {
      matrix.addToEarth(node, (isFree ? 1 : SATURATED_SHARE) / Math.max(droop, STIFFEST_DROOP_PU));
    }
    matrix.factorise();
    const solver = matrix.keepFactors();
    this.#solvers.set(flow, solver);
    return solver;
  }
}
