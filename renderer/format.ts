// The shared units, bound to the grid on show and typeset for the screen: a true minus sign, a unit that stays with its
// figure, and a dash, never a zero, for a value that is missing or cannot be trusted.

import { shallowRef } from 'vue';
import * as units from '../solver/case/units.ts';

type Figure = number | null | undefined;

export const NO_VALUE = '–';
const MINUS = '−';
const NO_BREAK_SPACE = '\u00a0';

/** Those of the grid on show. Every figure here is given in its stored unit, such as MW, and written in these. */
export const shownUnits = shallowRef(units.STORED_UNITS);

/** The nominal voltage of each DC bus of the grid on show, by its id. */
export const shownBaseKv = shallowRef<ReadonlyMap<string, number>>(new Map());

export const shownScale = (unit: string): units.Scale => units.scaleOf(shownUnits.value, unit);
export const shownUnit = (unit: string): string => shownScale(unit).unit;

/** For a field that the operator fills in, there and back. */
export const toShown = (value: number, unit: string): number => units.scaled(value, shownScale(unit).factor);
export const toStored = (value: number, unit: string): number => units.scaled(value, 1 / shownScale(unit).factor);

function isKnown(value: Figure): value is number {
  return typeof value === 'number' && Number.isFinite(value);
}

function typeset(value: Figure, write: (known: number) => string): string {
  return isKnown(value) ? write(value).replace(/^-/, MINUS) : NO_VALUE;
}

export function fixed(value: Figure, digits = 0): string {
  return typeset(value, (known) => units.fixed(known, digits));
}

/** A change: with its plus sign too. */
export function signed(value: Figure, digits = 0): string {
  const text = fixed(value, digits);
  return Number(text) > 0 ? `+${text}` : text;
}

/** Without the unit, for where that stands beside it. */
export function figure(value: Figure, digits: number, unit: string, write = fixed): string {
  const { factor, moreDigits } = shownScale(unit);
  return write(value && value * factor, Math.max(0, digits + moreDigits));
}

export function withUnit(value: Figure, digits: number, unit: string, write = fixed): string {
  return isKnown(value) ? figure(value, digits, unit, write) + NO_BREAK_SPACE + shownUnit(unit) : NO_VALUE;
}

/** In the currency of the grid on show, unless other units are given. */
export function money(amount: Figure, unit = units.MONEY, inUnits = shownUnits.value): string {
  return typeset(amount, (known) => units.moneyIn(inUnits, known, unit).replace(' ', NO_BREAK_SPACE));
}

export const moneyFigure = (amount: Figure): string => typeset(amount, units.moneyText);
export const perMwh = (price: Figure): string => money(price, units.PER_MWH);
export const perHour = (amount: Figure): string => money(amount, units.PER_HOUR);

export const mw = (value: Figure, digits = 0): string => withUnit(value, digits, 'MW');
export const mwh = (value: Figure, digits = 1): string => withUnit(value, digits, 'MWh');
export const kv = (value: Figure, digits = 1): string => withUnit(value, digits, 'kV');
export const pu = (value: Figure, digits = 3): string => withUnit(value, digits, 'pu');

/** For a column in kV. */
export function inKv(at: { busId: string; vPu?: Figure } | undefined): number | undefined {
  const baseKv = at && shownBaseKv.value.get(at.busId);
  return baseKv && isKnown(at.vPu) ? at.vPu * baseKv : undefined;
}

/** In kV, as on the diagram. A bus that the grid on show lacks has no base, and stays in pu. */
export function busVoltage(busId: string, vPu: number, moreDigits = 0): string {
  const baseKv = shownBaseKv.value.get(busId);
  return baseKv === undefined ? pu(vPu, 3 + moreDigits) : kv(vPu * baseKv, 1 + moreDigits);
}

/** In the unit that suits its size, whatever the grid's: it starts from nothing in every session. */
export function energy(valueMwh: number): string {
  const size = Math.abs(valueMwh);
  if (size >= 1) return `${fixed(valueMwh, size < 100 ? 2 : 0)}${NO_BREAK_SPACE}MWh`;
  const isSmallGrid = shownScale('MWh').factor > 1;
  return isSmallGrid && size < 1e-3 ? withUnit(1e6 * valueMwh, 1, 'Wh') : withUnit(1000 * valueMwh, 1, 'kWh');
}

/** Of a share, so 0.5 is 50%. */
export function percent(share: Figure, digits = 0): string {
  return typeset(share, (known) => units.percent(known, digits));
}

/** In the one or two units that suit its length: 40 ms, 2.5 s, 45 s, 3 min 20 s, 2 h 5 min, 3 d 4 h. */
export function duration(ms: Figure): string {
  if (!isKnown(ms)) return NO_VALUE;
  if (ms < 999.5) return withUnit(ms, 0, 'ms');
  if (ms < 9950) return withUnit(ms / 1000, 1, 's');
  return wholeDuration(ms);
}

/** To the second at best, for ages and countdowns, whose last digit should not flicker. */
export function wholeDuration(ms: Figure): string {
  if (!isKnown(ms)) return NO_VALUE;
  const seconds = Math.max(0, Math.round(ms / 1000));
  const parts = [
    [Math.floor(seconds / 86_400), 'd'],
    [Math.floor(seconds / 3600) % 24, 'h'],
    [Math.floor(seconds / 60) % 60, 'min'],
    [seconds % 60, 's'],
  ] as const;
  const first = parts.findIndex(([amount, unit]) => amount > 0 || unit === 's');
  return parts
    .slice(first, first + 2)
    .filter(([amount], index) => index === 0 || amount > 0)
    .map(([amount, unit]) => withUnit(amount, 0, unit))
    .join(' ');
}

/** A value of any size, as a plant sent it: whole numbers in full, others to seven digits. */
export function rawValue(value: Figure): string {
  return typeset(value, (known) => String(Number.isSafeInteger(known) ? known : units.significant(known)));
}
