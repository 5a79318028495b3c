import { entryFor, type Exemption, includesOutage, isInsecure } from '../../electron/protocol/security.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { Remedy } from '../../solver/advice/remedy.ts';
import { type Contingency, describeOutage, losesInfeed } from '../../solver/analysis/contingency/contingencies.ts';
import { nameOperations } from '../../solver/case/topology.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { peakLoadingOf } from '../../solver/model/limits.ts';
import type { Column } from '../ui/columns.ts';
import { effectText } from './effect-text.ts';

export interface ContingencyRow extends Contingency {
  rank: number;
  /** `marginal`: it is secure at this reading, and was not a little while ago. */
  verdict: 'insecure' | 'marginal' | 'cuts-load' | 'islanding' | 'loses-infeed' | 'secure';
  exemption?: Exemption;
  remedy?: Remedy;
}

export const VERDICT_NAMES: Record<ContingencyRow['verdict'], string> = {
  insecure: 'N-1 violation',
  marginal: 'Marginal',
  'cuts-load': 'Cuts off load',
  islanding: 'Islanding',
  'loses-infeed': 'Loses infeed',
  secure: 'N-1 secure',
};

const REMEDY_NAMES = { redispatch: 'Redispatch', shedding: 'Shed load', none: 'None found' };

export const rowKey = ({ outage }: Pick<ContingencyRow, 'outage'>): string => describeOutage(outage);

/** Exempt ones come last, so that the first is the one that the security line names. */
export function contingencyRows(
  { security, exemptions }: ConsoleState,
  ranked: readonly Contingency[],
): ContingencyRow[] {
  const isExempt = ({ outage }: Contingency): number => Number(entryFor(exemptions, outage) !== undefined);
  return ranked
    .toSorted((one, other) => isExempt(one) - isExempt(other))
    .map((contingency, index) => {
      const { outage } = contingency;
      const verdict = verdictOf(contingency, includesOutage(security?.insecure ?? [], outage));
      const remedy = entryFor(security?.remedies, outage);
      const isNeeded =
        verdict === 'insecure' || verdict === 'marginal' || (verdict === 'cuts-load' && remedy?.kind === 'switch');
      const exemption = entryFor(exemptions, outage);
      return { ...contingency, rank: index + 1, verdict, exemption, remedy: isNeeded ? remedy : undefined };
    });
}

export function verdictOf(contingency: Contingency, isListed = false): ContingencyRow['verdict'] {
  if (isInsecure(contingency)) return 'insecure';
  if (isListed) return 'marginal';
  if (contingency.cutOffMw > 0) return 'cuts-load';
  if (contingency.islandedBusIds?.length) return 'islanding';
  return losesInfeed(contingency) ? 'loses-infeed' : 'secure';
}

function remedyName({ kind, operations, shedding }: Remedy): string {
  if (kind === 'shedding' && !shedding.some(({ loadMw }) => loadMw < 0)) {
    return shedding.length > 0 ? 'Curtail infeed' : REMEDY_NAMES.redispatch;
  }
  return kind === 'switch' ? capitalised(nameOperations(operations)) : REMEDY_NAMES[kind];
}

/** Study mode's list has these too. */
export const CONSEQUENCE_COLUMNS: Column<Contingency>[] = [
  { title: 'Consequence', measured: true, value: effectText },
  { title: 'Lost infeed', unit: 'MW', digits: 0, measured: true, value: ({ lostInfeedMw }) => lostInfeedMw },
  {
    title: 'Loading',
    unit: '%',
    digits: 0,
    measured: true,
    value(contingency) {
      const peak = peakLoadingOf(contingency);
      return peak && 100 * peak.share;
    },
  },
];

export const COLUMNS: Column<ContingencyRow>[] = [
  { title: 'Contingency', value: ({ outage }) => `${capitalised(outage.kind)} ${outage.id}` },
  { title: 'Rank', digits: 0, tight: true, value: ({ rank }) => rank },
  {
    title: 'Verdict',
    value: ({ verdict, exemption }) => VERDICT_NAMES[verdict] + (exemption ? ', exempt' : ''),
    abnormal: ({ verdict, exemption }) => verdict === 'insecure' && !exemption,
  },
  ...CONSEQUENCE_COLUMNS,
  { title: 'Remedy', value: ({ remedy }) => remedy && remedyName(remedy) },
];
