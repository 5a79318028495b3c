import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import { converterVoltagesIn } from '../bipoles.ts';

export interface ConverterChange {
  setPoint: SetPoint;
  nowMw: number | null;
  nowPu: number | null;
  changeMw: number | null;
}

/** How far the last dispatch would move each converter from where it was last measured, the furthest first. */
export function dispatchChanges(state: ConsoleState): ConverterChange[] {
  const { dispatch, reading } = state;
  const voltagesPu = converterVoltagesIn(state);
  const changes = (dispatch?.setPoints ?? []).map((setPoint, index): ConverterChange => {
    const nowMw = reading?.snapshot.converterMw[index] ?? null;
    const nowPu = voltagesPu[index];
    return { setPoint, nowMw, nowPu, changeMw: nowMw === null ? null : setPoint.pDcMw - nowMw };
  });
  return changes.sort((a, b) => Math.abs(b.changeMw ?? 0) - Math.abs(a.changeMw ?? 0));
}
