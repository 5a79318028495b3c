import { acNodesOf } from '../../../solver/case/ac-node.ts';
import type { Converter } from '../../../solver/case/case.ts';
import { namedFirst, nameSome } from '../../../solver/case/wording.ts';
import { stationLossMw } from '../../../solver/model/elements/station-loss.ts';
import { isOrderedOut, ITSELF, OVERRIDDEN } from '../../protocol/records.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import { isShedPending } from '../../protocol/supply.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { type FeasibleOrders, holdsPower, type SuspendedOrder } from './feasible-orders.ts';

// The alarms for orders that stand and are not being carried out, and for those that no operator gave.

export function orderConditions({ suspended, keptBlocked }: FeasibleOrders): Condition[] {
  return [...suspended.map(isSuspended), ...keptBlocked.map(isKeptBlocked)];
}

function isKeptBlocked(id: string): Condition {
  return {
    id: `kept-blocked:${id}`,
    kind: 'dispatch',
    priority: 'medium',
    element: { kind: 'converter', id },
    message: `${namedFirst('converter', id)} is available, and stays blocked: its island could not be balanced with it.`,
    advice: 'It is deblocked once that is safe. Restore another converter or a line, or shed load.',
  };
}

function isSuspended({ override: { kind, elementId }, reason }: SuspendedOrder): Condition {
  return {
    id: `order:${kind}:${elementId}`,
    kind: 'dispatch',
    priority: 'high',
    element: { kind: OVERRIDDEN[kind], id: elementId },
    message: `The order on ${elementId} is suspended: ${reason}.`,
    advice: 'Dispatch goes on without it, and follows it again once that is safe. Clear it, or restore another source.',
  };
}

/** Nothing tells another console's order from a trip that ended unseen, so an operator must look at what was adopted. */
export function adoptionConditions({ overrides }: ConsoleState): Condition[] {
  return overrides
    .filter(({ kind, operator }) => kind === 'converter-out' && operator === ITSELF)
    .map(({ elementId: id }) => ({
      id: `adopted:${id}`,
      kind: 'dispatch',
      priority: 'medium',
      element: { kind: 'converter', id },
      message: `${namedFirst('converter', id)} was found blocked, and is kept out of service.`,
      advice: 'Put it in service if nobody ordered that.',
    }));
}

/** An order from before the method was chosen, or the end of one, waits for as long as nothing is sent. */
export function localDroopConditions(state: ConsoleState, { snapshot, rated }: Measurement): Condition[] {
  const { grid, overrides, settings, mode } = state;
  if (settings.method !== 'local-droop' || mode !== 'dispatch') return [];
  const nodes = acNodesOf(rated);
  const missesItsOrder = ({ id }: Converter, index: number): boolean => {
    const { loadMw, leastGenerationMw, mostGenerationMw } = nodes[index];
    const heldIds = [id, ...grid.generators.flatMap((each) => (each.converter === id ? [each.id] : []))];
    const pDcMw = snapshot.converterMw[index];
    const generatedMw = pDcMw + stationLossMw(grid.converters[index], pDcMw, grid.baseMva) + loadMw;
    const offMw = Math.max(leastGenerationMw - generatedMw, generatedMw - mostGenerationMw);
    return (
      offMw > settings.modelToleranceMw &&
      overrides.some((each) => holdsPower(each) && heldIds.includes(each.elementId))
    );
  };
  const waiting = grid.converters.filter((converter, index) => {
    const { id, inService } = converter;
    const isBlocked = snapshot.converterBlocked?.[index] ?? false;
    const isWaiting = isOrderedOut(overrides, id) !== isBlocked || (!isBlocked && missesItsOrder(converter, index));
    return inService && snapshot.converterAvailable[index] && isWaiting;
  });
  const names = [...waiting.map(({ id }) => id), ...(isShedPending(state) ? ['load shedding'] : [])];
  if (names.length === 0) return [];
  return [
    {
      id: 'local-droop',
      kind: 'dispatch',
      priority: 'high',
      message: `Under local droop nothing is sent, so a command is waiting for: ${nameSome(names)}.`,
      advice: 'Choose a method with set-points, or withdraw the order.',
    },
  ];
}
