import type { ProposalOption, StepSummary } from '../../electron/protocol/records.ts';
import { describeExposures, exposuresOf, nameOutages } from '../../electron/protocol/security.ts';
import { type ConsoleState, lowersRequiredSecurity } from '../../electron/protocol/state.ts';
import type { StudyResult } from '../../solver/advice/switch-option.ts';
import { describeRisk, type Risk } from '../../solver/analysis/contingency/risks.ts';
import { counted } from '../../solver/case/wording.ts';
import type { Extremes } from '../../solver/model/limits.ts';
import { effectText } from '../contingencies/security-summary.ts';
import { mw, percent, shownUnits } from '../format.ts';

/** Smaller changes of loading than this are not worth the operator's attention. */
const NOTABLE_SHARE = 0.02;
const NOTABLE_MW = 0.5;

const loadingOf = (state?: Extremes): number =>
  (state?.highestLoading?.share ?? 0) + (state?.highestLoading?.uncertainty ?? 0);

/** What an option makes worse, contingency by contingency and at intermediate set-points, in a sentence each. */
export function risksOf({ before, after, steps, risks: named }: ProposalOption): string[] {
  if (!after) return [];
  const wasCompared = named !== undefined || after.insecureOutages !== undefined;
  const risks = wasCompared ? (named ?? []).map(riskText) : worstOutageRisks(before, after);

  const hardest = hardestStep(steps);
  const peak = hardest?.highestLoading;
  if (peak && loadingOf(hardest) > Math.max(1, loadingOf(before), loadingOf(after)) + NOTABLE_SHARE) {
    // After the load at risk, and before the outages that may never come.
    risks.splice(
      exposuresOf({ risks: named }).length,
      0,
      `${peak.lineId} carries ${peak.uncertainty ? 'up to ' : ''}${percent(loadingOf(hardest))} for seconds while switching.`,
    );
  }
  return risks;
}

/** Shorter than the solver's own sentences, since an option can have dozens. */
function riskText(risk: Risk): string {
  if (risk.kind === 'single-fed') {
    const now = risk.beforeMw > 0 ? mw(risk.beforeMw) : 'none';
    return `Losing ${risk.outage.id} would cut off ${mw(risk.cutOffMw)}, against ${now} now.`;
  }
  if (risk.kind === 'radial') return `Leaves ${describeExposures(exposuresOf({ risks: [risk] }), shownUnits.value)}.`;
  if (risk.kind !== 'worse-outage') return describeRisk(risk);
  const how = risk.wasWithstood ? 'is no longer withstood' : 'gets worse';
  return `Losing ${risk.after.outage.id} ${how}: ${effectText(risk.after)}.`;
}

function hardestStep(steps: readonly StepSummary[]): StepSummary | undefined {
  return steps.toSorted((a, b) => loadingOf(b) - loadingOf(a))[0];
}

/** For the journals of versions that compared only the worst outage of a line. */
function worstOutageRisks(before: StudyResult, { worstOutage: outage }: StudyResult): string[] {
  if (outage && outage.cutOffMw > (before.worstOutage?.cutOffMw ?? 0) + NOTABLE_MW) {
    return [`Losing ${outage.lineId} would then cut off ${mw(outage.cutOffMw)}.`];
  }
  if (!outage?.highestLoading || loadingOf(outage) <= Math.max(1, loadingOf(before.worstOutage) + NOTABLE_SHARE))
    return [];
  const { lineId, share } = outage.highestLoading;
  return [`Losing ${outage.lineId} would then load ${lineId} to ${percent(share)}.`];
}

/** The same by name alone, for a list of alternatives. Empty where it adds none. */
export function risksInBrief(option: ProposalOption): string {
  const { risks = [] } = option;
  const worse = risks.flatMap((risk) => (risk.kind === 'worse-outage' ? [risk.after.outage] : []));
  const exposures = exposuresOf(option);
  const others = risksOf(option).length - worse.length - exposures.length;
  return [
    exposures.length > 0 && `Leaves ${describeExposures(exposures, shownUnits.value)}`,
    worse.length > 0 && `Worsens the loss of ${nameOutages(worse)}`,
    others > 0 && counted(others, worse.length + exposures.length > 0 ? 'other risk' : 'risk'),
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Under N-1, only relieving a limit is worth less security. */
export function isNotAdvised(state: ConsoleState, option: ProposalOption): boolean {
  return option.relieves.length === 0 && lowersRequiredSecurity(state, option);
}
