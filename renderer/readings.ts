import { measuredLimitsMw, withDerates } from '../electron/protocol/operating-case.ts';
import type { Settings } from '../electron/protocol/settings.ts';
import type { ConsoleState } from '../electron/protocol/state.ts';
import { type Bus, type Rating, voltageLimits } from '../solver/case/case.ts';

/** A state after a contingency is judged by the short-term limits, and any other by the continuous ones. */
export type RatedState = ConsoleState & { rating?: Rating };

const limitsByState = new WeakMap<ConsoleState, Partial<Record<Rating, (number | undefined)[]>>>();

/** What each line may carry now: derated where the operator has done so, and a rating in kA at the measured voltage. */
export function limitsInForceMw(state: ConsoleState, rating: Rating = 'continuous'): (number | undefined)[] {
  const known = limitsByState.get(state)?.[rating];
  if (known) return known;
  const snapshot = (state.goodReading ?? state.reading)?.snapshot;
  const limitsMw = measuredLimitsMw(withDerates(state), snapshot?.busPu ?? [], rating).map((mw) =>
    mw < Infinity ? mw : undefined,
  );
  limitsByState.set(state, { ...limitsByState.get(state), [rating]: limitsMw });
  return limitsMw;
}

/** Flow over the continuous limit; null where either is not known. */
export function loadingOf(limitMw: number | undefined, flowMw: number | null | undefined): number | null {
  return limitMw === undefined || flowMw === null || flowMw === undefined ? null : Math.abs(flowMw) / limitMw;
}

/** The optimum sits on its limits, so one counts as violated only beyond the alarms' deadband. */
export function voltageOutside(
  bus: Bus,
  vPu: number | null,
  { voltageDeadbandPu }: Settings,
  rating: Rating = 'continuous',
): boolean {
  const { vMin, vMax } = voltageLimits(bus, rating);
  return vPu !== null && (vPu < vMin - voltageDeadbandPu || vPu > vMax + voltageDeadbandPu);
}
