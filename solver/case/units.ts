import type { GridCase } from './case.ts';
import { gridSizeMw } from './grid-size.ts';
import type { Violation } from './operating-point.ts';

// Figures are kept and stored in MW, kV and kA. Whatever writes one for a person puts it in the grid's own units here.

/** How a stored figure is shown: in what unit, times what, and with how many decimals more than on a large grid. */
export interface Scale {
  unit: string;
  factor: number;
  moreDigits: number;
}

/** By the stored unit. One that is not listed is shown as it is. */
export type Units = Readonly<Partial<Record<string, Scale>>>;

export const STORED_UNITS: Units = {};

/** Stands for the case's currency in a stored unit. */
export const MONEY = '¤';
export const PER_HOUR = `${MONEY}/h`;
export const PER_MWH = `${MONEY}/MWh`;

/** ISO 4217. */
export const CURRENCY_CODE = /^[A-Z]{3}$/;

/** Stands for a value that is not there. */
export const NO_FIGURE = '-';

/** Below this, a DC voltage is written in volts. */
export const VOLTS_BELOW_KV = 5;
const KILOWATTS_BELOW_MW = 5;
/** Whole numbers are too coarse for a grid whose size, in its unit, is below this. */
const COARSE_BELOW = 100;

export function unitsOf(grid: GridCase): Units {
  const sizeMw = gridSizeMw(grid);
  const highestKv = grid.buses.reduce((most, { baseKv }) => Math.max(most, baseKv), 0);
  const units = { ...currencyUnits(grid.currency) };
  const factor = sizeMw < KILOWATTS_BELOW_MW ? 1000 : 1;
  for (const unit of ['MW', 'MWh', 'Mvar', 'MVA', 'MW/s']) {
    const moreDigits = Number(sizeMw * factor < COARSE_BELOW);
    units[unit] = { unit: factor === 1 ? unit : `k${unit.slice(1)}`, factor, moreDigits };
  }
  if (highestKv < VOLTS_BELOW_KV) units.kV = { unit: 'V', factor: 1000, moreDigits: 0 };
  if (factor > 1) units.kA = { unit: 'A', factor, moreDigits: -2 };
  return units;
}

const currencies = new Map<string, Units>();

/** The stored units, with money in this currency. A code that is still being typed counts as none. */
export function currencyUnits(currency = ''): Units {
  if (!CURRENCY_CODE.test(currency)) return STORED_UNITS;
  if (!currencies.has(currency)) {
    const parts = new Intl.NumberFormat('en', { style: 'currency', currency }).formatToParts(0);
    const symbol = parts.find(({ type }) => type === 'currency')?.value ?? currency;
    currencies.set(currency, { [MONEY]: { unit: symbol, factor: 1, moreDigits: 0 } });
  }
  return currencies.get(currency) ?? STORED_UNITS;
}

/** For the voltages of all buses on one scale: kV, unless the grid has several levels. `scale` turns pu into it. */
export function commonVoltageUnit(buses: GridCase['buses']): { unit: 'kV' | 'pu'; scale: number; digits: number } {
  const oneLevel = buses.length > 0 && buses.every(({ baseKv }) => baseKv === buses[0].baseKv);
  return oneLevel ? { unit: 'kV', scale: buses[0].baseKv, digits: 1 } : { unit: 'pu', scale: 1, digits: 3 };
}

export function scaleOf(units: Units, unit: string): Scale {
  return units[unit] ?? { unit: unit.replace(MONEY, () => units[MONEY]?.unit ?? ''), factor: 1, moreDigits: 0 };
}

/** With no minus sign on a figure that rounds to zero. */
export function fixed(value: number | undefined, digits: number): string {
  return value === undefined ? NO_FIGURE : value.toFixed(digits).replace(/^-(?=[0.]+$)/, '');
}

/** Of a share, so 0.5 is 50%. */
export function percent(share: number | undefined, digits = 1): string {
  return share === undefined ? NO_FIGURE : `${fixed(100 * share, digits)}%`;
}

/** In whole per cent, with a decimal where an overload would otherwise read 100%. */
export function describeLoading(share: number): string {
  const isHidden = share > 1 && percent(share, 0) === percent(1, 0) && percent(share, 1) !== percent(1, 1);
  return percent(share, isHidden ? 1 : 0);
}

/** The figure alone, for a column under its unit. `digits` are those that it has on a large grid. */
export function figureIn(units: Units, value: number | undefined, unit: string, digits: number): string {
  const { factor, moreDigits } = scaleOf(units, unit);
  return fixed(value === undefined ? undefined : value * factor, Math.max(0, digits + moreDigits));
}

/** With its unit. With no `digits` it is written in full, as for a figure that somebody entered. */
export function amountIn(units: Units, value: number, unit: string, digits?: number): string {
  const scale = scaleOf(units, unit);
  const figure = digits === undefined ? scaled(value, scale.factor) : figureIn(units, value, unit, digits);
  return `${figure} ${scale.unit}`;
}

/** For a sentence that knows no grid: the amount's own size decides between MW and kW. */
export function describeAmount(amount: number, unit: Violation['unit'], moreDigits = 0): string {
  const isSmall = unit.startsWith('M') && amount !== 0 && Math.abs(amount) < 1;
  return isSmall
    ? `${(1000 * amount).toFixed(1 + moreDigits)} k${unit.slice(1)}`
    : `${amount.toFixed((unit === 'pu' ? 4 : unit === 'kA' || unit === 'kV' ? 3 : 1) + moreDigits)} ${unit}`;
}

/** Likewise for a voltage in pu, whose base decides between kV and V. */
export function describeVoltage(vPu: number, baseKv: number, moreDigits = 0): string {
  const [factor, unit] = baseKv < VOLTS_BELOW_KV ? [1000, 'V'] : [1, 'kV'];
  return `${fixed(vPu * baseKv * factor, 1 + moreDigits)} ${unit}`;
}

/** Small totals keep their decimals. */
export function energyText(amount: number): string {
  return fixed(amount, Math.abs(amount) < 10 ? 4 : 1);
}

/** Without the binary residue of the product. */
export function scaled(value: number, factor: number): number {
  return factor === 1 ? value : significant(value * factor, 12);
}

/** The figure alone. Small sums keep their decimals. */
export function moneyText(amount: number | undefined): string {
  if (amount === undefined) return NO_FIGURE;
  const size = Math.abs(amount);
  const digits = size >= 100 ? 0 : size >= 1 ? 2 : 4;
  const [whole, decimals] = fixed(amount, digits).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (Number(decimals) ? `.${decimals}` : '');
}

/** Such as "130,820 €/h". `unit` is `MONEY` or a rate of it. */
export function moneyIn(units: Units, amount: number | undefined, unit = MONEY): string {
  return amount === undefined ? NO_FIGURE : `${moneyText(amount)} ${scaleOf(units, unit).unit}`.trimEnd();
}

/** Rounded to this many significant digits. */
export function significant(value: number, digits = 7): number {
  return Number(value.toPrecision(digits));
}
