import { describeOutage } from '../../../solver/analysis/contingency/contingencies.ts';
import { acNodesOf, rangeMw } from '../../../solver/case/ac-node.ts';
import { amountIn, scaled, scaleOf, significant, unitsOf } from '../../../solver/case/units.ts';
import { named, namedFirst, sentence } from '../../../solver/case/wording.ts';
import { believableRanges } from '../../link/map/ranges.ts';
import type { OperatorCommand, OverrideRequest } from '../../protocol/commands.ts';
import type { ConsoleEvent } from '../../protocol/events.ts';
import { operatingCase, ratedLimitMw } from '../../protocol/operating-case.ts';
import type { Override } from '../../protocol/records.ts';
import { reduce } from '../../protocol/reducer.ts';
import { Refusal } from '../../protocol/refusal.ts';
import { entryFor } from '../../protocol/security.ts';
import { elementOf, elementsOf, isSameSignal, SIGNAL_KINDS, signalWords } from '../../protocol/signals.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import { shedSettingMw } from '../../protocol/supply.ts';
import { isDefinite } from '../estimation/measurement.ts';
import { feasibleOrders } from './feasible-orders.ts';

type Restriction = Extract<OperatorCommand, { type: 'lock-line' | 'release-line' | 'set-override' | 'clear-override' }>;

/** The event for a lock or an override that makes sense on this grid, or else a refusal. */
export function restrictionEvent(state: ConsoleState, command: Restriction, operator: string): ConsoleEvent {
  switch (command.type) {
    case 'lock-line': {
      const { lineId, note } = command;
      const position =
        state.reading?.snapshot.breakers[state.grid.lines.indexOf(find(state.grid.lines, 'line', lineId))];
      if (!position || !isDefinite(position))
        throw new Refusal(`The position of ${named('line', lineId)} is not known.`);
      return {
        type: 'line-locked',
        lock: { lineId, closed: position === 'closed', cause: 'operator', note, operator },
      };
    }
    case 'release-line': {
      const { lineId } = command;
      if (!state.locks.some((lock) => lock.lineId === lineId))
        throw new Refusal(`${namedFirst('line', lineId)} is not locked.`);
      return { type: 'line-released', lineId, operator };
    }
    case 'set-override': {
      const { override, note } = command;
      const signed = { ...override, operator, ...(note && { note }) };
      checkOverride(state, override);
      requireFollowable(state, signed);
      return { type: 'override-set', override: signed, ...shedBefore(state, override) };
    }
    case 'clear-override': {
      const { kind, elementId } = command;
      if (!state.overrides.some((each) => each.kind === kind && each.elementId === elementId)) {
        throw new Refusal(`${elementId} has no such override.`);
      }
      return { type: 'override-cleared', kind, elementId, operator, ...shedBefore(state, command) };
    }
  }
}

function shedBefore(state: ConsoleState, target: Pick<Override, 'kind' | 'elementId'>): { wasShedMw?: number } {
  if (target.kind !== 'load-shed') return {};
  return { wasShedMw: shedSettingMw(state)[state.grid.loads.findIndex(({ id }) => id === target.elementId)] };
}

export function restoreEvents(state: ConsoleState, operator: string): ConsoleEvent[] {
  const orders = state.overrides.filter(({ kind }) => kind === 'load-shed');
  if (orders.length === 0) throw new Refusal('No load is ordered shed.');
  requireSetPoints(state);
  return orders.map(({ kind, elementId }) =>
    restrictionEvent(state, { type: 'clear-override', kind, elementId }, operator),
  );
}

export function shedEvents(
  state: ConsoleState,
  { loads, note }: Extract<OperatorCommand, { type: 'shed-loads' }>,
  operator: string,
): ConsoleEvent[] {
  return loads.map((load) =>
    restrictionEvent(state, { type: 'set-override', override: { kind: 'load-shed', ...load }, note }, operator),
  );
}

/** The event for taking a signal out, entering its value, putting it back or resetting the estimator, or else a refusal. */
export function signalEvent(
  { grid, signalOverrides = [] }: ConsoleState,
  command: Extract<OperatorCommand, { type: 'override-signal' | 'restore-signal' | 'reset-learning' }>,
  operator: string,
): ConsoleEvent {
  if (command.type === 'reset-learning') return { type: 'learning-reset', operator };
  const { list, elementId } = command;
  const signal = { list, elementId };
  const elements = elementsOf(grid, list);
  const index = elements.indexOf(find(elements, elementOf(signal).kind, elementId));
  if (command.type === 'restore-signal') {
    if (signalOverrides.some((each) => isSameSignal(each, signal)))
      return { type: 'signal-restored', ...signal, operator };
    throw new Refusal(sentence(`${signalWords(signal)} is in service already`));
  }
  const { value, note } = command;
  const baseKv = list === 'busPu' ? grid.buses[index].baseKv : undefined;
  if (list === 'breakers') {
    if (typeof value !== 'string')
      throw new Refusal('A breaker’s signal cannot be taken out of service: enter its position, open or closed.');
  } else if (value !== undefined) {
    const [least, most] = believableRanges(grid)(SIGNAL_KINDS[list], index);
    if (typeof value !== 'number' || value < least || value > most) {
      const shown = (amount: number): number => significant(amount * (baseKv ?? 1), 4);
      const range = rangeIn(grid, shown(least), shown(most), baseKv ? 'kV' : 'MW');
      throw new Refusal(sentence(`${signalWords(signal)} can be entered from ${range}`));
    }
  }
  const override = {
    ...signal,
    ...(value !== undefined && { value, ...(baseKv && { baseKv }) }),
    operator,
    ...(note && { note }),
  };
  return { type: 'signal-overridden', override };
}

