import { isSameOutage, type OutageRef } from '../analysis/contingency/contingencies.ts';
import {
  lowersSecurity,
  outageOf,
  outageRisks,
  putsLoadAtRisk,
  radialRisks,
  type Risk,
} from '../analysis/contingency/risks.ts';
import type { Violation } from '../case/operating-point.ts';
import { openCount, type Operation } from '../case/topology.ts';
import { isSameLimit, worsened } from '../model/limits.ts';
import { TRANSITION_TUNING } from '../problems/transition/tuning.ts';
import type { Candidates, CandidateTopology } from './candidates.ts';
import { ruleViolation } from './rules.ts';

/** With the thresholds at zero, a saving must still stand clear of the solver's accuracy. */
const LEAST_SAVING_SHARE = 1e-4;
/** The disturbance margin is found by search, and is no more exact than this. */
const MARGIN_TOLERANCE = 0.05;

/** The violations of the first candidate that the second does not have. */
export function clearedViolations(from: CandidateTopology, to: CandidateTopology): Violation[] {
  return from.violations.filter((violation) => !to.violations.some((other) => isSameLimit(violation, other)));
}

export function worsens(from: CandidateTopology, to: CandidateTopology): boolean {
  return worsened(from.violations, to.violations, TRANSITION_TUNING.driftShare).length > 0;
}

export function thresholdMw({ options, present }: Candidates): number {
  return Math.max(options.minSavingMw, Math.max(options.minSavingShare, LEAST_SAVING_SHARE) * present.flow.lossMw);
}

export function isWorthwhile(candidates: Candidates, operations: readonly Operation[]): boolean {
  return operations.length > 0 && worthwhileSubset(candidates, operations).length === operations.length;
}

/**
 * Drops the operation that adds least until every one that is left is worthwhile: leaving it out would cost a
 * threshold, and together they save a threshold each. Often none is left.
 */
export function worthwhileSubset(candidates: Candidates, operations: readonly Operation[]): readonly Operation[] {
  const whole = admissible(candidates, operations);
  const totalMw = whole ? gainMw(candidates, candidates.present, whole) : 0;
  if (!whole || totalMw <= 0 || totalMw < thresholdMw(candidates)) return [];
  const gainsMw = operations.map((_, index) => {
    const without = admissible(candidates, operations.toSpliced(index, 1));
    return without ? gainMw(candidates, without, whole) : Infinity;
  });
  const leastMw = Math.min(...gainsMw);
  if (Math.min(leastMw, totalMw / operations.length) >= thresholdMw(candidates)) return operations;
  return worthwhileSubset(candidates, operations.toSpliced(gainsMw.indexOf(leastMw), 1));
}

/** Clearing a violation, or securing one more contingency, outweighs any saving. */
function gainMw(candidates: Candidates, from: CandidateTopology, to: CandidateTopology): number {
  if (
    clearedViolations(from, to).length > 0 ||
    securedContingencies(from, to).length > securedContingencies(to, from).length
  )
    return Infinity;
  return from.optimum && to.optimum ? candidates.benefitMw(from, to) : 0;
}

/** With security: the contingencies that are secure only in the second. */
export function securedContingencies(from: CandidateTopology, to: CandidateTopology): OutageRef[] {
  return to.optimum ? from.insecure.filter((outage) => !to.insecure.some((other) => isSameOutage(outage, other))) : [];
}

/** What a candidate makes worse, outage by outage: load at risk, then lost redundancy, then N-1 violations. */
export function risksOf(candidates: Candidates, after: CandidateTopology): Risk[] {
  const [was, becomes] = [candidates.present, after].map((candidate) => candidates.contingenciesOf(candidate));
  if (!was || !becomes) return [{ kind: 'outages-unchecked' }];
  const risks = outageRisks(was, becomes);
  const singleFed = risks.filter(putsLoadAtRisk).map(outageOf);
  const radial = radialRisks(candidates.grid, was, becomes).filter((risk) => !singleFed.includes(outageOf(risk)));
  return risks.toSpliced(singleFed.length, 0, ...radial);
}

/**
 * Where the operations lead, unless they violate a switching rule, worsen a violation, leave too many lines open, or
 * reduce the disturbance margin or security.
 */
function admissible(candidates: Candidates, operations: readonly Operation[]): CandidateTopology | undefined {
  const { grid, present } = candidates;
  if (operations.length === 0) return present;
  const after = ruleViolation(grid, operations) ? undefined : candidates.after(operations);
  if (!after || worsens(present, after)) return undefined;
  if (clearedViolations(present, after).length > 0) return after;
  if (openCount(after.grid) > Math.max(candidates.options.maxOpenLines ?? Infinity, openCount(grid))) return undefined;
  const keepsMargin =
    after.disturbanceMargin >= present.disturbanceMargin - MARGIN_TOLERANCE ||
    securedContingencies(present, after).length > 0;
  return keepsMargin && (candidates.options.security !== 'n-1' || !risksOf(candidates, after).some(lowersSecurity))
    ? after
    : undefined;
}
