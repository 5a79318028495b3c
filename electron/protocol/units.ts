import { gridSizeMw } from '../../solver/analysis/estimation/meters.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { VOLTS_BELOW_KV } from '../../solver/case/units.ts';
import { fixed } from './figures.ts';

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

const KILOWATTS_BELOW_MW = 5;
/** Whole numbers are too coarse for a grid whose size, in its unit, is below this. */
const COARSE_BELOW = 100;

export function unitsOf(grid: GridCase): Units {
  const sizeMw = gridSizeMw(grid);
  const highestKv = grid.buses.reduce((most, { baseKv }) => Math.max(most, baseKv), 0);
  const units: Record<string, Scale> = {};
  const factor = sizeMw < KILOWATTS_BELOW_MW ? 1000 : 1;
  for (const unit of ['MW', 'MWh', 'Mvar', 'MVA', 'MW/s']) {
    const moreDigits = Number(sizeMw * factor < COARSE_BELOW);
    units[unit] = { unit: factor === 1 ? unit : `k${unit.slice(1)}`, factor, moreDigits };
  }
  if (highestKv < VOLTS_BELOW_KV) units.kV = { unit: 'V', factor: 1000, moreDigits: 0 };
  if (factor > 1) units.kA = { unit: 'A', factor, moreDigits: -2 };
  return units;
}

/** For the voltages of all buses on one scale: kV, unless the grid has several levels. `scale` turns pu into it. */
export function commonVoltageUnit(buses: GridCase['buses']): { unit: 'kV' | 'pu'; scale: number; digits: number } {
  const oneLevel = buses.length > 0 && buses.every(({ baseKv }) => baseKv === buses[0].baseKv);
  return oneLevel ? { unit: 'kV', scale: buses[0].baseKv, digits: 1 } : { unit: 'pu', scale: 1, digits: 3 };
}

export function scaleOf(units: Units, unit: string): Scale {
  return units[unit] ?? { unit, factor: 1, moreDigits: 0 };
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

/** Without the binary residue of the product. */
export function scaled(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(12));
}

/** A case names no currency. Small sums keep their decimals. */
export function moneyText(amount: number): string {
  const digits = Math.abs(amount) >= 100 || amount === 0 ? 0 : Math.abs(amount) >= 1 ? 2 : 4;
  const [whole, ...decimals] = fixed(amount, digits).split('.');
  return [whole.replace(/\B(?=(\d{3})+$)/g, ','), ...decimals].join('.');
}
