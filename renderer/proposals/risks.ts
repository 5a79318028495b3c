import type { Exposure, ProposalOption, StepSummary } from '../../electron/protocol/records.ts';
import { describeExposures, exposedMw, exposuresOf } from '../../electron/protocol/security.ts';
import { type ConsoleState, securityOf } from '../../electron/protocol/state.ts';
import type { StudyResult } from '../../solver/advice/switch-option.ts';
import { type Contingency, rankContingencies } from '../../solver/analysis/contingency/contingencies.ts';
import { describeRisk, lowersSecurity, outageOf, type Risk } from '../../solver/analysis/contingency/risks.ts';
import { counted, listSome, named } from '../../solver/case/wording.ts';
import { type Extremes, peakLoadingOf } from '../../solver/model/limits.ts';
import { elementOf, violationText } from '../captions.ts';
import { conductorName, effectText, someBuses } from '../contingencies/effect-text.ts';
import { mw, percent, shownUnits } from '../format.ts';

export interface NamedRisk {
  /** A sentence. */
  text: string;
  /** For a list of alternatives. */
  brief: string;
  needsAcknowledgement?: boolean;
}

/** Smaller changes of loading than this are not worth the operator's attention. */
const NOTABLE_SHARE = 0.02;
const NOTABLE_MW = 0.5;

/** With its uncertainty. */
export function loadingOf(state: Extremes = {}): number {
  const { share = 0, uncertainty = 0 } = peakLoadingOf(state) ?? {};
  return share + uncertainty;
}

/**
 * What an option makes worse, worst first: what is certain or unchecked, the contingencies in the one ranking, and then an
 * overload that lasts seconds.
 */
export function risksOf({ before, after, steps, risks: found }: ProposalOption): NamedRisk[] {
  if (!after) return [];
  const wasCompared = found !== undefined || after.insecureOutages !== undefined;
  const risks = wasCompared ? ranked(found ?? []).map(namedRisk) : worstOutageRisks(before, after);
  return [...risks, ...switchingOverload(steps, Math.max(1, loadingOf(before), loadingOf(after)))];
}

/** Where it has no risk. Older journals have no `worstContingency`, and their versions did not look for lost redundancy. */
export function noRiskText({ after }: ProposalOption): string {
  return after?.worstContingency ? 'No new N-1 violation, and no station newly on one line.' : 'None was logged.';
}

function ranked(risks: readonly Risk[]): Risk[] {
  const contingencies = risks.flatMap((risk): (Contingency & { risk: Risk })[] => {
    if (risk.kind === 'worse-outage') return [{ ...risk.after, risk }];
    return 'outage' in risk ? [{ cutOffMw: 0, collapsedBusIds: [], violations: [], ...risk, risk }] : [];
  });
  return [...risks.filter((risk) => !outageOf(risk)), ...rankContingencies(contingencies).map(({ risk }) => risk)];
}

/** Shorter than the solver's own sentences, since an option can have dozens. */
function namedRisk(risk: Risk): NamedRisk {
  switch (risk.kind) {
    case 'single-fed': {
      const now = risk.beforeMw > 0 ? mw(risk.beforeMw) : 'none';
      const text = `Contingency ${named(risk.outage.kind, risk.outage.id)} would cut off ${mw(risk.cutOffMw)}, against ${now} now.`;
      return { text, brief: `${mw(risk.cutOffMw)} of load on one line`, needsAcknowledgement: true };
    }
    case 'radial': {
      const brief = `${someBuses(risk.islandedBusIds)} on one line`;
      const effect = risk.converterId
        ? `takes ${mw(risk.lostInfeedMw)} of infeed from ${named('converter', risk.converterId ?? '')}`
        : 'causes islanding';
      return {
        text: `Leaves ${brief}: losing ${named(risk.outage.kind, risk.outage.id)} ${effect}.`,
        brief,
        needsAcknowledgement: true,
      };
    }
    case 'worse-outage': {
      const brief = `${risk.wasWithstood ? 'New N-1 violation in' : 'Worsens'} contingency ${named(risk.after.outage.kind, risk.after.outage.id)}`;
      return { text: `${brief}: ${risk.violation ? violationText(risk.violation) : effectText(risk.after)}.`, brief };
    }
    case 'outages-unchecked':
      return { text: describeRisk(risk), brief: 'Contingencies not checked' };
    case 'ac-overload':
      return { text: describeRisk(risk), brief: `AC violation at ${elementOf(risk.violation)}` };
    case 'ac-unchecked':
      return { text: describeRisk(risk), brief: 'AC side not checked' };
  }
}

