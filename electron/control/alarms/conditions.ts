import type { GridCase } from '../../../solver/case/case.ts';
import { amountIn, unitsOf } from '../../../solver/case/units.ts';
import { nameSome, sentence } from '../../../solver/case/wording.ts';
import type { Finding } from '../../protocol/findings.ts';
import { measuredLimitsMw } from '../../protocol/operating-case.ts';
import { isLive, type Snapshot } from '../../protocol/plant.ts';
import type { EndpointSummary, LineLock } from '../../protocol/records.ts';
import type { Settings } from '../../protocol/settings.ts';
import { type ConsoleState, isSwitching } from '../../protocol/state.ts';
import { cutOffLoads, describeLoads } from '../../protocol/supply.ts';
import { isSettled, lineReadings } from '../estimation/measurement.ts';
import type { Condition } from './alarms.ts';
import { poleLoss, returnConditions } from './return-conditions.ts';

// What counts as abnormal in the plant and its data, in the words that the operator reads.

type IsActive = (alarmId: string) => boolean;

/** For each element that has a value, its name as a source of alarms and what is abnormal about it. */
type ByElement = [source: string, conditions: Condition[]][];

/** The optimum sits on its limits, so an alarm is raised a whole deadband beyond one and holds down to half of it. */
function deadbandShare(id: string, isActive: IsActive): number {
  return isActive(id) ? 0.5 : 1;
}

function alarmShareOf(id: string, { loadingDeadbandPercent }: Settings, isActive: IsActive): number {
  return 1 + (loadingDeadbandPercent / 100) * deadbandShare(id, isActive);
}

/** This many deadbands beyond its limit, a voltage is alarmed without delay. */
const GROSS_DEADBANDS = 5;

export function voltageConditions(
  grid: GridCase,
  { busPu }: Snapshot,
  { voltageDeadbandPu }: Settings,
  isActive: IsActive,
): ByElement {
  const outside = grid.buses.flatMap(({ id: busId, baseKv, vMinPu, vMaxPu }, index): ByElement => {
    const id = `voltage:${busId}`;
    const vPu = busPu[index];
    if (vPu === null) return [];
    const beyondPu = Math.max(vPu - vMaxPu, vMinPu - vPu);
    if (!isLive(vPu) || beyondPu <= voltageDeadbandPu * deadbandShare(id, isActive)) return [[id, []]];
    const voltage = (pu: number): string => amountIn(unitsOf(grid), pu * baseKv, 'kV', 1);
    const [side, limitPu] = vPu > vMaxPu ? (['above', vMaxPu] as const) : (['below', vMinPu] as const);
    const condition: Condition = {
      id,
      kind: 'voltage',
      priority: 'high',
      element: { kind: 'bus', id: busId },
      lingers: true,
      delayed: beyondPu < GROSS_DEADBANDS * voltageDeadbandPu,
      message: `${busId} reached ${voltage(vPu)}, ${side} its limit of ${voltage(limitPu)}.`,
      advice: 'Check that set-points are being sent, and that the margin is "verified".',
    };
    return [[id, [condition]]];
  });
  const dead = grid.buses.filter((_, index) => !isLive(busPu[index] ?? 1)).map(({ id }) => id);
  if (dead.length === 0) return busPu.includes(null) ? outside : [['de-energised', []], ...outside];
  const deEnergised: Condition = {
    id: 'de-energised',
    kind: 'voltage',
    priority: 'high',
    element: { kind: 'bus', id: dead[0] },
    message: `De-energised: ${nameSome(dead)}.`,
    advice: 'Release a line that feeds it, then ask to close that line.',
  };
  return [['de-energised', [deEnergised]], ...outside];
}

export function loadingConditions(
  grid: GridCase,
  { busPu, lineMw }: Snapshot,
  settings: Settings,
  isActive: IsActive,
): ByElement {
  // The voltage only adds the line's own loss, so one that is missing may be taken as nominal.
  const values = { busPu: busPu.map((vPu) => vPu ?? 1), lineMw: lineMw.map((mw) => mw ?? NaN) };
  const [continuousMw, shortTermMw] = [measuredLimitsMw(grid, busPu), measuredLimitsMw(grid, busPu, 'short-term')];
  return lineReadings(grid, values).flatMap(({ line, flowMw }, index): ByElement => {
    if (Number.isNaN(flowMw)) return [];
    const id = `loading:${line.id}`;
    const severe = flowMw > shortTermMw[index];
    const alarmShare = alarmShareOf(id, settings, isActive);
    if (!severe && flowMw <= alarmShare * continuousMw[index]) return [[id, []]];
    const power = (mw: number): string => amountIn(unitsOf(grid), mw, 'MW', 0);
    const limit = severe
      ? `short-term limit of ${power(shortTermMw[index])}`
      : `limit of ${power(continuousMw[index])}`;
    const condition: Condition = {
      id,
      kind: 'loading',
      element: { kind: 'line', id: line.id },
      lingers: true,
      delayed: !severe,
      priority: severe ? 'high' : 'medium',
      message: `${line.id} reached ${power(flowMw)}, above its ${limit}.`,
      advice: 'Approve a proposal that relieves it, or have the load reduced.',
    };
    return [[id, [condition]]];
  });
}

export function returnPathConditions(
  grid: GridCase,
  values: Snapshot,
  settings: Settings,
  isActive: IsActive,
): ByElement {
  return returnConditions(grid, values, (id) => alarmShareOf(id, settings, isActive));
}

