import { currentIn } from '../../model/elements/line.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { CornerFlow, DisturbanceSet } from './disturbance-set.ts';
import { MARGIN_TUNING } from './tuning.ts';

const { saturatedShare, leastDroopPu, loadsPerClockCheck } = MARGIN_TUNING.sensitivities;

export interface Linearisation {
  /** What a line gains for each unit of load at each fluctuating station. */
  factorsOf(line: number): number[];
  /** By line: the most that the disturbances could add to it, if nothing more saturated. Undefined if time runs out. */
  swings(deadline: Deadline): Float64Array | undefined;
}

export type Linearise = (flow: CornerFlow) => Linearisation;

/** Power transfer distribution factors, from the grid's conductances, earthed through each droop that is still free. */
export function lineariserOf({ network, nodes }: Pick<DisturbanceSet, 'network' | 'nodes'>): Linearise {
  const { branches } = network;
  const { matrix } = network.wiring;
  matrix.clear(network.nodes.map((_, node) => node));
  network.nodes.forEach((_, node) => matrix.addToEarth(node, saturatedShare));
  branches.forEach(({ closed, r }, branch) => closed && matrix.addBranch(branch, 1 / r));
  const conductances = matrix.save();
  const voltages = new Float64Array(matrix.size);

  return ({ droops }) => {
    matrix.restore(conductances);
    for (const { node, droop, isFree } of droops) {
      matrix.addToEarth(node, (isFree ? 1 : saturatedShare) / Math.max(droop, leastDroopPu));
    }
    matrix.factorise();
    const solveInPlace = matrix.keepFactors();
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
          if (at % loadsPerClockCheck === 0 && deadline.hasPassed) return undefined;
          voltages.fill(0);
          voltages[nodes[at].node] = nodes[at].amplitude;
          solveInPlace(voltages);
          for (let line = 0; line < branches.length; line++)
            swings[line] += Math.abs(currentIn(branches[line], voltages));
        }
        return swings;
      },
    };
  };
}