/** The event for exempting an outage or ending that, or else a refusal. */
export function exemptionEvent(
  { grid, exemptions }: ConsoleState,
  command: Extract<OperatorCommand, { type: 'exempt-outage' | 'revoke-exemption' }>,
  operator: string,
): ConsoleEvent {
  const { outage } = command;
  find<{ id: string }>(outage.kind === 'line' ? grid.lines : grid.converters, outage.kind, outage.id);
  if (command.type === 'exempt-outage')
    return { type: 'outage-exempted', exemption: { outage, note: command.note, operator } };
  if (!entryFor(exemptions, outage)) throw new Refusal(sentence(`${describeOutage(outage)} is not exempt`));
  return { type: 'exemption-revoked', outage, operator };
}

function rangeIn(grid: ConsoleState['grid'], least: number, most: number, unit: string): string {
  const units = unitsOf(grid);
  return `${scaled(least, scaleOf(units, unit).factor)} to ${amountIn(units, most, unit)}`;
}

function checkOrder(state: ConsoleState, elementId: string, pMw: number): void {
  const index = state.grid.converters.indexOf(find(state.grid.converters, 'converter', elementId));
  if (!state.goodReading) throw new Refusal('There is no good reading yet to check the order against.');
  const overrides = state.overrides.filter(({ kind }) => kind !== 'converter-order');
  const grid = operatingCase({ ...state, overrides }, state.goodReading.snapshot);
  const [{ inService, pMinMw, pMaxMw }, node] = [grid.converters[index], acNodesOf(grid)[index]];
  if (!inService) throw new Refusal(`${elementId} is out of service.`);
  if (rangeMw(node) <= 0)
    throw new Refusal(
      `${elementId} has no dispatchable generator behind it, so its power follows its load and cannot be ordered.`,
    );
  const leastMw = Math.max(pMinMw, node.leastGenerationMw - node.loadMw);
  const mostMw = Math.min(pMaxMw, node.mostGenerationMw - node.loadMw);
  if (pMw < leastMw || pMw > mostMw) {
    const range = rangeIn(grid, significant(leastMw, 5), significant(mostMw, 5), 'MW');
    throw new Refusal(`${elementId} can be ordered from ${range} at present.`);
  }
}

function checkShed(
  { grid, sheddable, goodReading, shedMw: alreadyMw }: ConsoleState,
  loadId: string,
  shedMw: number,
): void {
  const index = grid.loads.indexOf(find(grid.loads, 'load', loadId));
  if (!sheddable?.includes(loadId))
    throw new Refusal(`This link cannot shed ${loadId}: its file has no set-shed for it. Have it shed on site.`);
  if (!goodReading) throw new Refusal('There is no good reading yet to check the order against.');
  const demandMw = (goodReading.snapshot.loadMw[index] ?? 0) + (alreadyMw?.[index] ?? 0);
  if (shedMw > demandMw)
    throw new Refusal(`${loadId} has only ${amountIn(unitsOf(grid), Math.max(demandMw, 0), 'MW', 1)} to shed.`);
}

function checkOverride(state: ConsoleState, override: OverrideRequest): void {
  const { grid } = state;
  const { elementId } = override;
  if (override.kind === 'converter-order') {
    checkOrder(state, elementId, override.pMw);
  } else if (override.kind === 'load-shed') {
    checkShed(state, elementId, override.shedMw);
  } else if (override.kind === 'converter-out') {
    find(grid.converters, 'converter', elementId);
  } else if (override.kind === 'generator-pin') {
    const { pMinMw, pMaxMw } = find(grid.generators, 'generator', elementId);
    if (override.pMw < pMinMw || override.pMw > pMaxMw) {
      throw new Refusal(`${elementId} can be pinned from ${rangeIn(grid, pMinMw, pMaxMw, 'MW')}.`);
    }
  } else {
    const limitMw = ratedLimitMw(grid, find(grid.lines, 'line', elementId));
    if (override.limitMw > limitMw)
      throw new Refusal(
        `${elementId} is rated ${amountIn(unitsOf(grid), limitMw, 'MW')}, which cannot be raised here.`,
      );
  }
}

function requireSetPoints({ settings }: ConsoleState): void {
  if (settings.method !== 'local-droop') return;
  throw new Refusal(
    'This needs a command, and under local droop nothing is sent. Choose a method with set-points first.',
  );
}

/** An order that would not be carried out is refused, not stored. */
function requireFollowable(state: ConsoleState, override: Override): void {
  if (override.kind === 'line-derate') return;
  requireSetPoints(state);
  if (!state.goodReading) return;
  const { overrides } = reduce(state, { ...state.at, event: { type: 'override-set', override } });
  const { suspended } = feasibleOrders({ ...state, overrides }, state.goodReading.snapshot);
  const own = suspended.find((each) => each.override === override);
  if (own) throw new Refusal(`This cannot be ordered at present: ${own.reason}.`);
}

function find<Element extends { id: string }>(list: readonly Element[], kind: string, id: string): Element {
  const element = list.find((each) => each.id === id);
  if (!element) throw new Refusal(`There is no ${kind} ${id}.`);
  return element;
}
