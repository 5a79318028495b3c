import type { Remedy } from '../../solver/advice/remedy.ts';
import {
  type Contingency,
  isSameOutage,
  type OutageRef,
  rankContingencies,
} from '../../solver/analysis/contingency/contingencies.ts';
import type { Risk } from '../../solver/analysis/contingency/risks.ts';
import type { Violation } from '../../solver/case/operating-point.ts';
import { nameOperations } from '../../solver/case/topology.ts';
import { amountIn, type Units } from '../../solver/case/units.ts';
import { listSome, named, nameSome } from '../../solver/case/wording.ts';
import { severityOf } from '../../solver/model/limits.ts';
import type { Exposure } from './records.ts';

/** A contingency that the operator has exempted from N-1 security. */
export interface Exemption {
  outage: OutageRef;
  note: string;
  operator: string;
}

/** What a contingency analysis found, apart from which outages are insecure. */
export interface SecurityAssessment {
  /** Of those that are not exempt, with its worst violation alone. */
  worst?: Contingency;
  /** The plant held no set-points of this console's, so the droop lines through the measured point stood in. */
  asMeasured?: boolean;
  /** What the last dispatch paid for security. */
  cost?: SecurityCost;
  /** Where security is not asked for and the grid lacks it. Older journals have none. */
  estimate?: SecurityEstimate;
}

/** Money with costs, and else loss. */
export type SecurityCost = { perH: number } | { mw: number };

/** Of the dispatch that `n-1` would give on the present topology. Empty where none was found. */
export interface SecurityEstimate {
  cost?: SecurityCost;
  /** The contingencies that would still have a violation. */
  insecureCount?: number;
}

export interface SecurityState {
  /** Absent while it is not known, and `unknown` then says why. */
  screening?: SecurityAssessment;
  unknown?: string;
  /** As last known. One that is secure again stays listed until that has lasted. */
  insecure: OutageRef[];
  remedies: Remedy[];
}

/** A secure optimum sits on its short-term limits, and is seen through meters: this share beyond one is still on it. */
const MEASURED_EXCESS = 0.002;

const isBeyondMeterError = (violation: Violation): boolean => severityOf(violation) > MEASURED_EXCESS;

export function isInsecure({ collapsedBusIds, violations }: Contingency): boolean {
  return collapsedBusIds.length > 0 || violations.some(isBeyondMeterError);
}

/** The one ranking, for a measured state. An excess that does not make a contingency insecure must not make it the worst. */
export function rankMeasured(contingencies: readonly Contingency[]): Contingency[] {
  return rankContingencies(
    contingencies.map((each) => ({ ...each, violations: each.violations.filter(isBeyondMeterError) })),
  );
}

export function includesOutage(outages: readonly OutageRef[], outage: OutageRef): boolean {
  return outages.some((each) => isSameOutage(each, outage));
}

/** Its entry in a list of remedies, exemptions or contingencies. */
export function entryFor<Entry extends { outage: OutageRef }>(
  entries: readonly Entry[] | undefined,
  outage: OutageRef,
): Entry | undefined {
  return entries?.find((each) => isSameOutage(each.outage, outage));
}

export function withoutEntryFor<Entry extends { outage: OutageRef }>(
  entries: readonly Entry[] | undefined,
  outage: OutageRef,
): Entry[] {
  return (entries ?? []).filter((each) => !isSameOutage(each.outage, outage));
}

export function exposuresOf({ risks = [] }: { risks?: Risk[] }): Exposure[] {
  return risks.flatMap((risk): Exposure[] => {
    if (risk.kind === 'single-fed') return [{ outage: risk.outage, cutOffMw: risk.cutOffMw }];
    if (risk.kind !== 'radial') return [];
    const { outage, islandedBusIds, lostInfeedMw } = risk;
    return [{ outage, cutOffMw: 0, islandedBusIds, lostInfeedMw }];
  });
}

export function exposedMw({ cutOffMw, lostInfeedMw = 0 }: Exposure): number {
  return cutOffMw + lostInfeedMw;
}

export function nameOutages(outages: readonly OutageRef[]): string {
  return nameSome(outages.map(({ kind, id }) => named(kind, id)));
}

/** Such as "contingency A1-C2", or "contingencies A1-C2, C2-D1". */
export function describeContingencies(outages: readonly OutageRef[]): string {
  return `${outages.length > 1 ? 'contingencies' : 'contingency'} ${nameOutages(outages)}`;
}

export function describeExposures(exposures: readonly Exposure[], units: Units): string {
  return nameSome(
    exposures.map((exposure) => {
      const { outage, islandedBusIds } = exposure;
      const amount = amountIn(units, exposedMw(exposure), 'MW', islandedBusIds ? 0 : 1);
      return islandedBusIds
        ? `${listSome(
            islandedBusIds.map((id) => named('bus', id)),
            2,
          )} on ${named(outage.kind, outage.id)} alone (${amount} of infeed at risk)`
        : `${amount} on ${named(outage.kind, outage.id)} alone`;
    }),
  );
}

/** What is to be done, a clause for each element. A converter's power counts into the DC grid. */
export function remedySteps({ operations, moves, shedding }: Remedy, units: Units): string[] {
  const amount = (mw: number): string => amountIn(units, Math.abs(mw), 'MW', 0);
  const isShed = (id: string): boolean => shedding.some(({ elementId }) => elementId === id);
  return [
    ...shedding.map(({ elementId, loadMw }) =>
      loadMw < 0
        ? `shed ${amount(loadMw)} of load at ${elementId}`
        : `curtail ${amount(loadMw)} of infeed at ${elementId}`,
    ),
    ...(operations.length > 0 ? [nameOperations(operations)] : []),
    ...moves
      .filter(({ converterId }) => !isShed(converterId))
      .map(
        ({ converterId, pDcMw }) =>
          `${pDcMw > 0 ? 'raise' : 'lower'} ${named('converter', converterId)} by ${amount(pDcMw)}`,
      ),
  ];
}
