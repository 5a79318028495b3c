import type { DispatchRecord } from '../../electron/protocol/records.ts';
import { describeRelief, loadsToShed, sheddingOfferOf } from '../../electron/protocol/shedding-offer.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { isSheddingUnderWay, isShedPending, MOST_NAMED, orderedShedMw } from '../../electron/protocol/supply.ts';
import { capitalised, listSome } from '../../solver/case/wording.ts';
import { titleOf } from '../captions.ts';
import { mw } from '../format.ts';
import { relievingOption } from './awaited-decision.ts';

/** What would end an emergency, or how far the order to end it has got. Journals of earlier versions have only the amount. */
export function reliefText(state: ConsoleState, { reliefMw, reliefChanges }: DispatchRecord): string {
  if (isSheddingUnderWay(state)) return `Shedding ${progressText(state)}`;
  const option = relievingOption(state);
  if (option) return `Proposed: ${titleOf(option.operations)}.`;
  const offer = sheddingOfferOf(state) ?? [];
  // The order has just been carried out, and the next cycle judges its effect.
  if (offer.length === 0 && loadsToShed(state, reliefChanges ?? [], 0).length > 0) return '';
  if (offer.length > 0 || reliefChanges?.length)
    return `${capitalised(describeRelief(state.grid, reliefChanges ?? [], offer))} would clear it.`;
  return reliefMw ? `Changing the load by ${mw(reliefMw, 1)} would clear it.` : '';
}

/** Each load's order against what is really off. */
export function progressText(state: ConsoleState): string {
  const clauses = orderedShedMw(state).flatMap((orderedMw, load) => {
    const [{ id }, offMw = 0] = [state.grid.loads[load], state.shedMw?.[load]];
    if (orderedMw > 0) return [`${id}: ${mw(orderedMw)} ordered, ${mw(offMw)} achieved`];
    return offMw > 0 ? [`${id}: ${mw(offMw)} still to be restored`] : [];
  });
  const isWaiting = state.mode !== 'dispatch' && isShedPending(state);
  return `${listSome(clauses, MOST_NAMED)}.${isWaiting ? ' It waits for Dispatch mode.' : ''}`;
}

/** The step from one total to another, as an order. */
export function shedOrderText(fromMw: number, toMw: number): string {
  if (toMw < fromMw) return `Restore ${mw(fromMw - toMw)}`;
  return `Shed ${fromMw > 0 ? 'a further ' : ''}${mw(toMw - fromMw)}`;
}
