// The alarms for the limits of the DC grid, on the measured state.
import { distinctFigures } from '../../../solver/case/distinct-figures.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { QUANTITIES, type Quantity } from '../../../solver/case/quantities.ts';
import { amountIn, unitsOf } from '../../../solver/case/units.ts';
import { named, namedFirst } from '../../../solver/case/wording.ts';
import { type LimitedValue, limitedValuesOf } from '../../../solver/model/limits.ts';
import { measuredStateOf } from '../../../solver/model/measured-state.ts';
import { limitAlarmId } from '../../protocol/limit-alarms.ts';
import type { Snapshot } from '../../protocol/plant.ts';
import type { Settings } from '../../protocol/settings.ts';
import type { ByElement, Condition } from './alarms.ts';

interface LimitAlarm extends Pick<Condition, 'kind' | 'advice'> {
  /** Before the element's id in its message. */
  subject?: string;
  element: 'bus' | 'line';
  digits: number;
  /** It is raised without delay this many deadbands beyond its limit. One with no such number is so above its short-term limit. */
  grossDeadbands?: number;
}

const POLES_ADVICE =
  'Check that set-points are being sent. Otherwise bring the powers of the two poles closer together.';

const ALARMS: Partial<Record<Quantity, LimitAlarm>> = {
  'bus-voltage': {
    kind: 'voltage',
    element: 'bus',
    digits: 1,
    grossDeadbands: 5,
    advice: 'Check that set-points are being sent, and that the margin is "verified".',
  },
  'line-flow': {
    kind: 'loading',
    element: 'line',
    digits: 0,
    advice: 'Approve a proposal that relieves it, or have the load reduced.',
  },
  'neutral-voltage': {
    subject: 'The neutral at ',
    kind: 'voltage',
    element: 'bus',
    digits: 2,
    grossDeadbands: 0,
    advice: POLES_ADVICE,
  },
  'return-current': {
    subject: 'The return of ',
    kind: 'loading',
    element: 'line',
    digits: 2,
    advice: POLES_ADVICE,
  },
};

/** An element whose value is not known keeps the alarm that it has. */
export function limitConditions(
  grid: DcLayer,
  snapshot: Snapshot,
  settings: Settings,
  isActive: (alarmId: string) => boolean,
): ByElement {
  const state = measuredStateOf(grid, snapshot);
  const shortTerm = limitedValuesOf(grid, state, 'short-term');
  const deEnergised = state.buses.flatMap(({ id, vPu }): ByElement =>
    vPu === 0 ? [[limitAlarmId({ quantity: 'bus-voltage', elementId: id }), []]] : [],
  );
  const limited = limitedValuesOf(grid, state, 'continuous').flatMap((reading, index): ByElement => {
    const { quantity, elementId, value, least, most } = reading;
    const alarm = ALARMS[quantity];
    if (!alarm || Number.isNaN(value)) return [];
    const id = limitAlarmId(reading);
    const excess = Math.max(value - most, least - value);
    const isPerUnit = QUANTITIES[quantity].unit === 'pu';
    const deadband = isPerUnit ? settings.voltageDeadbandPu : (settings.loadingDeadbandPercent / 100) * most;
    const isOverShortTerm = alarm.grossDeadbands === undefined && value > shortTerm[index].most;
    // The optimum sits on its limits, so an alarm is raised a whole deadband beyond one and holds down to half of it.
    if (!isOverShortTerm && !(excess > (isActive(id) ? deadband / 2 : deadband))) return [[id, []]];
    const condition: Condition = {
      id,
      kind: alarm.kind,
      priority: alarm.grossDeadbands !== undefined || isOverShortTerm ? 'high' : 'medium',
      element: { kind: alarm.element, id: drawnId(grid, alarm, elementId) },
      lingers: true,
      delayed: !isOverShortTerm && !(excess >= (alarm.grossDeadbands ?? NaN) * deadband),
      message: messageOf(grid, alarm, isOverShortTerm ? shortTerm[index] : reading, isOverShortTerm),
      advice: alarm.advice,
    };
    return [[id, [condition]]];
  });
  return [...deEnergised, ...limited];
}

/** A neutral or a return is marked on its first pole. */
function drawnId(grid: DcLayer, { element }: LimitAlarm, id: string): string {
  return grid[element === 'bus' ? 'buses' : 'lines'].find(({ poleOf }) => poleOf?.id === id)?.id ?? id;
}

function messageOf(grid: DcLayer, alarm: LimitAlarm, reading: LimitedValue, isShortTerm: boolean): string {
  const { quantity, elementId, value, least, most } = reading;
  const { unit } = QUANTITIES[quantity];
  const baseKv = grid.buses.find(({ id }) => id === elementId)?.baseKv ?? NaN;
  const figure = (amount: number, moreDigits = 0): string =>
    unit === 'pu'
      ? amountIn(unitsOf(grid), amount * baseKv, 'kV', alarm.digits + moreDigits)
      : amountIn(unitsOf(grid), amount, unit, alarm.digits + moreDigits);
  const [side, limit] = value > most ? ['above', most] : ['below', least];
  const limitName = isShortTerm ? 'short-term limit' : 'limit';
  const figures = distinctFigures({ value, limit }, figure);
  const how = figures
    ? `${figures.value}, ${side} its ${limitName} of ${figures.limit}`
    : `its ${limitName} of ${figure(limit)}`;
  const subject = alarm.subject
    ? alarm.subject + named(alarm.element, elementId)
    : namedFirst(alarm.element, elementId);
  return `${subject} reached ${how}.`;
}
