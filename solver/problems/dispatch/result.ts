import type { Contingency, OutageRef } from '../../analysis/contingency/contingencies.ts';
import type { Diagnosis } from '../../analysis/diagnosis.ts';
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
  /** Contingencies that need not be secure. */
  exempt?: readonly OutageRef[];
  /** With security: never choose a topology in which one outage cuts off more load than now. */
  sparesLoad?: boolean;
  /** Default any number. */
  maxOperations?: number;
  /** The most switchable lines that may be open, unless more are open now. Default any number. */
  maxOpenLines?: number;
  /** Buses that have two paths between them keep two, so that no station is newly left on one line. */
  keepsMeshes?: boolean;
  /** Default 4. */
  timeLimitS?: number;
  /** Relative; default 1e-4. */
  gap?: number;
  /** Topologies to try first, such as the last cycle's answer: `closed` of each line. */
  warmStarts?: readonly (readonly boolean[])[];
  /** With `static` or `n-1`: the last dispatch of this grid. It speeds the solve up, and is retained while it is feasible and as good. */
  inForce?: InForce;
  /** Milliseconds on the clock that the time limit runs on; default `performance.now`. */
  now?: () => number;
}

/** An earlier result will do. */
export type InForce = Pick<Dispatch, 'setPoints' | 'heldBand' | keyof SecurityVerdict> &
  Partial<Pick<Dispatch, 'lines' | 'lossMw' | 'costPerH'>> & {
    /** With security: also run a cold start, which retries the contingencies that this one relaxed. */
    isReviewDue?: boolean;
  };

/** The N-1 security of a dispatch, by the droop power flow. */
export interface SecurityVerdict {
  /** No contingency that is not exempt has a violation. */
  secure: boolean;
  /** Those that have, worst first. */
  insecureOutages: Contingency[];
  /** The binding contingencies. */
  bindingOutages: OutageRef[];
  /** The relaxed contingencies, which could not be secured along with the rest. Any other violation is not yet corrected. */
  givenUpOutages?: OutageRef[];
  /** With the verified margin: the disturbance margin over which the other contingencies are secure too. */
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
  /** The load on de-energised buses and behind stopped converters, where there is any. `notes` name it. */
  cutOffMw?: number;
  /** What the answer leaves out of the case, or why it is empty, each in a sentence. */
  notes?: string[];
  /** With the verified margin: the disturbance margin, as a share of the fluctuation of loads and wind. */
  heldBand?: number;
  solveMs: number;
  setPoints: SetPoint[];
}

export interface NoDispatch {
  /** `infeasible` is proven; `not-found` is not. */
  status: 'infeasible' | 'not-found';
  /** With every `not-found`. */
  diagnosis?: Diagnosis;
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

/** The point that obeys the physics and violates the limits least, for when no dispatch is feasible. */
export interface EmergencyDispatch extends OperatingPoint, Partial<Economics> {
  setPoints: SetPoint[];
  violations: Violation[];
  /** The least change of load that would make a dispatch feasible. */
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
