import { describeEffect, describeOutage } from '../../solver/analysis/contingency/contingencies.ts';
import { nameOperations, type Operation } from '../../solver/case/topology.ts';
import { amountIn, scaled, significant, STORED_UNITS, type Units } from '../../solver/case/units.ts';
import { capitalised, counted, named, namedFirst } from '../../solver/case/wording.ts';
import { benefitOf, describeBenefit } from './benefit.ts';
import type { ElementRef } from './elements.ts';
import type { ConsoleEvent, EventOf } from './events.ts';
import { type Fault, faultedElement } from './faults.ts';
import { IMPERFECTIONS } from './imperfections.ts';
import { type DispatchRecord, type LineLock, OVERRIDDEN, type Override } from './records.ts';
import { describeContingencies, describeExposures, exposuresOf } from './security.ts';
import { type Settings, settingsSchema } from './settings.ts';
import { describeOffer } from './shedding-offer.ts';
import { elementOf, type SignalOverride, signalWords } from './signals.ts';

export interface Description {
  text: string;
  element?: ElementRef;
}

/** The sentence for event lists, reports and the journal's `summary` column. Routine entries have none. */
export function describeEvent(event: ConsoleEvent, units = STORED_UNITS): Description | undefined {
  switch (event.type) {
    case 'session-started': {
      const { grid, plant, mode } = event.header;
      return { text: `Session started on ${grid.name} with ${plant.name}, in ${capitalised(mode)} mode` };
    }
    case 'session-ended':
      return { text: because('Session ended', event.reason) };
    case 'cycles-missed':
      return { text: `${counted(event.count, 'cycle')} missed` };
    case 'entries-dropped': {
      const counts = Object.entries(event.counts).map(([type, count]) => `${count} ${type}`);
      const since = `${Math.round(event.sinceMs / 1000)} s into the session`;
      return { text: `Entries dropped while the journal could not be written, from ${since}: ${counts.join(', ')}` };
    }
    case 'dispatch':
      return ofDispatch(event.dispatch);
    case 'dispatch-held':
      return { text: because('Dispatch held', event.reason) };
    case 'security':
      return ofSecurity(event);
    case 'outage-exempted': {
      const { operator, outage, note } = event.exemption;
      return { text: because(`${operator} exempted ${describeOutage(outage)}`, note), element: outage };
    }
    case 'exemption-revoked':
      return {
        text: `${event.operator} ended the exemption of ${describeOutage(event.outage)}`,
        element: event.outage,
      };
    case 'command':
      if (event.order.kind === 'set-points') return undefined;
      if (event.order.kind === 'shed')
        return { text: `Command ${event.commandId}: set load shedding to ${inAll(event.order.shedMw, units)}` };
      return onLines([event.order.operation], `Command ${event.commandId}: ${nameOperations([event.order.operation])}`);
    case 'read-back':
      if (event.outcome === 'confirmed' && event.proposalId === undefined) return undefined;
      return { text: because(`Command ${event.commandId} ${DELIVERIES[event.outcome]}`, event.detail) };
    case 'proposal-raised': {
      const { id, origin, urgent, options } = event.proposal;
      const what = origin === 'operator' ? 'Requested switch' : urgent ? 'Urgent proposal' : 'Proposal';
      const { operations } = options[0];
      const benefit = describeBenefit(benefitOf(options[0]), units);
      const exposures = exposuresOf(options[0]);
      const risk = exposures.length > 0 ? `; it leaves ${describeExposures(exposures, units)}` : '';
      return onLines(operations, `${what} ${id}: ${nameOperations(operations)}, ${benefit}${risk}`);
    }
    case 'proposal-withdrawn':
      return { text: because(`Proposal ${event.proposalId} withdrawn`, event.reason) };
    case 'selected':
      return { text: `${event.operator} selected ${event.selection.proposalId} (${event.selection.optionId})` };
    case 'selection-ended':
      return { text: because(`Selection of ${event.proposalId} ended`, event.reason) };
    case 'decision': {
      const { operator, verdict, proposalId, operations, reason } = event.decision;
      const text = `${operator} ${verdict} ${proposalId} (${nameOperations(operations)}, ${describeBenefit(event.decision, units)})`;
      const { acknowledged } = event.decision;
      const risk = acknowledged ? `, acknowledging that it leaves ${describeExposures(acknowledged, units)}` : '';
      return onLines(operations, because(text + risk, reason));
    }
    case 'refusal':
      return { text: because(`Refused ${event.command}${by(event.operator)}`, event.reason) };
    case 'sequence-started':
      return { text: `Switching for ${event.proposalId} started` };
    case 'stop-requested': {
      const late = event.tooLate ? ', too late: every breaker had had its command' : '';
      return { text: `${event.operator} pressed Stop on ${event.proposalId}${late}` };
    }
    case 'shed-reported':
      // With a setting it follows the demand from reading to reading, which is no event.
      return event.settingMw ? undefined : { text: `Load shedding achieved: ${inAll(event.shedMw, units)}` };
    case 'muted':
      return { text: `${event.operator} muted the alarm sound for ${event.minutes} min` };
    case 'unmuted':
      return { text: event.operator ? `${event.operator} unmuted the alarm sound` : 'The mute ran out' };
    case 'step-done':
      return { text: `Step ${event.index + 1} of ${event.proposalId} done` };
    case 'sequence-ended':
      return { text: because(`Switching for ${event.proposalId} ${event.outcome}`, event.reason) };
    case 'line-locked':
      return { text: ofLock(event.lock), element: { kind: 'line', id: event.lock.lineId } };
    case 'line-released':
      return {
        text: `${event.operator} released ${named('line', event.lineId)}`,
        element: { kind: 'line', id: event.lineId },
      };
    case 'override-set':
      return onOverride(event.override, because(ofOverride(event, units), event.override.note));
    case 'override-cleared':
      if (event.wasShedMw) return onOverride(event, ofShedOrder({ ...event, shedMw: 0 }, event.wasShedMw, units));
      return onOverride(
        event,
        `${event.operator} cleared the override of ${named(OVERRIDDEN[event.kind], event.elementId)}`,
      );
    case 'shedding-offered':
      return {
        text: `Load shedding offered: ${describeOffer(event.loads, units)}`,
        element: { kind: 'load', id: event.loads[0].id },
      };
    case 'shedding-offer-withdrawn':
      return { text: 'The offer of load shedding was withdrawn' };
    case 'signal-overridden':
      return {
        text: because(ofSignalOverride(event.override, units), event.override.note),
        element: elementOf(event.override),
      };
    case 'signal-restored':
      return { text: `${event.operator} put ${signalWords(event)} in service`, element: elementOf(event) };
    case 'learning-reset':
      return { text: `${event.operator} reset the estimated parameters` };
    case 'alarm':
      return { text: ofAlarm(event), element: event.alarm.element };
    case 'link':
      return { text: `Link: ${event.endpoints.map(({ id, state }) => `${id} ${state}`).join(', ')}` };
    case 'signed-in':
      return { text: `${event.operator} ${event.previous ? `took over from ${event.previous}` : 'signed in'}` };
    case 'note-left': {
      const { operator, text } = event.note;
      return { text: text ? `Note from ${operator} for the next shift: ${text}` : `${operator} withdrew the note` };
    }
    case 'exercise-paused':
      return { text: `${event.operator} ${event.paused ? 'paused' : 'resumed'} the exercise` };
    case 'mode-changed':
      return { text: `${event.operator} set the mode to ${capitalised(event.mode)}` };
    case 'settings-changed':
      return { text: `${event.operator} changed settings: ${describeSettings(event.changes, units)}` };
    case 'fault-injected':
      return ofFault(event, units);
    case 'snapshot':
    case 'prices':
    case 'ac-schedule':
    case 'ac-figures':
    case 'learned':
    case 'search':
    case 'security-unknown':
    case 'remedy':
    case 'remedies-dropped':
    case 'proposal-updated':
      return undefined;
  }
}

