import { loadingPanel } from './loading-panel.ts';
import type { Panel } from './panel.ts';
import { costPanel, curtailmentPanel, lossPanel, type PanelInputs, powerPanel, voltagePanel } from './panels.ts';
import { statusPanel } from './status-panel.ts';

export type TrendKind = 'voltage' | 'power' | 'loading' | 'status' | 'loss' | 'cost' | 'curtailment';

export const TRENDS: Record<TrendKind, { title: string; build(inputs: PanelInputs): Panel; needsCosts?: true }> = {
  voltage: { title: 'DC voltage', build: voltagePanel },
  power: { title: 'DC power', build: powerPanel },
  loading: { title: 'Line loading', build: loadingPanel },
  status: { title: 'Line status', build: statusPanel },
  loss: { title: 'Loss', build: lossPanel },
  cost: { title: 'Cost', build: costPanel, needsCosts: true },
  curtailment: { title: 'Curtailment', build: curtailmentPanel, needsCosts: true },
};

export function offeredTrends(hasCosts: boolean): TrendKind[] {
  return (Object.keys(TRENDS) as TrendKind[]).filter((kind) => hasCosts || !TRENDS[kind].needsCosts);
}

/** Three different trends: each place has the one chosen for it if this session offers that, and otherwise a default. */
export function shownTrends(chosen: readonly string[], hasCosts: boolean): TrendKind[] {
  const defaults: TrendKind[] = ['voltage', 'loading', hasCosts ? 'cost' : 'loss'];
  const offered = offeredTrends(hasCosts);
  const kept = defaults.map((_, place) => offered.find((kind) => chosen.indexOf(kind) === place));
  const spare = defaults.filter((kind) => !kept.includes(kind));
  let next = 0;
  return kept.map((kind) => kind ?? spare[next++]);
}

/** A trend that is already on show changes places with the one that it replaces. */
export function withTrendAt(shown: readonly TrendKind[], place: number, kind: TrendKind): TrendKind[] {
  return shown.map((each, index) => (index === place ? kind : each === kind ? shown[place] : each));
}
