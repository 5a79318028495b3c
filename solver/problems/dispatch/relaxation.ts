import type { LineEnds, LineSwitch } from '../../model/elements/line.ts';
import type { Estimate } from '../../model/equations/estimate.ts';
import { type Affine, type Operand, total, type Variable } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Checked, OpfBranch, OpfProblem } from './problem.ts';

/** A convex relaxation of (19), with the objective of `objectiveMwOf`. */
export interface Relaxation {
  program: Program;
  /** The squared voltage of each bus. */
  w: Variable[];
  /** What each station puts into the DC grid. */
  pDc: Affine[];
  /** By line; absent where it is not switchable. */
  switches: (LineSwitch | undefined)[];
}

export interface ConicFormulation {
  relax(problem: OpfProblem): Relaxation;
  /** Looks for a physical point near `start`, on the problem's own topology, where the relaxation was inexact. */
  repair(problem: OpfProblem, start: Estimate, deadline: Deadline): Checked | undefined;
}

export function canCarry({ closed, switchable, dead }: OpfBranch): boolean {
  return !dead && (closed || switchable);
}

/**
 * For each line, a flow that no physical point exceeds, rated or not: its rating, what the voltage band can drive
 * through it, and all that the grid can supply, since direct current never runs in a circle.
 */
export function flowCeilings({ nodes, branches, stations }: OpfProblem): number[] {
  const supply =
    stations.reduce((sum, { netMax }) => sum + Math.max(netMax, 0), 0) +
    nodes.reduce((sum, { injection }) => sum + Math.max(injection, 0), 0);
  return branches.map(({ from, to, r, forward, backward, iMax }) => {
    const [top, bottom] = [Math.max(nodes[from].vMax, nodes[to].vMax), Math.min(nodes[from].vMin, nodes[to].vMin)];
    return Math.max(
      Math.min(Math.max(forward, backward), supply, top * iMax, (top * (top - bottom)) / r),
      LEAST_CEILING,
    );
  });
}

/** Keeps a line's variables from being fixed, which would read as an open line. */
const LEAST_CEILING = 1e-3;

/** (19l) */
export function addNodalBalance(
  program: Program,
  { nodes, branches, stations }: OpfProblem,
  pDc: readonly Affine[],
  ends: readonly (LineEnds | undefined)[],
): void {
  const entering = nodes.map(({ injection }): Operand[] => [injection]);
  const leaving = nodes.map((): Affine[] => []);
  stations.forEach(({ node }, station) => entering[node].push(pDc[station]));
  ends.forEach((end, line) => {
    if (!end) return;
    leaving[branches[line].from].push(end.fromPower);
    leaving[branches[line].to].push(end.toPower);
  });
  nodes.forEach((_, bus) => program.equal(total(entering[bus]), total(leaving[bus])));
}
