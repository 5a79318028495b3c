import type { Violation } from '../../case/operating-point.ts';
import { describeAmount } from '../../case/units.ts';
import { describeViolation, worsened } from '../../model/limits.ts';
import {
  type Contingency,
  describeEffect,
  describeOutage,
  isWithstood,
  type OutageRef,
  rankContingencies,
} from './contingencies.ts';

/** What a change of topology makes worse. */
export type Risk =
  /** One outage would cut off load that it does not cut off now. */
  | { kind: 'single-fed'; outage: OutageRef; cutOffMw: number; beforeMw: number }
  /** A contingency with an N-1 violation afterwards, which is secure now or has less excess. */
  | { kind: 'worse-outage'; after: Contingency; wasWithstood: boolean }
  /** There was no time for the contingency analysis. */
  | { kind: 'outages-unchecked' }
  /** By the AC/DC power flow, at some step. */
  | { kind: 'ac-overload'; violation: Violation }
  /** That power flow found no steady state, or not in time. */
  | { kind: 'ac-unchecked' };

/** A contingency's excess must grow by this share of the limit to count as worse. */
const WORSE_SHARE = 0.01;
/** Loads are measured, so the same load reads a little differently from one time to the next. */
const MORE_LOAD_SHARE = 1e-3;

/** By contingency, with loss of load first. The loss of a line that is open now is compared with the intact grid. */
export function outageRisks(before: readonly Contingency[], after: readonly Contingency[]): Risk[] {
  const known = new Map(before.map((each) => [describeOutage(each.outage), each]));
  const [load, limits]: Risk[][] = [[], []];
  for (const contingency of rankContingencies(after)) {
    const { outage, cutOffMw, collapsedBusIds, violations } = contingency;
    const was = known.get(describeOutage(outage));
    const beforeMw = was?.cutOffMw ?? 0;
    const collapses = collapsedBusIds.length > (was?.collapsedBusIds.length ?? 0);
    if (cutOffMw > beforeMw * (1 + MORE_LOAD_SHARE)) load.push({ kind: 'single-fed', outage, cutOffMw, beforeMw });
    else if (
      collapses ||
      (!was?.collapsedBusIds.length && worsened(was?.violations ?? [], violations, WORSE_SHARE).length > 0)
    ) {
      limits.push({ kind: 'worse-outage', after: contingency, wasWithstood: !was || isWithstood(was) });
    }
  }
  return [...load, ...limits];
}

export function putsLoadAtRisk({ kind }: Risk): boolean {
  return kind === 'single-fed';
}

/** What rules an option out under `n-1`. Unchecked contingencies may hide any violation. */
export function lowersSecurity(risk: Risk): boolean {
  return risk.kind === 'worse-outage' ? risk.wasWithstood : putsLoadAtRisk(risk) || risk.kind === 'outages-unchecked';
}

/** A sentence for the operator. */
export function describeRisk(risk: Risk): string {
  switch (risk.kind) {
    case 'single-fed': {
      const now = risk.beforeMw > 0 ? describeAmount(risk.beforeMw, 'MW') : 'none';
      return `Afterwards, ${describeOutage(risk.outage)} would cut off ${describeAmount(risk.cutOffMw, 'MW')} of load, against ${now} now.`;
    }
    case 'worse-outage': {
      const how = risk.wasWithstood ? 'would no longer be N-1 secure' : 'would be worse';
      return `Afterwards, ${describeOutage(risk.after.outage)} ${how}: ${describeEffect(risk.after)}.`;
    }
    case 'outages-unchecked':
      return 'There was no time to work out what an outage would do afterwards.';
    case 'ac-overload':
      return `On the AC side, ${describeViolation(risk.violation)}.`;
    case 'ac-unchecked':
      return 'The AC/DC power flow found no steady state for it in time, so its effect on the AC side is not known.';
  }
}
