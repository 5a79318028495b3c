import { entryFor, type Exemption, includesOutage, isInsecure } from '../../electron/protocol/security.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { Remedy } from '../../solver/advice/remedy.ts';
import { type Contingency, describeOutage } from '../../solver/analysis/contingency/contingencies.ts';
import { describeOperations } from '../../solver/case/topology.ts';
import { capitalised } from '../../solver/case/wording.ts';
import type { Column } from '../ui/columns.ts';
import { effectText } from './security-summary.ts';

export interface ContingencyRow extends Contingency {
  rank: number;
  /** `marginal`: it is secure at this reading, and was not a little while ago. */
  verdict: 'insecure' | 'marginal' | 'cuts-load' | 'secure';
  exemption?: Exemption;
  remedy?: Remedy;
}

export const VERDICT_NAMES: Record<ContingencyRow['verdict'], string> = {
  insecure: 'Not withstood',
  marginal: 'Marginal',
  'cuts-load': 'Cuts off load',
  secure: 'Withstood',
};

const REMEDY_NAMES = { redispatch: 'Redispatch', shedding: 'Shed load', none: 'None found' };

export const rowKey = ({ outage }: Pick<ContingencyRow, 'outage'>): string => describeOutage(outage);

export function contingencyRows(
  { security, exemptions }: ConsoleState,
  ranked: readonly Contingency[],
): ContingencyRow[] {
  return ranked.map((contingency, index) => {
    const { outage } = contingency;
    const verdict = verdictOf(contingency, includesOutage(security?.insecure ?? [], outage));
    const remedy = entryFor(security?.remedies, outage);
    const isNeeded = verdict !== 'secure' && (verdict !== 'cuts-load' || remedy?.kind === 'switch');
    const exemption = entryFor(exemptions, outage);
    return { ...contingency, rank: index + 1, verdict, exemption, remedy: isNeeded ? remedy : undefined };
  });
}

function verdictOf(contingency: Contingency, isListed: boolean): ContingencyRow['verdict'] {
  if (isInsecure(contingency)) return 'insecure';
  if (isListed) return 'marginal';
  return contingency.cutOffMw > 0 ? 'cuts-load' : 'secure';
}

function remedyName({ kind, operations, shedding }: Remedy): string {
  if (kind === 'shedding' && !shedding.some(({ loadMw }) => loadMw < 0)) {
    return shedding.length > 0 ? 'Curtail infeed' : REMEDY_NAMES.redispatch;
  }
  return kind === 'switch' ? capitalised(describeOperations(operations)) : REMEDY_NAMES[kind];
}

export const COLUMNS: Column<ContingencyRow>[] = [
  { title: 'Loss of', value: ({ outage }) => `${capitalised(outage.kind)} ${outage.id}` },
  { title: 'Rank', digits: 0, tight: true, value: ({ rank }) => rank },
  {
    title: 'Verdict',
    value: ({ verdict, exemption }) => VERDICT_NAMES[verdict] + (exemption ? ', exempt' : ''),
    abnormal: ({ verdict, exemption }) => verdict === 'insecure' && !exemption,
  },
  { title: 'Afterwards', measured: true, value: effectText },
  { title: 'Remedy', value: ({ remedy }) => remedy && remedyName(remedy) },
];
