// The neutrals, returns and earths of a bipole in a nonlinear program. They balance currents, since they have no voltage
// to speak of.
import { type Affine, minus, sum, times, valueAt, type Variable } from '../../numerics/affine.ts';
import { type Expression, less, product, scaled, valueOf } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import { dcIslandsOf, type Network } from '../network.ts';
import { midpointOf, type Port, type Returns } from '../returns.ts';

/** By node. Undefined on a dead bus, and on a neutral that stays at 0. */
type Voltages = readonly (Variable | undefined)[];

export function voltageOf({ node, far }: Port, v: Voltages): Affine {
  return far ? sum(times(far.own, v[node] ?? 0), times(far.weight, v[far.node] ?? 0)) : sum(v[node] ?? 0);
}

/** Adds what a port gives to the balances of its nodes: of power at a bus, and of current at a neutral. */
export function addInflow(
  program: NonlinearProgram,
  v: Voltages,
  balances: Expression[][],
  port: Port,
  power: Expression,
): void {
  const { node, far } = port;
  if (!far || !v[node]) return void balances[node].push(power);
  const across = voltageOf(port, v);
  const current = program.variable(-Infinity, Infinity, valueOf(program.start, power) / valueAt(program.start, across));
  program.equal(less(product(across, current), power));
  balances[node].push(scaled(far.own, product(v[node], current)));
  balances[far.node].push(scaled(far.weight, far.isNeutral ? [current] : product(v[far.node] ?? 0, current)));
}

/** Adds the returns and earths to the neutrals' balances, and gives the returns' currents. */
export function addReturnConductors(
  program: NonlinearProgram,
  network: Network,
  { neutrals, conductors }: Returns,
  v: Voltages,
  balances: Expression[][],
): (Variable | undefined)[] {
  for (const { node, earth } of neutrals) if (v[node]) balances[node].push([times(-earth, v[node])]);
  const currents = conductors.map(({ from, to, r }) => {
    if (!v[from] && !v[to]) return undefined;
    const current = program.variable();
    program.equal([minus(v[from] ?? 0, v[to] ?? 0), times(-r, current)]);
    balances[from].push([times(-1, current)]);
    balances[to].push([current]);
    return current;
  });
  for (const island of dcIslandsOf(network)) {
    const midpoint = midpointOf(network.stations.filter(({ node }) => v[node] && island.includes(node)));
    if (midpoint) program.equal([voltageOf(midpoint, v)]);
  }
  return currents;
}
