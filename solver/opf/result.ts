import type { Economics, OperatingPoint, SetPoint, Violation } from '../grid/operating-point.ts';

export const MARGINS = ['none', 'paper', 'verified'] as const;
export type Margin = (typeof MARGINS)[number];

export const FORMULATIONS = ['branch-flow', 'paper'] as const;
export type Formulation = (typeof FORMULATIONS)[number];

export interface SolveOptions {
  /** Keep the case's topology. */
  static?: boolean;
  /** Default `verified`. */
  margin?: Margin;
  /** Default `branch-flow`. */
  formulation?: Formulation;
  /** Default any number. */
  maxOperations?: number;
  /** Default 4. */
  timeLimitS?: number;
  /** Relative; default 1e-4. */
  gap?: number;
  /** Topologies to try first, such as the last cycle's answer: `closed` of each line. */
  warmStarts?: readonly (readonly boolean[])[];
  /** Milliseconds on the clock that the time limit runs on; default `performance.now`. */
  now?: () => number;
}

/** A dispatch that has passed the check against the unrelaxed equations. */
export interface Dispatch extends OperatingPoint, Partial<Economics> {
  status: 'optimal' | 'feasible';
  /** Below the least loss. Where the least cost is sought instead it is 0, and `lowerBoundPerH` is the bound. */
  lowerBoundMw: number;
  lowerBoundPerH?: number;
  /** With costs: what a MWh of loss is worth. Gaps and thresholds are measured against the value of the losses. */
  lossPricePerMwh?: number;
  /** What the answer leaves out of the case, or why it is empty, each in a sentence. */
  notes?: string[];
  /** With the verified margin: the share of the band of loads and wind that it holds. */
  heldBand?: number;
  solveMs: number;
  setPoints: SetPoint[];
}

export interface NoDispatch {
  /** `infeasible` is proven; `not-found` is not. */
  status: 'infeasible' | 'not-found';
  lowerBoundMw?: number;
  solveMs: number;
}

export type SolveResult = Dispatch | NoDispatch;

export function hasDispatch(result: SolveResult): result is Dispatch {
  return result.status === 'optimal' || result.status === 'feasible';
}

/** The point that obeys the physics and breaks the limits least, for when no dispatch keeps them all. */
export interface EmergencyDispatch extends OperatingPoint, Partial<Economics> {
  setPoints: SetPoint[];
  violations: Violation[];
  /** The least change of load that would let a dispatch keep every limit. */
  reliefMw: number | undefined;
  solveMs: number;
}
