import type { Violation } from '../grid/operating-point.ts';
import type { Operation } from '../grid/topology.ts';
import { isSameLimit, worsened } from '../limits.ts';
import { type OutageRef, isSameOutage } from '../security/contingencies.ts';
import { lowersSecurity, outageRisks, type Risk } from '../security/risks.ts';
import type { Prospect, Prospects } from './prospects.ts';
import { brokenRule } from './rules.ts';
import { DRIFT_SHARE } from './transition.ts';

/** With the thresholds at zero, a saving must still stand clear of the solver's accuracy. */
const LEAST_SAVING_SHARE = 1e-4;
/** The held share of the load band is found by search, and is no more exact than this. */
const BAND_TOLERANCE = 0.05;

/** The limits that one prospect breaks and the other keeps. */
export function relieved(from: Prospect, to: Prospect): Violation[] {
  return from.violations.filter((violation) => !to.violations.some((other) => isSameLimit(violation, other)));
}

export function worsens(from: Prospect, to: Prospect): boolean {
  return worsened(from.violations, to.violations, DRIFT_SHARE).length > 0;
}

export function thresholdMw({ options, present }: Prospects): number {
  return Math.max(options.minSavingMw, Math.max(options.minSavingShare, LEAST_SAVING_SHARE) * present.flow.lossMw);
}

export function isWorthwhile(prospects: Prospects, operations: readonly Operation[]): boolean {
  return operations.length > 0 && earningPart(prospects, operations).length === operations.length;
}

/**
 * Drops the operation that adds least until every one that is left earns its place: leaving it out would cost a
 * threshold, and together they save a threshold each. Often none is left.
 */
export function earningPart(prospects: Prospects, operations: readonly Operation[]): readonly Operation[] {
  const whole = admissible(prospects, operations);
  const totalMw = whole ? gainMw(prospects, prospects.present, whole) : 0;
  if (!whole || totalMw <= 0 || totalMw < thresholdMw(prospects)) return [];
  const gainsMw = operations.map((_, index) => {
    const without = admissible(prospects, operations.toSpliced(index, 1));
    return without ? gainMw(prospects, without, whole) : Infinity;
  });
  const leastMw = Math.min(...gainsMw);
  if (Math.min(leastMw, totalMw / operations.length) >= thresholdMw(prospects)) return operations;
  return earningPart(prospects, operations.toSpliced(gainsMw.indexOf(leastMw), 1));
}

/** Relieving a limit, or withstanding one more outage, outweighs any saving. */
function gainMw(prospects: Prospects, from: Prospect, to: Prospect): number {
  if (relieved(from, to).length > 0 || secured(from, to).length > secured(to, from).length) return Infinity;
  return from.isOptimised && to.isOptimised ? prospects.benefitMw(from, to) : 0;
}

/** With security: the outages that only the second withstands. */
export function secured(from: Prospect, to: Prospect): OutageRef[] {
  return to.isOptimised
    ? from.insecure.filter((outage) => !to.insecure.some((other) => isSameOutage(outage, other)))
    : [];
}

/** What a prospect makes worse, outage by outage. */
export function risksOf(prospects: Prospects, after: Prospect): Risk[] {
  const [was, becomes] = [prospects.present, after].map((prospect) => prospects.contingenciesOf(prospect));
  return was && becomes ? outageRisks(was, becomes) : [{ kind: 'outages-unchecked' }];
}

/**
 * Where the operations lead, unless they break a rule, worsen a limit, or pay for their saving out of the margin or
 * out of security.
 */
function admissible(prospects: Prospects, operations: readonly Operation[]): Prospect | undefined {
  const { grid, present } = prospects;
  if (operations.length === 0) return present;
  const after = brokenRule(grid, operations) ? undefined : prospects.after(operations);
  if (!after || worsens(present, after)) return undefined;
  if (relieved(present, after).length > 0) return after;
  const keepsMargin = after.heldBand >= present.heldBand - BAND_TOLERANCE || secured(present, after).length > 0;
  return keepsMargin && (prospects.options.security !== 'n-1' || !risksOf(prospects, after).some(lowersSecurity))
    ? after
    : undefined;
}
