import { nameOutages, type SecurityCost, type SecurityEstimate } from '../../electron/protocol/security.ts';
import { type ConsoleState, securityOf } from '../../electron/protocol/state.ts';
import { named } from '../../solver/case/wording.ts';
import { mw, perHour } from '../format.ts';
import { effectText } from './effect-text.ts';

export interface SecuritySummary {
  /** `noted` is a grid that is not secure, and was not asked to be. */
  tone: 'secure' | 'noted' | 'insecure' | 'unknown';
  title: string;
  text: string;
}

export function costText(cost: SecurityCost | undefined): string | undefined {
  return cost && ('perH' in cost ? perHour(cost.perH) : `${mw(cost.mw, 2)} of loss`);
}

/** The search is local, so a dispatch that it did not find may yet exist. */
function estimateText({ cost, insecureCount }: SecurityEstimate, { wholeCase }: ConsoleState): string {
  const amount = `about ${costText(cost)}${wholeCase ? ' in the DC layer' : ''}`;
  if (!cost || insecureCount === undefined) return 'No N-1 secure dispatch was found.';
  return insecureCount === 0
    ? `N-1 would cost ${amount}.`
    : `No N-1 secure dispatch was found: the best leaves ${insecureCount} and costs ${amount}.`;
}

/** Whether the grid is N-1 secure and what its worst contingency is, or why that is not known. */
export function securitySummary(state: ConsoleState, stale: boolean): SecuritySummary {
  const { security, exemptions = [] } = state;
  const unknown = (text: string): SecuritySummary => ({ tone: 'unknown', title: 'Security not known', text });
  if (stale) return unknown('The contingency analysis needs fresh data.');
  if (!security?.screening) return unknown(security?.unknown ?? 'No contingency analysis has been logged so far.');

  const { insecure } = security;
  const { worst, estimate } = security.screening;
  const isAskedFor = securityOf(state) === 'n-1';
  const exempt = exemptions.length > 0 && `Exempt: ${nameOutages(exemptions.map(({ outage }) => outage))}.`;
  const text = [
    worst && `Worst contingency: ${named(worst.outage.kind, worst.outage.id)} (${effectText(worst)}).`,
    insecure.length > 0 && `N-1 violations: ${insecure.length}.`,
    insecure.length > 0 && !isAskedFor && estimate && estimateText(estimate, state),
    exempt,
  ]
    .filter(Boolean)
    .join(' ');
  const scope = state.wholeCase ? ' in the DC grid' : '';
  if (insecure.length === 0)
    return { tone: 'secure', title: `N-1 secure${scope}${exempt ? ', with exemptions' : ''}`, text };
  return isAskedFor
    ? { tone: 'insecure', title: 'Not N-1 secure', text }
    : { tone: 'noted', title: 'N-1 not enforced', text };
}
