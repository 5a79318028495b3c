import { dcIslandsOf, type Network } from './network.ts';
import { addReturns, floatingNodes, type Port, voltageAcross } from './returns.ts';

/** A return's voltage drop is a small share of a pole's voltage, and each round gains that share. */
const MOST_ROUNDS = 60;
const CONVERGED_PU = 1e-14;

/** The voltages of the buses, and after them those of the neutrals that follow from these ports' powers. */
export function withNeutrals(
  network: Network,
  busPu: ArrayLike<number>,
  ports: readonly Port[],
  powers: readonly number[],
): ArrayLike<number> {
  const { returns, wiring } = network;
  if (!returns) return busPu;
  const v = new Float64Array(wiring.size + returns.neutrals.length).map((_, node) =>
    node < wiring.size ? busPu[node] : 0,
  );
  const circuits = circuitsOf(network, ports, v);
  const { matrix } = wiring;
  matrix.clear(floatingNodes(returns));
  addReturns(matrix, returns);
  matrix.factorise();
  for (let round = 0, moved = Infinity; round < MOST_ROUNDS && moved > CONVERGED_PU; round++) {
    const next = new Float64Array(v.length);
    for (const circuit of circuits) {
      const currents = circuit.map(({ at, weight }) => (weight * powers[at]) / voltageAcross(ports[at], v));
      summingToZero(currents).forEach((current, member) => (next[circuit[member].neutral] += current));
    }
    matrix.solveInPlace(next);
    moved = Math.max(...returns.neutrals.map(({ node }) => Math.abs(next[node] - v[node])));
    v.set(next.subarray(wiring.size), wiring.size);
  }
  return v;
}

/** The live ports between a pole and a neutral, grouped by the pole conductors that can join them. */
function circuitsOf(
  network: Network,
  ports: readonly Port[],
  v: Float64Array,
): { at: number; neutral: number; weight: number }[][] {
  const allClosed = network.branches.map(() => true);
  return dcIslandsOf(network, allClosed).map((island) => {
    const members = new Set(island);
    return ports.flatMap(({ node, far }, at) =>
      far?.isNeutral && v[node] > 0 && members.has(node) ? [{ at, neutral: far.node, weight: far.weight }] : [],
    );
  });
}

/**
 * Kirchhoff's current law: a pole gives back to the neutrals all that it takes from them. Whatever is left over is error,
 * which a high earthing resistance would turn into a large voltage, so the currents share it by their size.
 */
function summingToZero(currents: readonly number[]): number[] {
  const leftOver = currents.reduce((sum, current) => sum + current, 0);
  const size = currents.reduce((sum, current) => sum + Math.abs(current), 0);
  return currents.map((current) => (size === 0 ? 0 : current - (leftOver * Math.abs(current)) / size));
}
