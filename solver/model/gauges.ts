import { excessUnit } from './elements/limit.ts';
import { currentIn } from './elements/line.ts';
import type { Branch, Network } from './network.ts';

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

export function emptyGauges({ nodes, branches, returns }: Network): Gauges {
  const firstOfBranches = 2 * nodes.length;
  const firstOfNeutrals = firstOfBranches + 2 * branches.length;
  const firstOfConductors = firstOfNeutrals + (returns?.neutrals.length ?? 0);
  const values = new Float64Array(firstOfConductors + (returns?.conductors.length ?? 0));
  return { values, limits: values.slice(), firstOfBranches, firstOfNeutrals, firstOfConductors };
}

export function readGauges({ nodes, branches, returns }: Network, v: Float64Array, { values, limits }: Gauges): void {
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

/** How far each gauge is past its limit, in that limit's `excessUnit`; −∞ where there is none, or nothing to gauge. */
export function excessOf({ values, limits, firstOfBranches }: Gauges, gauge: number): number {
  const limit = limits[gauge];
  if (limit === Infinity) return -Infinity;
  return (values[gauge] - limit) / excessUnit(gauge < firstOfBranches ? 'bus-voltage' : 'line-flow', limit);
}