function switchingOverload(steps: readonly StepSummary[], toleratedShare: number): NamedRisk[] {
  const hardest = hardestStep(steps);
  const peak = hardest && peakLoadingOf(hardest);
  if (!peak || loadingOf(hardest) <= toleratedShare + NOTABLE_SHARE) return [];
  const loading = `${conductorName(peak)} carries ${peak.uncertainty ? 'up to ' : ''}${percent(loadingOf(hardest))}`;
  return [{ text: `${loading} for seconds while switching.`, brief: `${loading} while switching` }];
}

export function hardestStep(steps: readonly StepSummary[]): StepSummary | undefined {
  return steps.toSorted((a, b) => loadingOf(b) - loadingOf(a))[0];
}

/** For the journals of versions that compared only the worst outage of a line. */
function worstOutageRisks(before: StudyResult, { worstOutage: outage }: StudyResult): NamedRisk[] {
  if (!outage) return [];
  const worsens = (effect: string): NamedRisk[] => [
    {
      text: `Losing ${named('line', outage.lineId)} would then ${effect}.`,
      brief: `Worsens contingency ${named('line', outage.lineId)}`,
    },
  ];
  if (outage.cutOffMw > (before.worstOutage?.cutOffMw ?? 0) + NOTABLE_MW)
    return worsens(`cut off ${mw(outage.cutOffMw)}`);
  if (!outage.highestLoading || loadingOf(outage) <= Math.max(1, loadingOf(before.worstOutage) + NOTABLE_SHARE))
    return [];
  return worsens(`load ${outage.highestLoading.lineId} to ${percent(outage.highestLoading.share)}`);
}

/** The worst, and after it the worst that needs acknowledgement, which must never be out of sight. */
export function leadingRisks(risks: readonly NamedRisk[]): NamedRisk[] {
  const exposure = risks.find(({ needsAcknowledgement }) => needsAcknowledgement);
  return risks.filter((risk, place) => place === 0 || risk === exposure);
}

/** For a list of alternatives. Empty where it adds none. */
export function risksInBrief(option: ProposalOption): string {
  const risks = risksOf(option);
  const leading = leadingRisks(risks).map(({ brief }) => brief);
  const others = risks.length - leading.length;
  return [...leading, ...(others > 0 ? [counted(others, 'more risk')] : [])].join(' · ');
}

/** The end of "I accept that it leaves". The risks themselves have each line with its figure. */
export function exposuresInBrief(option: ProposalOption): string {
  const exposures = exposuresOf(option);
  if (exposures.length === 1) return describeExposures(exposures, shownUnits.value);
  const load = `${mw(Math.max(...exposures.map(({ cutOffMw }) => cutOffMw)))} of load`;
  const namesOf = ({ islandedBusIds }: Exposure): string[] => islandedBusIds ?? [load];
  const worstFirst = exposures.toSorted(
    (one, other) => other.cutOffMw - one.cutOffMw || exposedMw(other) - exposedMw(one),
  );
  const names = listSome([...new Set(worstFirst.flatMap(namesOf))], 3);
  return `${names} on one line (up to ${mw(Math.max(...exposures.map(exposedMw)))} at risk)`;
}

/** Under N-1, only relieving a limit is worth less security. */
export function isNotAdvised(state: ConsoleState, { risks = [], relieves }: ProposalOption): boolean {
  return securityOf(state) === 'n-1' && relieves.length === 0 && risks.some(lowersSecurity);
}
