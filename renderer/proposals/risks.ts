import type { ProposalOption, StepSummary } from '../../electron/protocol/records.ts';
import type { Stress } from '../../solver/flow/result.ts';
import { mw, percent } from '../format.ts';

/** Smaller changes of loading than this are not worth the operator's attention. */
const NOTABLE_SHARE = 0.02;
const NOTABLE_MW = 0.5;

const loadingOf = (stress?: Stress): number =>
  (stress?.highestLoading?.share ?? 0) + (stress?.highestLoading?.uncertainty ?? 0);

/** What an option adds to the worst outage and asks of the lines on the way, in a sentence each. */
export function risksOf({ before, after, steps }: ProposalOption): string[] {
  if (!after) return [];
  const risks: string[] = [];

  const outage = after.worstOutage;
  if (outage && outage.cutOffMw > (before.worstOutage?.cutOffMw ?? 0) + NOTABLE_MW) {
    risks.push(`Losing ${outage.lineId} would then cut off ${mw(outage.cutOffMw)}.`);
  } else if (outage?.highestLoading && loadingOf(outage) > Math.max(1, loadingOf(before.worstOutage) + NOTABLE_SHARE)) {
    const { lineId, share } = outage.highestLoading;
    risks.push(`Losing ${outage.lineId} would then load ${lineId} to ${percent(share)}.`);
  }

  const hardest = hardestStep(steps);
  const peak = hardest?.highestLoading;
  if (peak && loadingOf(hardest) > Math.max(1, loadingOf(before), loadingOf(after)) + NOTABLE_SHARE) {
    risks.push(
      `${peak.lineId} carries ${peak.uncertainty ? 'up to ' : ''}${percent(loadingOf(hardest))} for seconds while switching.`,
    );
  }
  return risks;
}

function hardestStep(steps: readonly StepSummary[]): StepSummary | undefined {
  return steps.toSorted((a, b) => loadingOf(b) - loadingOf(a))[0];
}
