import type { Contingency, OutageRef } from '../../analysis/contingency/contingencies.ts';
import type { Security } from '../../case/case.ts';
import type { Economics, OperatingPoint, SetPoint, Violation } from '../../case/operating-point.ts';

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
  /** By default the case's own, and else `none`. */
  security?: Security;
  /** Outages that need not be withstood. */
  exempt?: readonly OutageRef[];
  /** With security: never choose a topology in which one outage cuts off more load than now. */
  sparesLoad?: boolean;
  /** Default any number. */
  maxOperations?: number;
  /** Default 4. */
  timeLimitS?: number;
  /** Relative; default 1e-4. */
  gap?: number;
  /** Topologies to try first, such as the last cycle's answer: `closed` of each line. */
  warmStarts?: readonly (readonly boolean[])[];
  /** With `static` or `n-1`: the last dispatch of this grid. It speeds the solve up, and is kept while it holds and is as good. */
  inForce?: InForce;
  /** Milliseconds on the clock that the time limit runs on; default `performance.now`. */
  now?: () => number;
}

/** An earlier result will do. */
export type InForce = Pick<Dispatch, 'setPoints' | 'heldBand' | keyof SecurityVerdict> &
  Partial<Pick<Dispatch, 'lines' | 'lossMw' | 'costPerH'>> & {
    /** With security: the search is also to start afresh, and so try again for whatever this one gave up. */
    isReviewDue?: boolean;
  };

/** What a dispatch under `n-1` withstands, by the droop power flow. */
export interface SecurityVerdict {
  /** Every outage that is not exempt is withstood. */
  secure: boolean;
  /** Those that are not, worst first. */
  insecureOutages: Contingency[];
  /** The outages that hold the dispatch back. */
  bindingOutages: OutageRef[];
  /** Those that it was not found possible to withstand along with the rest. Any other overload was not yet mended. */
  givenUpOutages?: OutageRef[];
  /** With the verified margin: the share of the band over which the other outages are withstood too. */
  secureBand?: number;
  /** What the dispatch costs, or with no costs loses, beyond the best one on its topology without security. */
  securityCostPerH?: number;
  securityCostMw?: number;
}

/** A dispatch that has passed the check against the unrelaxed equations. */
export interface Dispatch extends OperatingPoint, Partial<Economics>, Partial<SecurityVerdict> {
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
  lowerBoundPerH?: number;
  notes?: string[];
  solveMs: number;
}

export type SolveResult = Dispatch | NoDispatch;

export function hasDispatch(result: SolveResult): result is Dispatch {
  return result.status === 'optimal' || result.status === 'feasible';
}

/** The proven gap, as a share of the losses or of their value, and at most 1. Undefined where there is no bound. */
export function gapOf(dispatch: Dispatch): number | undefined {
  const { lossMw, lowerBoundMw, costPerH, lowerBoundPerH, lossPricePerMwh = 1, secure, status } = dispatch;
  // The bound leaves security out, so the distance to it is what security costs, and says nothing of the search.
  if (!hasBound(dispatch) || (secure !== undefined && status !== 'optimal')) return undefined;
  const gapMw =
    costPerH === undefined ? lossMw - lowerBoundMw : (costPerH - (lowerBoundPerH ?? -Infinity)) / lossPricePerMwh;
  return lossMw > 0 ? Math.min(Math.max(gapMw / lossMw, 0), 1) : 0;
}

/** The point that obeys the physics and breaks the limits least, for when no dispatch keeps them all. */
export interface EmergencyDispatch extends OperatingPoint, Partial<Economics> {
  setPoints: SetPoint[];
  violations: Violation[];
  /** The least change of load that would let a dispatch keep every limit. */
  reliefMw: number | undefined;
  /** Where, and in which direction. */
  reliefChanges?: LoadChange[];
  solveMs: number;
}

/** AC networks and unequal poles have none. */
export function hasBound({ acBuses, neutrals, lowerBoundMw, lowerBoundPerH }: Dispatch): boolean {
  return !acBuses && !(neutrals && lowerBoundMw === 0 && lowerBoundPerH === undefined);
}

export interface LoadChange {
  element: 'converter' | 'dc-injection';
  elementId: string;
  /** Negative sheds load. Positive adds load, or curtails generation that must run. */
  loadMw: number;
}
