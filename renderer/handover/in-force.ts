import { describeEvent, describeSettings, type Description } from '../../electron/protocol/describe.ts';
import type { ConsoleEvent } from '../../electron/protocol/events.ts';
import type { Priority } from '../../electron/protocol/records.ts';
import { DEFAULT_SETTINGS, type Settings, settingsFor } from '../../electron/protocol/settings.ts';
import { describeOffer, sheddingOfferOf } from '../../electron/protocol/shedding-offer.ts';
import { type ConsoleState, isSwitching } from '../../electron/protocol/state.ts';
import { announced, hasReturned, isShelved, stateText } from '../alarms/alarm-order.ts';
import { METHOD_CHOICES, MODE_NAMES, titleOf } from '../captions.ts';
import { lineCondition } from '../diagram/conditions.ts';
import { shownUnits, wholeDuration } from '../format.ts';

export interface InForceItem extends Description {
  priority?: Priority;
  returned?: boolean;
}

/** All that the next operator takes over, by heading. A heading with nothing under it is left out. */
export function inForce(state: ConsoleState, nowMs: number): [heading: string, items: InForceItem[]][] {
  const { grid, alarms, proposals, sequence, held } = state;
  const shedding = sheddingOfferOf(state);
  const told = (events: ConsoleEvent[]): InForceItem[] =>
    events.flatMap((event) => describeEvent(event, shownUnits.value) ?? []);
  const sentences = (texts: (string | false | undefined)[]): InForceItem[] =>
    texts.flatMap((text) => (text ? { text } : []));
  const groups: Record<string, InForceItem[]> = {
    Operation: sentences([
      `${MODE_NAMES[state.mode]} mode, ${METHOD_CHOICES[state.settings.method].name}`,
      held && `Dispatch held: ${held}`,
      sequence && isSwitching(state) && `Switching now: ${titleOf(sequence.operations)}`,
      shedding && `Waiting for a decision: Shed ${describeOffer(shedding, shownUnits.value)}`,
      ...proposals.map(({ options }) => `Waiting for a decision: ${titleOf(options[0].operations)}`),
    ]),
    Alarms: announced(alarms).map((alarm) => ({
      ...alarm,
      returned: hasReturned(alarm),
      text: `${alarm.message} ${stateText(alarm)}.`,
    })),
    'Shelved alarms': alarms.filter(isShelved).map((alarm) => ({
      ...alarm,
      text: `${alarm.message} Back in ${wholeDuration((alarm.shelvedUntilMs ?? 0) - nowMs)}.`,
    })),
    'Open lines': grid.lines
      .filter((_, index) => lineCondition(state, false, index).open)
      .map(({ id }) => ({ text: `${id} is open`, element: { kind: 'line', id } })),
    'Locks and overrides': told([
      ...state.locks.map((lock): ConsoleEvent => ({ type: 'line-locked', lock })),
      ...state.overrides.map((override): ConsoleEvent => ({ type: 'override-set', override })),
      ...(state.signalOverrides ?? []).map((override): ConsoleEvent => ({ type: 'signal-overridden', override })),
    ]),
    'Exempt contingencies': told((state.exemptions ?? []).map((exemption) => ({ type: 'outage-exempted', exemption }))),
    'Injected faults': told(state.faults.map((fault) => ({ type: 'fault-injected', fault }))),
    'Settings other than the defaults': sentences([describeSettings(changedSettings(state), shownUnits.value)]),
  };
  return Object.entries(groups).filter(([, items]) => items.length > 0);
}

function changedSettings({ grid, settings }: ConsoleState): Partial<Settings> {
  const defaults = settingsFor(grid, DEFAULT_SETTINGS);
  return Object.fromEntries(
    Object.entries(settings).filter(([name, value]) => value !== defaults[name as keyof Settings]),
  );
}
