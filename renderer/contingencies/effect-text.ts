import {
  type Contingency,
  losesOtherInfeed,
  otherOverloadOf,
} from '../../solver/analysis/contingency/contingencies.ts';
import { describeLoading } from '../../solver/case/units.ts';
import { listSome, named } from '../../solver/case/wording.ts';
import { type PeakLoading, peakLoadingOf } from '../../solver/model/limits.ts';
import { violationText } from '../captions.ts';
import { mw } from '../format.ts';

export function conductorName({ quantity, lineId }: PeakLoading, line = named('line', lineId)): string {
  return quantity === 'return-current' ? `${line} return` : line;
}

export function loadingText(peak: PeakLoading | undefined): string | undefined {
  return peak && `${conductorName(peak)} at ${describeLoading(peak.share)}`;
}

/** What a contingency does, in a few words and in the order of the ranking. Percentages are of continuous ratings. */
export function effectText(contingency: Contingency): string {
  const { collapsedBusIds, violations, cutOffMw, islandedBusIds = [] } = contingency;
  const cutOff = cutOffMw > 0 && `${mw(cutOffMw)} cut off`;
  if (collapsedBusIds.length > 0)
    return [`${someBuses(collapsedBusIds)} would collapse`, cutOff].filter(Boolean).join('; ');
  const peak = peakLoadingOf(contingency);
  const overload = loadingText(otherOverloadOf(contingency));
  const worst = violations.at(0);
  const isPeakWorst = !overload && worst?.quantity === peak?.quantity && worst?.elementId === peak?.lineId;
  const effects = [
    worst && (isPeakWorst ? loadingText(peak) : violationText(worst)),
    worst && overload,
    cutOff,
    islandedBusIds.length > 0 && `${someBuses(islandedBusIds)} islanded`,
    losesOtherInfeed(contingency) &&
      `${named('converter', contingency.lostInfeedConverterId ?? '')} loses ${mw(contingency.lostInfeedMw)} of infeed`,
    !worst && !cutOff && islandedBusIds.length === 0 && overload && `${overload}, within its short-term limit`,
  ];
  return effects.filter(Boolean).join('; ') || (loadingText(peak) ?? 'no violation');
}

export function someBuses(ids: readonly string[]): string {
  return listSome(
    ids.map((id) => named('bus', id)),
    2,
  );
}
