import { nameOutages, type SecurityAssessment } from '../../electron/protocol/security.ts';
import { type ConsoleState, securityOf } from '../../electron/protocol/state.ts';
import type { Contingency } from '../../solver/analysis/contingency/contingencies.ts';
import { counted, listSome } from '../../solver/case/wording.ts';
import { violationsText } from '../captions.ts';
import { mw, percent, perHour } from '../format.ts';

export interface SecuritySummary {
  /** `noted` is a grid that is not secure, and was not asked to be. */
  tone: 'secure' | 'noted' | 'insecure' | 'unknown';
  title: string;
  text: string;
}

/** What an outage does, in a few words. */
export function effectText({ collapsedBusIds, violations, cutOffMw, highestLoading }: Contingency): string {
  const cutOff = cutOffMw > 0 ? `${mw(cutOffMw)} cut off` : '';
  const collapse = collapsedBusIds.length > 0 ? `${listSome(collapsedBusIds, 2)} would collapse` : '';
  const loading = highestLoading && !collapse ? `${highestLoading.lineId} at ${percent(highestLoading.share)}` : '';
  const [worst] = violations;
  const isTolerated = loading && !worst && Number(highestLoading?.share) > 1;
  const isThatLine = worst?.quantity === 'line-flow' && worst.elementId === highestLoading?.lineId;
  const limit = worst && !isThatLine ? violationsText(violations) : '';
  return (
    [collapse || limit || loading, isTolerated && 'within its short-term limit', cutOff].filter(Boolean).join(', ') ||
    'every limit kept'
  );
}

export function costText(cost: SecurityAssessment['cost']): string | undefined {
  return cost && ('perH' in cost ? perHour(cost.perH) : `${mw(cost.mw, 2)} of loss`);
}

/** Whether the grid is secure and what its worst outage is, or why that is not known. */
export function securitySummary(state: ConsoleState, stale: boolean): SecuritySummary {
  const { security, exemptions = [] } = state;
  const unknown = (text: string): SecuritySummary => ({ tone: 'unknown', title: 'Security not known', text });
  if (stale) return unknown('The contingency analysis needs fresh data.');
  if (!security?.screening) return unknown(security?.unknown ?? 'No contingency analysis has been logged so far.');

  const { insecure, screening } = security;
  const worst = screening.worst && `Worst outage: ${screening.worst.outage.id} (${effectText(screening.worst)}).`;
  const exempt = exemptions.length > 0 && `Exempt: ${nameOutages(exemptions.map(({ outage }) => outage))}.`;
  const failing = insecure.length > 0 && `${counted(insecure.length, 'outage is', 'outages are')} not withstood.`;
  const text = [worst, failing, exempt].filter(Boolean).join(' ');
  if (!failing) return { tone: 'secure', title: exempt ? 'Secure, with exemptions' : 'Secure', text };
  return { tone: securityOf(state) === 'n-1' ? 'insecure' : 'noted', title: 'Not secure', text };
}
