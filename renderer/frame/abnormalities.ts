import { limitAlarmId } from '../../electron/protocol/limit-alarms.ts';
import { withDerates } from '../../electron/protocol/operating-case.ts';
import type { Alarm } from '../../electron/protocol/records.ts';
import { emergencyOf } from '../../electron/protocol/shedding-offer.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import {
  cutOffLoads,
  describeLoads,
  isSheddingUnderWay,
  isShedPending,
  orderedShedMw,
  shedLoads,
  totalMw,
} from '../../electron/protocol/supply.ts';
import type { Violation } from '../../solver/case/operating-point.ts';
import { dcGridViolations } from '../../solver/model/limits.ts';
import { measuredStateOf } from '../../solver/model/measured-state.ts';
import { hasReturned } from '../alarms/alarm-order.ts';
import { violationsText } from '../captions.ts';
import { securitySummary } from '../contingencies/security-summary.ts';
import { mw, shownUnits } from '../format.ts';
import { progressText, reliefText } from '../proposals/shedding-text.ts';

/** Something wrong with the grid itself. */
export interface Abnormality {
  kind: 'cut-off' | 'limits' | 'shed' | 'insecure';
  tone: 'medium' | 'high';
  title: string;
  text: string;
  next: 'alarms' | 'limits' | 'outages' | 'restore';
}

/** By the last good data: load not served, then violations, then insecurity. Shelving an alarm hides none of it. */
export function abnormalitiesOf(state: ConsoleState): Abnormality[] {
  return [cutOff(state), limitViolations(state), shed(state), insecurity(state)].filter((each) => each !== undefined);
}

const activeAlarms = ({ alarms }: ConsoleState): Alarm[] => alarms.filter((alarm) => !hasReturned(alarm));

function cutOff(state: ConsoleState): Abnormality | undefined {
  const { grid, goodReading, inEffect } = state;
  const loads = goodReading ? cutOffLoads(grid, goodReading.snapshot, inEffect?.setPoints) : [];
  const dead = activeAlarms(state).find(({ id }) => id === 'de-energised')?.message;
  const common = { kind: 'cut-off', tone: 'high', next: 'alarms' } as const;
  if (loads.length === 0)
    return dead ? { ...common, title: 'Part of the grid is de-energised', text: dead } : undefined;
  const text = `Cut off: ${describeLoads(loads, shownUnits.value)}. ${dead ?? ''}`.trim();
  return { ...common, title: `${mw(totalMw(loads))} not served`, text };
}

/**
 * Each limit alarm with what is measured now. An alarm's own message has the figure at which it was raised, and the alarm
 * outlasts its condition by the alarm delay.
 */
function alarmedViolations(state: ConsoleState): (Violation & Pick<Alarm, 'priority'>)[] {
  const alarms = activeAlarms(state);
  if (!state.goodReading || alarms.length === 0) return [];
  const grid = withDerates(state);
  return dcGridViolations(grid, measuredStateOf(grid, state.goodReading.snapshot), 'continuous').flatMap(
    (violation) => {
      const alarm = alarms.find(({ id }) => id === limitAlarmId(violation));
      return alarm ? [{ ...violation, priority: alarm.priority }] : [];
    },
  );
}

function limitViolations(state: ConsoleState): Abnormality | undefined {
  const emergency = emergencyOf(state);
  if (emergency) {
    const limits = emergency.violations?.length
      ? `${violationsText(emergency.violations)}.`
      : 'No dispatch meets every limit.';
    const title = state.mode === 'dispatch' ? 'Emergency dispatch' : 'No feasible dispatch';
    return {
      kind: 'limits',
      tone: 'high',
      title,
      text: `${limits} ${reliefText(state, emergency)}`.trim(),
      next: 'limits',
    };
  }
  const violations = alarmedViolations(state);
  if (violations.length === 0) return undefined;
  return {
    kind: 'limits',
    tone: violations.some(({ priority }) => priority === 'high') ? 'high' : 'medium',
    title: violations.length > 1 ? 'Limit violations' : 'Limit violation',
    text: `${violationsText(violations)}.`,
    next: 'alarms',
  };
}

/** It comes after the limits, since it is the operator's own answer to them. */
function shed(state: ConsoleState): Abnormality | undefined {
  const loads = shedLoads(state);
  const isPending = isShedPending(state);
  if (loads.length === 0 && !isPending) return undefined;
  const off = `${state.isShedUpperBound ? 'Up to ' : ''}${mw(totalMw(loads))} shed`;
  const isShedding = isSheddingUnderWay(state);
  return {
    kind: 'shed',
    tone: 'medium',
    title: isShedding ? 'Shedding load' : isPending ? 'Restoring load' : off,
    text: progressText(state),
    next: orderedShedMw(state).some((orderedMw) => orderedMw > 0) ? 'restore' : 'alarms',
  };
}

function insecurity(state: ConsoleState): Abnormality | undefined {
  const { tone, title, text } = securitySummary(state, false);
  return tone === 'insecure' ? { kind: 'insecure', tone: 'medium', title, text, next: 'outages' } : undefined;
}
