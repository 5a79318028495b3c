import type { OperatingPoint } from '../grid/operating-point.ts';
import { type Affine, type Operand, total, type Variable } from '../numerics/affine.ts';
import type { Program } from '../numerics/conic/program.ts';
import type { Deadline } from '../numerics/deadline.ts';
import type { Problem, ProblemLine } from './problem.ts';

/** A convex relaxation of (19), whose objective is the loss in MW. */
export interface Relaxation {
  program: Program;
  /** The squared voltage of each bus. */
  w: Variable[];
  /** What each station puts into the DC grid. */
  pDc: Affine[];
  /** By line; absent where it is not switchable. */
  switches: (LineSwitch | undefined)[];
}

/** How the search reads and decides one line. */
export interface LineSwitch {
  /** 0 when closed and 1 when open. */
  opened: Affine;
  /** The values at which each state fixes variables. */
  whenClosed: [Variable, number][];
  whenOpen: [Variable, number][];
  /** Zero in a solution that fits the closed state, and the open one. */
  misfits: Affine[];
  flow: Affine;
  /** The least that opening adds to the bound of the node that had these reduced costs. */
  openingCostMw(reducedCosts: Float64Array): number;
  /** For a closed line, positive where opening may pay, and the larger the likelier. */
  promise(x: Float64Array, reducedCosts: Float64Array): number;
}

export interface Method {
  relax(problem: Problem): Relaxation;
  /** Looks for a physical point near `start`, on the problem's own topology, where the relaxation was inexact. */
  repair(problem: Problem, start: Estimate, deadline: Deadline): OperatingPoint | undefined;
}

/** Voltages by bus and DC powers by station, as a relaxation has them. */
export interface Estimate {
  v: number[];
  pDc: number[];
}

/** What a line takes out of the buses at its two ends. */
export interface LineEnds {
  fromPower: Affine;
  toPower: Affine;
}

export function canCarry({ closed, switchable, dead }: ProblemLine): boolean {
  return !dead && (closed || switchable);
}

/**
 * For each line, a flow that no physical point exceeds, rated or not: its rating, what the voltage band can drive
 * through it, and all that the grid can supply, since direct current never runs in a circle.
 */
export function flowCeilings({ buses, lines, stations }: Problem): number[] {
  const supply =
    stations.reduce((sum, { netMax }) => sum + Math.max(netMax, 0), 0) +
    buses.reduce((sum, { injection }) => sum + Math.max(injection, 0), 0);
  return lines.map(({ from, to, r, forward, backward }) => {
    const [top, bottom] = [Math.max(buses[from].vMax, buses[to].vMax), Math.min(buses[from].vMin, buses[to].vMin)];
    return Math.max(Math.min(Math.max(forward, backward), supply, (top * (top - bottom)) / r), LEAST_CEILING);
  });
}

/** Keeps a line's variables from being fixed, which would read as an open line. */
const LEAST_CEILING = 1e-3;

/** (19l) */
export function addNodalBalance(
  program: Program,
  { buses, lines, stations }: Problem,
  pDc: readonly Affine[],
  ends: readonly (LineEnds | undefined)[],
): void {
  const entering = buses.map(({ injection }): Operand[] => [injection]);
  const leaving = buses.map((): Affine[] => []);
  stations.forEach(({ bus }, station) => entering[bus].push(pDc[station]));
  ends.forEach((end, line) => {
    if (!end) return;
    leaving[lines[line].from].push(end.fromPower);
    leaving[lines[line].to].push(end.toPower);
  });
  buses.forEach((_, bus) => program.equal(total(entering[bus]), total(leaving[bus])));
}