const DELIVERIES = {
  confirmed: 'confirmed',
  'not-sent': 'was not sent',
  partial: 'was taken only in part',
  unconfirmed: 'was not confirmed',
};

const LOCK_CAUSES = {
  operator: '',
  trip: ' after a trip',
  'breaker-failure': ' after a breaker failure',
  'interrupted-sequence': ' after an interrupted sequence',
};

const because = (text: string, reason?: string): string => (reason ? `${text}: ${reason}` : text);
const by = (operator?: string): string => (operator ? ` by ${operator}` : '');

function inAll(shedMw: readonly number[], units: Units): string {
  const totalMw = shedMw.reduce((sum, mw) => sum + mw, 0);
  return `${amountIn(units, totalMw, 'MW', 1)} in all`;
}

function onLines(operations: readonly Operation[], text: string): Description {
  return { text, element: operations.length > 0 ? { kind: 'line', id: operations[0].lineId } : undefined };
}

function onOverride({ kind, elementId }: Pick<Override, 'kind' | 'elementId'>, text: string): Description {
  return { text, element: { kind: OVERRIDDEN[kind], id: elementId } };
}

/** An emergency repeats every cycle, and has its alarm. */
function ofDispatch({ purpose, proposalId }: DispatchRecord): Description | undefined {
  if (purpose === 'cycle') return undefined;
  if (purpose === 'restore') return { text: 'Dispatch to restore a checked state' };
  return { text: `${capitalised(purpose)} dispatch${proposalId ? ` for ${proposalId}` : ''}` };
}

