import type { DcLayer } from '../../case/forms.ts';
import type { OperatingPoint } from '../../case/operating-point.ts';
import { indexById, type Operation } from '../../case/topology.ts';
import { VOLTS_BELOW_KV } from '../../case/units.ts';

/** One breaker about to move. Whichever way, what it must bear grows with the voltage between the line's ends. */
export interface Breaker {
  operation: Operation;
  line: number;
  from: number;
  to: number;
  /** The most voltage between the ends at which it may move. */
  limitPu: number;
}

export function breakerOf(grid: DcLayer, operation: Operation, closingLimitPu: number): Breaker {
  const line = indexById(grid.lines)(operation.lineId);
  const { resistanceOhm, interruptLimitKa = Infinity, closingLimitKv } = grid.lines[line];
  const [from, to] = [grid.lines[line].from, grid.lines[line].to].map(indexById(grid.buses));
  const { baseKv } = grid.buses[from];
  const limitKv =
    operation.action === 'open' ? interruptLimitKa * resistanceOhm : (closingLimitKv ?? closingLimitPu * baseKv);
  return { operation, line, from, to, limitPu: limitKv / baseKv };
}

/** The current per pole that an opening interrupts, or the voltage across a closing. */
export function dutyOf(
  grid: DcLayer,
  { operation, line, from, to }: Breaker,
  before: OperatingPoint,
): { interruptedKa: number } | { acrossKv: number } {
  const acrossKv = Math.abs(before.buses[from].vPu - before.buses[to].vPu) * grid.buses[from].baseKv;
  return operation.action === 'open' ? { interruptedKa: acrossKv / grid.lines[line].resistanceOhm } : { acrossKv };
}

/** Why the breaker may not move in this state, if it may not. It may always energise a dead bus. */
export function overDuty(grid: DcLayer, breaker: Breaker, before: OperatingPoint): string | undefined {
  const [vFrom, vTo] = [before.buses[breaker.from].vPu, before.buses[breaker.to].vPu];
  if (vFrom === 0 || vTo === 0 || Math.abs(vFrom - vTo) <= breaker.limitPu) return undefined;
  const duty = dutyOf(grid, breaker, before);
  const isLowVoltage = grid.buses[breaker.from].baseKv < VOLTS_BELOW_KV;
  const amount = (kilo: number, digits: number, unit: 'A' | 'V'): string =>
    isLowVoltage ? `${(1000 * kilo).toFixed(1)} ${unit}` : `${kilo.toFixed(digits)} k${unit}`;
  if ('interruptedKa' in duty) {
    const limitKa = grid.lines[breaker.line].interruptLimitKa;
    return `it would carry ${amount(duty.interruptedKa, 3, 'A')}, and its breaker may interrupt ${isLowVoltage ? amount(limitKa ?? 0, 3, 'A') : `${limitKa} kA`}`;
  }
  const limitKv = breaker.limitPu * grid.buses[breaker.from].baseKv;
  return `there would be ${amount(duty.acrossKv, 2, 'V')} across its breaker, which may close on ${amount(limitKv, 2, 'V')}`;
}
