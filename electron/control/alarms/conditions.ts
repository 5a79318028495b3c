import type { Converter } from '../../../solver/case/case.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { ratingMw } from '../../../solver/case/grid-size.ts';
import { amountIn, unitsOf } from '../../../solver/case/units.ts';
import { named, namedFirst, nameSome, nameSomeOf, sentence } from '../../../solver/case/wording.ts';
import type { Finding } from '../../protocol/findings.ts';
import { isLive, type Snapshot } from '../../protocol/plant.ts';
import type { EndpointSummary, LineLock } from '../../protocol/records.ts';
import type { Settings } from '../../protocol/settings.ts';
import { type ConsoleState, isSwitching } from '../../protocol/state.ts';
import { cutOffLoads, describeLoads } from '../../protocol/supply.ts';
import { isDefinite } from '../estimation/measurement.ts';
import type { ByElement, Condition } from './alarms.ts';

// What counts as abnormal in the plant and its data, in the words that the operator reads.

export function energisationConditions(grid: DcLayer, { busPu }: Snapshot): ByElement {
  const dead = grid.buses.filter((_, index) => !isLive(busPu[index] ?? 1)).map(({ id }) => id);
  if (dead.length === 0) return busPu.includes(null) ? [] : [['de-energised', []]];
  const deEnergised: Condition = {
    id: 'de-energised',
    kind: 'voltage',
    priority: 'high',
    element: { kind: 'bus', id: dead[0] },
    message: `De-energised: ${nameSomeOf('bus', dead)}.`,
    advice: 'Release a line that feeds it, then ask to close that line.',
  };
  return [['de-energised', [deEnergised]]];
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
    advice: grid.dependentLoads?.some(({ id, converterIds }) => id === load.id && converterIds.length === 0)
      ? 'Its AC island is de-energised, and no converter in service is connected to it. Have the AC network checked.'
      : 'Put its converter in service, or release and close a line that feeds it.',
  }));
  // While a bus has no value, its load may still be cut off.
  return conditions.length === 0 && values.busPu.includes(null) ? [] : [['supply', conditions]];
}

export function converterConditions(grid: DcLayer, values: Snapshot): ByElement {
  const { converterAvailable } = values;
  return grid.converters.flatMap(({ id, inService }, index): ByElement => {
    if (converterAvailable[index] === null) return [];
    const condition: Condition = {
      id: `converter:${id}`,
      kind: 'converter',
      priority: 'high',
      element: { kind: 'converter', id },
      message: `${namedFirst('converter', id)} has tripped.${converterAvailable[index] ? '' : poleLoss(grid, values, grid.converters[index])}`,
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
  return endpoints.flatMap(({ id, state }): Condition | [] => {
    if (state === 'up') return [];
    return {
      id: `link:${id}`,
      kind: 'link',
      priority: 'high',
      lingers: true,
      message: `The link to ${id} ${words[state]}.`,
      advice: 'The converters keep their droop lines. The Link page says what to check.',
    };
  });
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
export function unsettledBreakerConditions(grid: DcLayer, { breakers }: Snapshot): ByElement {
  return grid.lines.flatMap(({ id }, index): ByElement => {
    if (breakers[index] === 'unknown') return [];
    const condition: Condition = {
      id: `position:${id}`,
      kind: 'breaker',
      priority: 'high',
      element: { kind: 'line', id },
      message: `The breaker of ${named('line', id)} is neither open nor closed.`,
      advice: 'Nothing is sent until its position is known. Have it checked on site, and enter its true position.',
    };
    return [[condition.id, isDefinite(breakers[index]) ? [] : [condition]]];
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
      advice: `${namedFirst('line', lineId)} is locked out. Release it once it has been checked.`,
    }));
}

/** For a plant that holds a transition dispatch, or a step of the ramp away from one. */
export function leftTransitionConditions(state: ConsoleState): Condition[] {
  const isRampingAway = state.inEffect?.purpose !== 'transition' && state.mode === 'dispatch' && !state.held;
  if (isSwitching(state) || isRampingAway) return [];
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

/** What its station has lost with a pole converter, and what is left. Nothing for any other converter. */
function poleLoss(grid: DcLayer, { converterAvailable }: Snapshot, lost: Converter): string {
  const stationOf = ({ bus }: Converter): string | undefined => grid.buses.find(({ id }) => id === bus)?.poleOf?.id;
  if (!lost.pole) return '';
  const station = stationOf(lost);
  const left = grid.converters.filter(
    (each, index) => each.inService && converterAvailable[index] !== false && stationOf(each) === station,
  );
  const loss = ` ${station} has lost ${amountIn(unitsOf(grid), ratingMw(lost), 'MW', 0)} of capacity on its ${lost.pole} pole.`;
  if (!left.some(({ pole }) => pole && pole !== lost.pole)) return loss;
  return `${loss} It goes on with ${nameSome(left.map(({ id }) => id))}, as far as the returns and neutrals allow.`;
}