function ofSecurity({ insecure, newly, screening: { worst } }: EventOf<'security'>): Description | undefined {
  if (!insecure) return undefined;
  const worstEffect = worst ? `. Worst: after ${describeOutage(worst.outage)}, ${describeEffect(worst)}` : '';
  const which = newly
    ? `${describeContingencies(newly)} as well, ${insecure.length} in all`
    : describeContingencies(insecure);
  const verdict = insecure.length > 0 ? `N-1 violation in ${which}` : 'N-1 secure';
  return { text: verdict + worstEffect, element: worst?.outage };
}

function ofLock({ lineId, closed, cause, operator, note }: LineLock): string {
  return because(
    `${namedFirst('line', lineId)} locked ${closed ? 'closed' : 'open'}${by(operator)}${LOCK_CAUSES[cause]}`,
    note,
  );
}

function ofOverride({ override, wasShedMw = 0 }: EventOf<'override-set'>, units: Units): string {
  const { operator } = override;
  const elementId = named(OVERRIDDEN[override.kind], override.elementId);
  if (override.kind === 'converter-out') return `${operator} took ${elementId} out of service`;
  if (override.kind === 'generator-pin')
    return `${operator} pinned ${elementId} at ${amountIn(units, override.pMw, 'MW')}`;
  if (override.kind === 'converter-order')
    return `${operator} ordered ${elementId} to ${amountIn(units, override.pMw, 'MW')}`;
  if (override.kind === 'load-shed') return ofShedOrder(override, wasShedMw, units);
  return `${operator} derated ${elementId} to ${amountIn(units, override.limitMw, 'MW')}`;
}

function ofShedOrder(
  { operator, elementId, shedMw }: { operator: string; elementId: string; shedMw: number },
  wasShedMw: number,
  units: Units,
): string {
  const [change, total] = [significant(Math.abs(shedMw - wasShedMw), 6), shedMw].map((mw) => amountIn(units, mw, 'MW'));
  if (shedMw < wasShedMw)
    return `${operator} ordered ${change} of ${elementId} restored${shedMw > 0 ? `, leaving ${total} shed` : ''}`;
  if (wasShedMw > 0) return `${operator} ordered a further ${change} of ${elementId} shed, ${total} in all`;
  return `${operator} ordered ${total} of ${elementId} shed`;
}

function ofSignalOverride(override: SignalOverride, units: Units): string {
  const { operator, list, value, baseKv } = override;
  if (value === undefined) return `${operator} took ${signalWords(override)} out of service`;
  const unit = baseKv ? 'kV' : list === 'busPu' ? 'pu' : 'MW';
  const entered = typeof value === 'number' ? amountIn(units, scaled(value, baseKv ?? 1), unit) : value;
  return `${operator} entered ${signalWords(override)} as ${entered}`;
}

function ofAlarm({ change, alarm, operator }: EventOf<'alarm'>): string {
  if (change === 'raised') return `Alarm, ${alarm.priority} priority: ${alarm.message}`;
  if (change === 'shelved' && alarm.shelvedBecause)
    return `Alarm shelved${by(operator)} (${alarm.shelvedBecause}): ${alarm.message}`;
  return `Alarm ${change === 'returned' ? 'returned to normal' : change}${by(operator)}: ${alarm.message}`;
}

export function describeSettings(changes: Partial<Settings>, units = STORED_UNITS): string {
  const inUnits = ([key, value]: [string, unknown]): string => {
    const { title = key, unit = '' } = settingsSchema.shape[key as keyof Settings]?.meta() ?? {};
    return `${title} = ${typeof value === 'number' ? amountIn(units, value, String(unit)) : value}`.trimEnd();
  };
  return Object.entries(changes).map(inUnits).join('; ');
}

function ofFault({ fault, operator }: EventOf<'fault-injected'>, units: Units): Description {
  const element = faultedElement(fault);
  const verb = 'active' in fault && !fault.active ? 'ended' : 'injected';
  const what = `${fault.kind.replace('-', ' ')}${sizeOf(fault, units)}${element ? ` on ${named(element.kind, element.id)}` : ''}`;
  return { text: `Training fault ${verb}${by(operator)}: ${what}`, element };
}

function sizeOf(fault: Fault, units: Units): string {
  if (fault.kind === 'load-step') return ` of ${amountIn(units, fault.stepMw, 'MW')}`;
  if (fault.kind === 'misscaled-measurement') return ` (× ${fault.factor})`;
  if (fault.kind !== 'imperfection') return '';
  const { title, unit } = IMPERFECTIONS[fault.name];
  return ` (${title.toLowerCase()} of ${`${fault.size} ${unit}`.trim()})`;
}
