// The unrelaxed equations of the DC grid, in a nonlinear program.
import { type Affine, times } from '../../numerics/affine.ts';
import { type Expression, scaled } from '../../numerics/nonlinear/expression.ts';
import { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { DcVariables, Limit } from '../elements/limit.ts';
import { addVoltageDrop, powersInto } from '../elements/line.ts';
import { gridRowsOf } from '../grid-limits.ts';
import { dcIslandsOf, type Network } from '../network.ts';
import type { Port } from '../returns.ts';
import { addInflow, addReturnConductors } from './returns.ts';

/** One state of the DC grid. A program may hold several: before and after a breaker moves. */
export interface DcState extends DcVariables {
  limits: Limit[];
  /** By node: the row of its balance, if it is live. */
  balanceRows: (number | undefined)[];
}

/** How far beyond its limits a voltage may be taken where those give way, as a share of them. */
const VOLTAGE_REACH = 0.25;

/** `start` is 0 on the nodes that are dead. */
export function addVoltages(
  program: NonlinearProgram,
  { nodes, returns }: Network,
  start: ArrayLike<number>,
): DcState['v'] {
  const buses = nodes.map(({ vMin, vMax }, node) =>
    start[node] > 0 ? program.variable(vMin * (1 - VOLTAGE_REACH), vMax * (1 + VOLTAGE_REACH), start[node]) : undefined,
  );
  const neutrals = returns?.neutrals.map(({ earth }) => (earth < Infinity ? program.variable() : undefined));
  return [...buses, ...(neutrals ?? [])];
}

/** The nodal balance (10)-(11), with what else enters each node. */
export function addDcState(
  program: NonlinearProgram,
  network: Network,
  v: DcState['v'],
  inflows: readonly (Port & { power: Expression })[],
): DcState {
  const { nodes, branches, returns } = network;
  const balances = v.map((): Expression[] => []);
  nodes.forEach(({ injection, far }, node) => addInflow(program, v, balances, { node, far }, [injection]));
  for (const inflow of inflows) addInflow(program, v, balances, inflow, inflow.power);
  const returnCurrents = returns ? addReturnConductors(program, network, returns, v, balances) : [];
  // Parallel circuits share one drop, which saves the solver from equations that nearly repeat one another.
  const drops = new Map<string, Affine>();
  const currents = branches.map(({ from, to, r, closed }) => {
    const [vFrom, vTo] = [v[from], v[to]];
    if (!closed || !vFrom || !vTo) return undefined;
    const drop = drops.get(`${from} ${to}`) ?? addVoltageDrop(program, r, vFrom, vTo);
    drops.set(`${from} ${to}`, drop).set(`${to} ${from}`, times(-1, drop));
    const current = times(1 / r, drop);
    const [fromPower, toPower] = powersInto(vFrom, vTo, current);
    balances[from].push(scaled(-1, fromPower));
    balances[to].push(scaled(-1, toPower));
    return current;
  });
  const balanceRows = balances.map((parts, node) => v[node] && program.equal(parts.flat()));
  const variables = { v, currents, returnCurrents };
  return { ...variables, balanceRows, limits: gridRowsOf(network, variables).filter(({ most }) => most < Infinity) };
}

/** The estimate's voltages, with 0 on the islands that have no converter. */
export function liveStart(network: Network, v: readonly number[]): number[] {
  const fed = new Set(network.stations.map(({ node }) => node));
  const start = network.nodes.map(() => 0);
  for (const island of dcIslandsOf(network)) {
    if (island.some((node) => fed.has(node))) for (const node of island) start[node] = v[node] || 1;
  }
  return start;
}
