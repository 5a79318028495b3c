import { currentIn } from '../../solver/model/elements/line.ts';
import { type Network, poleIslandsOf } from '../../solver/model/network.ts';

const MOST_ITERATIONS = 50;
const CONVERGED_PU = 1e-10;
/** Buses that are cut off from every measured one count as dead while no more than this enters any of them. */
const IDLE_PU = 1e-3;

/** The voltages that are not measured, from the current balance of their buses. NaN where nothing can be said. */
export function deriveVoltages(
  network: Network,
  measuredPu: readonly (number | null | undefined)[],
  inflowMw: readonly number[],
): number[] {
  const vPu = measuredPu.map((value) => value ?? NaN);
  if (!measuredPu.includes(undefined)) return vPu;

  for (const buses of poleIslandsOf(network)) {
    const unknown = buses.filter((bus) => measuredPu[bus] === undefined);
    const anchor = buses.find((bus) => measuredPu[bus] !== undefined);
    const isIdle = buses.every((bus) => Math.abs(inflowMw[bus]) <= IDLE_PU * network.grid.baseMva);
    const startPu = anchor === undefined ? (isIdle ? 0 : NaN) : vPu[anchor];
    for (const bus of unknown) vPu[bus] = startPu;
    if (unknown.length === 0 || !(startPu > 0) || balance(network, unknown, inflowMw, vPu)) continue;
    for (const bus of unknown) vPu[bus] = NaN;
  }
  return vPu;
}

/** Solves G·v = p / v for the unknown buses of one island by substitution, in `vPu`. False if it does not settle. */
function balance(network: Network, unknown: number[], inflowMw: readonly number[], vPu: number[]): boolean {
  const { baseMw, branches, wiring } = network;
  const { matrix } = wiring;
  const isUnknown = new Set(unknown);
  const touching = branches.filter(({ closed, from, to }) => closed && (isUnknown.has(from) || isUnknown.has(to)));
  matrix.clear(unknown);
  branches.forEach(({ closed, r }, branch) => closed && matrix.addBranch(branch, 1 / r));
  if (!matrix.factorise()) return false;

  for (let round = 0; round < MOST_ITERATIONS; round++) {
    const step = new Float64Array(wiring.size + wiring.neutralIds.size);
    for (const bus of unknown) step[bus] = inflowMw[bus] / baseMw / vPu[bus];
    for (const branch of touching) {
      const current = currentIn(branch, vPu);
      step[branch.from] -= current;
      step[branch.to] += current;
    }
    matrix.solveInPlace(step);
    for (const bus of unknown) vPu[bus] += step[bus];
    if (unknown.every((bus) => Math.abs(step[bus]) < CONVERGED_PU)) return true;
  }
  return false;
}
