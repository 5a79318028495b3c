import type { SwitchOption } from '../../solver/advice/switch-option.ts';
import { amountIn, moneyIn, PER_HOUR, type Units } from '../../solver/case/units.ts';

/** The benefit of a switching operation. All but the first are given only with costs, and each is negative where it gets worse. */
export interface Benefit {
  /** Of loss. */
  savingMw: number;
  savingPerH?: number;
  lessCurtailedMw?: number;
}

/** A change of curtailment below this share of the loss is the solver's rounding. */
const NOTABLE_SHARE = 0.01;

export function benefitOf(option: Pick<SwitchOption, 'savingMw' | 'savingPerH' | 'before' | 'after'>): Benefit {
  const { savingMw, savingPerH, before, after = before } = option;
  if (savingPerH === undefined) return { savingMw };
  const lessCurtailedMw = (before.curtailedMw ?? 0) - (after.curtailedMw ?? 0);
  const isNotable = Math.abs(lessCurtailedMw) > NOTABLE_SHARE * before.lossMw;
  return { savingMw, savingPerH, ...(isNotable && { lessCurtailedMw }) };
}

/** Such as "saving 0.412 MW", or "saving 32,562 €/h, with 533.0 MW less curtailed and 9.100 MW more loss". */
export function describeBenefit({ savingMw, savingPerH, lessCurtailedMw }: Benefit, units: Units): string {
  const verb = (saving: number): string => (saving < 0 ? 'costing' : 'saving');
  const size = (mw: number, digits: number): string => amountIn(units, Math.abs(mw), 'MW', digits);
  if (savingPerH === undefined) return `${verb(savingMw)} ${size(savingMw, 3)}`;
  const change = (lessMw: number, digits: number): string => `${size(lessMw, digits)} ${lessMw < 0 ? 'more' : 'less'}`;
  const curtailed = lessCurtailedMw ? `${change(lessCurtailedMw, 1)} curtailed and ` : '';
  return `${verb(savingPerH)} ${moneyIn(units, Math.abs(savingPerH), PER_HOUR)}, with ${curtailed}${change(savingMw, 3)} loss`;
}
