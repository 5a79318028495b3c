// With AC networks, a dispatch's status and a search's gap are true of the DC layer alone.
import type { DispatchRecord } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { percent } from '../format.ts';
import { TERMS } from '../help/terms.ts';

type Scope = Pick<ConsoleState, 'wholeCase'>;

const STATUS_NAMES: Record<DispatchRecord['status'], string> = {
  optimal: 'Optimal',
  feasible: 'Feasible',
  emergency: 'Emergency',
};

export function statusName({ wholeCase }: Scope, status: DispatchRecord['status']): string {
  return wholeCase && status === 'optimal' ? `${STATUS_NAMES.optimal} in the DC layer` : STATUS_NAMES[status];
}

/** What became of the last dispatch. */
export function deliveryText({ mode, held, awaited, dispatch, inEffect }: ConsoleState): string {
  if (held) return 'held';
  if (mode === 'monitor') return 'not sent';
  if (dispatch?.ramping) return 'ramping';
  return awaited || inEffect?.id === dispatch?.id ? 'sent' : 'not confirmed';
}

export function gapLabel({ wholeCase }: Scope): string {
  return wholeCase ? 'Solver time · DC gap' : 'Solver time · gap';
}

export function gapText({ wholeCase }: Scope, gap: number): string {
  return wholeCase
    ? `Proven gap in the DC layer only: ${percent(gap, 2)}. ${TERMS['DC layer']}`
    : `Proven gap of the search: ${percent(gap, 2)}. ${TERMS['Proven gap']}`;
}
