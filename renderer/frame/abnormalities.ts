import type { Alarm, DispatchRecord } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import {
  cutOffLoads,
  describeLoads,
  describeShedding,
  isShedPending,
  orderedShedMw,
  shedLoads,
  totalMw,
} from '../../electron/protocol/supply.ts';
import { indexById } from '../../solver/case/topology.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { hasReturned } from '../alarms/alarm-order.ts';
import { violationsText } from '../captions.ts';
import { securitySummary } from '../contingencies/security-summary.ts';
import { busCondition, lineCondition } from '../diagram/conditions.ts';
import { mw, shownUnits } from '../format.ts';

/** Something wrong with the grid itself. */
export interface Abnormality {
  kind: 'cut-off' | 'limits' | 'shed' | 'insecure';
  tone: 'medium' | 'high';
  title: string;
  text: string;
  next: 'alarms' | 'limits' | 'outages';
}

/** By the last good data: load not served, then violations, then insecurity. Shelving an alarm hides none of it. */
export function abnormalitiesOf(state: ConsoleState): Abnormality[] {
  return [cutOff(state), limitViolations(state), shed(state), insecurity(state)].filter((each) => each !== undefined);
}

export function emergencyOf({ dispatch, held }: ConsoleState): DispatchRecord | undefined {
  return dispatch?.status === 'emergency' && !held ? dispatch : undefined;
}

/** Journals of earlier versions have only the amount. */
export function sheddingText({ grid }: ConsoleState, { reliefMw, reliefChanges }: DispatchRecord): string {
  if (reliefChanges?.length) return `${capitalised(describeShedding(grid, reliefChanges))} would clear it.`;
  return reliefMw ? `Changing the load by ${mw(reliefMw, 1)} would clear it.` : '';
}

const activeAlarms = ({ alarms }: ConsoleState): Alarm[] => alarms.filter((alarm) => !hasReturned(alarm));

function cutOff(state: ConsoleState): Abnormality | undefined {
  const { grid, goodReading, inEffect } = state;
  const loads = goodReading ? cutOffLoads(grid, goodReading.snapshot, inEffect?.setPoints) : [];
  const dead = activeAlarms(state).find(({ id }) => id === 'de-energised')?.message;
  const common = { kind: 'cut-off', tone: 'high', next: 'alarms' } as const;
  if (loads.length === 0) return dead ? { ...common, title: 'Part of the grid is dead', text: dead } : undefined;
  const text = `Cut off: ${describeLoads(loads, shownUnits.value)}. ${dead ?? ''}`.trim();
  return { ...common, title: `${mw(totalMw(loads))} not served`, text };
}

/** An alarm outlasts its condition by the alarm delay. */
function stillHolds(state: ConsoleState, { element }: Alarm): boolean {
  const { lines, buses } = state.grid;
  if (element?.kind === 'line') return lineCondition(state, false, indexById(lines)(element.id)).overloaded;
  if (element?.kind !== 'bus') return true;
  const bus = indexById(buses)(element.id);
  const { vPu, dead } = busCondition(state, false, bus);
  return !dead && (vPu.value === null || vPu.value > buses[bus].vMaxPu || vPu.value < buses[bus].vMinPu);
}

function limitViolations(state: ConsoleState): Abnormality | undefined {
  const emergency = emergencyOf(state);
  if (emergency) {
    const limits = emergency.violations?.length
      ? `${violationsText(emergency.violations)}.`
      : 'No dispatch keeps every limit.';
    const title = state.mode === 'dispatch' ? 'Emergency dispatch' : 'No feasible dispatch';
    return {
      kind: 'limits',
      tone: 'high',
      title,
      text: `${limits} ${sheddingText(state, emergency)}`.trim(),
      next: 'limits',
    };
  }
  const violated = activeAlarms(state)
    .filter(({ id }) => /^(voltage|loading):/.test(id))
    .filter((alarm) => stillHolds(state, alarm));
  if (violated.length === 0) return undefined;
  const mostSevere = violated.find(({ priority }) => priority === 'high');
  const [title, more] =
    violated.length > 1 ? ['Limits broken', ` And ${violated.length - 1} more.`] : ['Limit broken', ''];
  return {
    kind: 'limits',
    tone: mostSevere ? 'high' : 'medium',
    title,
    text: (mostSevere ?? violated[0]).message + more,
    next: 'alarms',
  };
}

/** It comes after the limits, since it is the operator's own answer to them. */
function shed(state: ConsoleState): Abnormality | undefined {
  const loads = shedLoads(state);
  const isPending = isShedPending(state);
  if (loads.length === 0 && !isPending) return undefined;
  const orderedMw = orderedShedMw(state).reduce((sum, each) => sum + each, 0);
  const text = [
    loads.length > 0 && `Not served, by order: ${describeLoads(loads, shownUnits.value)}.`,
    isPending && `${state.mode === 'dispatch' ? 'On its way to' : 'Waiting for Dispatch, to go to'} ${mw(orderedMw)}.`,
  ];
  return {
    kind: 'shed',
    tone: 'medium',
    title: `${state.isShedUpperBound ? 'Up to ' : ''}${mw(totalMw(loads))} shed`,
    text: text.filter(Boolean).join(' '),
    next: 'alarms',
  };
}

function insecurity(state: ConsoleState): Abnormality | undefined {
  const { tone, title, text } = securitySummary(state, false);
  return tone === 'insecure' ? { kind: 'insecure', tone: 'medium', title, text, next: 'outages' } : undefined;
}
