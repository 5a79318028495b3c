import type { Violation } from './operating-point.ts';

/** Powers too small to show in MW are given in kW, as on a laboratory bench. */
export function describeAmount(amount: number, unit: Violation['unit']): string {
  const isSmall = unit.startsWith('M') && amount !== 0 && Math.abs(amount) < 1;
  return isSmall
    ? `${(1000 * amount).toFixed(1)} k${unit.slice(1)}`
    : `${amount.toFixed(unit === 'pu' ? 4 : unit === 'kA' || unit === 'kV' ? 3 : 1)} ${unit}`;
}

/** Below this, a DC voltage is written in volts. */
export const VOLTS_BELOW_KV = 5;