/** One for each load, so that more load lost is a new alarm. */
export function supplyConditions({ grid, inEffect }: ConsoleState, values: Snapshot): ByElement {
  const conditions = cutOffLoads(grid, values, inEffect?.setPoints).map((load): Condition => ({
    id: `unserved:${load.id}`,
    kind: 'supply',
    priority: 'high',
    lingers: true,
    ...(grid.loads.some(({ id }) => id === load.id) && { element: { kind: 'load', id: load.id } }),
    message: `Load not served: ${describeLoads([load], unitsOf(grid))}.`,
    advice: 'Put its converter back, or release and close a line that feeds it.',
  }));
  // While a bus has no value, its load may still be cut off.
  return conditions.length === 0 && values.busPu.includes(null) ? [] : [['supply', conditions]];
}

export function converterConditions(grid: GridCase, values: Snapshot): ByElement {
  const { converterAvailable } = values;
  return grid.converters.flatMap(({ id, inService }, index): ByElement => {
    if (converterAvailable[index] === null) return [];
    const condition: Condition = {
      id: `converter:${id}`,
      kind: 'converter',
      priority: 'high',
      element: { kind: 'converter', id },
      message: `${id} has dropped out.${converterAvailable[index] ? '' : poleLoss(grid, values, grid.converters[index])}`,
      advice: 'Dispatch goes on without it. Have the station checked.',
    };
    return [[condition.id, inService && !converterAvailable[index] ? [condition] : []]];
  });
}

/** High where it stops the dispatch. It is delayed, since readings of different ages disagree after any step. */
export function modelCondition({ element, clause, advice }: Finding, priority: 'high' | 'medium'): Condition {
  const id = element ? `model:${element.kind}:${element.id}` : 'model';
  return { id, kind: 'model', priority, element, delayed: true, lingers: true, message: sentence(clause), advice };
}

export function linkConditions(endpoints: readonly EndpointSummary[]): Condition[] {
  const words = {
    connecting: 'is not connected',
    down: 'is down',
    stalled: 'has stalled',
    'wrong-map': 'has the wrong map',
  };
  return endpoints.flatMap(({ id, state }): Condition[] =>
    state === 'up'
      ? []
      : [
          {
            id: `link:${id}`,
            kind: 'link',
            priority: 'high',
            lingers: true,
            message: `The link to ${id} ${words[state]}.`,
            advice: 'The converters keep their droop lines. The Link page says what to check.',
          },
        ],
  );
}

export function badValueConditions({ faults }: Snapshot, stopsDispatch: boolean): Condition[] {
  const bad = faults.filter(({ quality }) => quality === 'not-a-number' || quality === 'out-of-range');
  if (bad.length === 0) return [];
  return [
    {
      id: 'bad-values',
      kind: 'stale-data',
      lingers: true,
      priority: stopsDispatch ? 'high' : 'medium',
      message: `Implausible values from ${nameSome(bad.map(({ source }) => source))}.`,
      advice: `${stopsDispatch ? 'Nothing is sent meanwhile' : 'Dispatch goes on with estimates'}. The Link page shows the raw values.`,
    },
  ];
}

export function staleConditions(ageMs: number, { staleAfterS }: Settings): Condition[] {
  if (ageMs <= staleAfterS * 1000) return [];
  return [
    {
      id: 'stale-data',
      kind: 'stale-data',
      priority: 'high',
      message: `No good data for more than ${staleAfterS} s.`,
      advice: 'The screen shows old values and nothing is sent. Restore the link.',
    },
  ];
}

/** A position that is unknown has the alarm of its link or its values. */
export function unsettledBreakerConditions(grid: GridCase, { breakers }: Snapshot): ByElement {
  return grid.lines.flatMap(({ id }, index): ByElement => {
    if (breakers[index] === 'unknown') return [];
    const condition: Condition = {
      id: `position:${id}`,
      kind: 'breaker',
      priority: 'high',
      element: { kind: 'line', id },
      message: `The breaker of ${id} is neither open nor closed.`,
      advice: 'Nothing is sent until its position is known. Have it checked on site, and enter its true position.',
    };
    return [[condition.id, isSettled(breakers[index]) ? [] : [condition]]];
  });
}

/** A lock that the console set itself is an alarm until an operator releases it. */
export function lockConditions(locks: readonly LineLock[]): Condition[] {
  return locks
    .filter(({ cause }) => cause !== 'operator')
    .map(({ lineId, cause, note }) => ({
      id: `${cause}:${lineId}`,
      priority: 'high',
      element: { kind: 'line', id: lineId },
      kind: cause === 'interrupted-sequence' ? 'sequence' : 'breaker',
      message: note,
      advice: `${lineId} is locked where it stands. Release it once it has been checked.`,
    }));
}

/** For a plant that holds a transition dispatch, or a step of the ramp away from one. */
export function leftTransitionConditions(state: ConsoleState): Condition[] {
  const isOnItsWay = state.inEffect?.purpose !== 'transition' && state.mode === 'dispatch' && !state.held;
  if (isSwitching(state) || isOnItsWay) return [];
  return [
    {
      id: 'transition-left',
      kind: 'sequence',
      priority: 'high',
      message: 'The plant still holds a transition dispatch, which is meant to last seconds.',
      advice: 'Enter Dispatch, or clear whatever is holding the dispatch up.',
    },
  ];
}

export function journalConditions(failure: string | undefined): Condition[] {
  if (failure === undefined) return [];
  return [
    {
      id: 'journal',
      kind: 'journal',
      priority: 'high',
      message: sentence(`the journal cannot be written: ${failure}`),
      advice: 'No command is sent until it can. Free the disk or the file soon: only some hours of entries can wait.',
    },
  ];
}
