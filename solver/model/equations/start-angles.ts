import { emptyGraph, join } from '../../numerics/ldl-pattern.ts';
import { Ldl } from '../../numerics/ldl.ts';
import type { AcNetwork, AcNetworkBranch } from '../ac-network.ts';

const TURN = 2 * Math.PI;
/** A bus coupler counts as a very short line. */
const LEAST_IMPEDANCE_PU = 1e-6;

/**
 * The angles of the linear (DC) power flow that the phase shifts and the `fixed` angles drive, by node. The injections are
 * left to the solver's first Newton step, which is that same flow.
 */
export function linearFlowAngles({ nodes, branches }: AcNetwork, fixed: ReadonlyMap<number, number>): Float64Array {
  const closed = branches.filter((branch) => branch.closed && branch.from !== branch.to);
  const angles = anglesAlongTree(nodes.length, closed, fixed);
  const live = closed.filter(({ from }) => !Number.isNaN(angles[from]));
  // Shifts that cancel around every loop, as those of vector groups do, drive nothing.
  if (live.every((branch) => Math.abs(seriesAngle(branch, angles)) < Number.EPSILON * 100)) return angles;

  const graph = emptyGraph(nodes.length);
  for (const { from, to } of live) join(graph, from, to);
  const ldl = new Ldl(graph);
  const correction = new Float64Array(nodes.length);
  for (const branch of live) {
    const { from, to, r, x } = branch;
    const admittance = 1 / Math.max(Math.hypot(r, x), LEAST_IMPEDANCE_PU);
    ldl.values[ldl.slotOf(from, from)] += admittance;
    ldl.values[ldl.slotOf(to, to)] += admittance;
    ldl.values[ldl.slotOf(from, to)] -= admittance;
    correction[from] -= admittance * seriesAngle(branch, angles);
    correction[to] += admittance * seriesAngle(branch, angles);
  }
  for (const node of fixed.keys()) ldl.values[ldl.slotOf(node, node)] = Infinity;
  ldl.factorise();
  ldl.solveInPlace(correction);
  return angles.map((angle, node) => angle + correction[node]);
}

/** Across the series impedance, within half a turn: shifts of 330° and −30° are the same. */
export function seriesAngle({ from, to, shift }: AcNetworkBranch, angles: ArrayLike<number>): number {
  return withinHalfTurn(angles[from] - angles[to] - shift);
}

export function withinHalfTurn(angle: number): number {
  return angle - TURN * Math.round(angle / TURN);
}

/** With no flow on a spanning tree from the fixed nodes. NaN where that does not reach. */
function anglesAlongTree(
  size: number,
  branches: readonly AcNetworkBranch[],
  fixed: ReadonlyMap<number, number>,
): Float64Array {
  const neighbours = Array.from({ length: size }, (): { node: number; lead: number }[] => []);
  for (const { from, to, shift, angleMin, angleMax } of branches) {
    // Of the equivalent shifts, the one that the branch's angle limits allow.
    const turns = Math.round((Math.min(Math.max(shift, angleMin), angleMax) - shift) / TURN);
    neighbours[from].push({ node: to, lead: -shift - TURN * turns });
    neighbours[to].push({ node: from, lead: shift + TURN * turns });
  }
  const angles = new Float64Array(size).fill(NaN);
  for (const [node, angle] of fixed) angles[node] = angle;
  const reached = [...fixed.keys()];
  for (const near of reached) {
    for (const { node, lead } of neighbours[near]) {
      if (!Number.isNaN(angles[node])) continue;
      angles[node] = angles[near] + lead;
      reached.push(node);
    }
  }
  return angles;
}
