import { measuredLimitsMw, withDerates } from '../electron/protocol/operating-case.ts';
import type { Settings } from '../electron/protocol/settings.ts';
import type { ConsoleState } from '../electron/protocol/state.ts';
import type { Bus } from '../solver/case/case.ts';

const limitsByState = new WeakMap<ConsoleState, (number | undefined)[]>();

/** What each line may carry now: derated where the operator has done so, and a rating in kA at the measured voltage. */
export function limitsInForceMw(state: ConsoleState): (number | undefined)[] {
  const known = limitsByState.get(state);
  if (known) return known;
  const snapshot = (state.goodReading ?? state.reading)?.snapshot;
  const limitsMw = measuredLimitsMw(withDerates(state), snapshot?.busPu ?? []).map((mw) =>
    mw < Infinity ? mw : undefined,
  );
  limitsByState.set(state, limitsMw);
  return limitsMw;
}

/** Flow over the continuous limit; null where either is not known. */
export function loadingOf(limitMw: number | undefined, flowMw: number | null | undefined): number | null {
  return limitMw === undefined || flowMw === null || flowMw === undefined ? null : Math.abs(flowMw) / limitMw;
}

/** The optimum sits on its limits, so one counts as violated only beyond the alarms' deadband. */
export function voltageOutside(bus: Bus, vPu: number | null, { voltageDeadbandPu }: Settings): boolean {
  return vPu !== null && (vPu < bus.vMinPu - voltageDeadbandPu || vPu > bus.vMaxPu + voltageDeadbandPu);
}
