// Why an option is proposed, and what it is worth.
import { benefitOf } from '../../electron/protocol/benefit.ts';
import type { Proposal, ProposalOption } from '../../electron/protocol/records.ts';
import { describeContingencies } from '../../electron/protocol/security.ts';
import { benefitMwOf } from '../../solver/advice/switch-option.ts';
import { peakLoadingOf } from '../../solver/model/limits.ts';
import { conductorName } from '../contingencies/effect-text.ts';
import { mw, mwh, percent, perHour } from '../format.ts';
import { reliefOf } from './effects.ts';

const HOURS_A_DAY = 24;
/** A line that reads 100%. */
const AT_RATING = 0.995;

/** Sentences. */
export function reasonsOf({ origin }: Pick<Proposal, 'origin'>, option: ProposalOption): string[] {
  const reasons = [
    ...reliefOf(option).map(({ verb, text }) => `${verb} ${text}.`),
    ...(option.secures ? [`Secures ${describeContingencies(option.secures)}.`] : []),
  ];
  if (reasons.length > 0) return reasons;
  if (origin === 'operator') return ['Requested by the operator.'];
  return option.after && benefitMwOf(option) > 0 ? [economicReason(option)] : [];
}

/** Only a binding constraint lets an opened line pay. A closed one can pay without, as another path. */
function economicReason({ before, operations, savingPerH }: ProposalOption): string {
  const gain = savingPerH === undefined ? 'a dispatch with less loss' : 'a cheaper dispatch';
  const rerouting = `Rerouting allows ${gain}.`;
  const peak = peakLoadingOf(before);
  if (peak && peak.share >= AT_RATING) return `Line ${conductorName(peak, peak.lineId)} is at its rating. ${rerouting}`;
  if (before.bindingOutage) return `Contingency ${before.bindingOutage.id} constrains the dispatch. ${rerouting}`;
  if (operations.every(({ action }) => action === 'close')) return `Another path allows ${gain}.`;
  const mostLoaded = peak
    ? ` The highest loading is ${percent(peak.share)}, on line ${conductorName(peak, peak.lineId)}.`
    : '';
  return rerouting + mostLoaded;
}

export interface BenefitText {
  /** Such as "Saves 0.21 MW". */
  amount: string;
  detail: string;
}

/** Undefined where the option relieves a violation: a saving against an emergency dispatch means nothing. */
export function benefitText(option: ProposalOption): BenefitText | undefined {
  const { after, relieves, savingMw, savingPerH, savingShare } = option;
  if (!after || relieves.length > 0) return undefined;
  const lossMw = Math.abs(savingMw);
  const verb = (savingPerH ?? savingMw) < 0 ? 'Costs' : 'Saves';
  if (savingPerH === undefined) {
    const detail = `${percent(Math.abs(savingShare), 1)} of the loss · ${mwh(HOURS_A_DAY * lossMw)} a day`;
    return { amount: `${verb} ${mw(lossMw, 2)}`, detail };
  }
  const loss = `${mw(lossMw, 2)} ${savingMw < 0 ? 'more' : 'less'} DC loss`;
  return {
    amount: `${verb} ${perHour(Math.abs(savingPerH))}`,
    detail: [curtailmentText(option), loss].filter(Boolean).join(' · '),
  };
}

function curtailmentText(option: ProposalOption): string | undefined {
  const { lessCurtailedMw: lessMw } = benefitOf(option);
  if (!lessMw) return undefined;
  if (lessMw < 0) return `Curtails ${mw(-lessMw)} more`;
  const isEnded = mw(option.after?.curtailedMw) === mw(0);
  return isEnded ? `Ends ${mw(option.before.curtailedMw)} of curtailment` : `Curtails ${mw(lessMw)} less`;
}
