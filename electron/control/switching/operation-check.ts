import { statesAround, riskIn } from '../../../solver/advice/switching-risk.ts';
import { anchoredAt } from '../../../solver/analysis/estimation/sensor-offsets.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { indexById, islandsOf, type Operation, withOperations } from '../../../solver/case/topology.ts';
import { amountIn, unitsOf } from '../../../solver/case/units.ts';
import { lineReadings } from '../../../solver/model/measured-state.ts';
import { isLive } from '../../protocol/plant.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { checkSetPoints, type LimitSet } from '../set-point-check.ts';

/** Why the grid would be unsafe just after the operation under these set-points, if it would. */
export function unsafeAfter(
  measurement: Measurement,
  operation: Operation,
  setPoints: readonly SetPoint[],
  limitSet: LimitSet,
): string | undefined {
  const physical = withOperations(measurement.physical, [operation]);
  if (islandsOf(physical).length > islandsOf(measurement.physical).length) return 'it would island part of the grid';
  const verdict = checkSetPoints({ ...measurement, physical }, setPoints, limitSet);
  if ('failure' in verdict) return verdict.failure;
  return measurement.isIdeal ? undefined : riskIn(statesAround(measurement.uncertainty(), setPoints, operation).after);
}

/** The set-points that the plant holds, moved so that they explain where it is measured to stand. */
export function asMeasured(measurement: Measurement, held: SetPoint[]): SetPoint[] {
  const { isIdeal, physical } = measurement;
  return isIdeal ? held : anchoredAt(measurement.uncertainty().best, held, droopFlow(physical, held));
}

/** Why the breaker itself may not move at the measured current and voltage, if it may not. */
export function beyondBreaker(
  { grid, snapshot }: Measurement,
  { lineId, action }: Operation,
  closingLimitPu: number,
): string | undefined {
  const { line, from, to, currentKa, acrossKv } = lineReadings(grid, snapshot)[indexById(grid.lines)(lineId)];
  const units = unitsOf(grid);
  if (action === 'open') {
    const limitKa = line.interruptLimitKa ?? Infinity;
    if (Math.abs(currentKa) <= limitKa) return undefined;
    return `it carries ${amountIn(units, Math.abs(currentKa), 'kA', 3)}, and its breaker may interrupt ${amountIn(units, limitKa, 'kA')}`;
  }
  const limitKv = line.closingLimitKv ?? closingLimitPu * grid.buses[from].baseKv;
  const energising = !isLive(snapshot.busPu[from]) || !isLive(snapshot.busPu[to]);
  if (energising || Math.abs(acrossKv) <= limitKv) return undefined;
  return `there are ${amountIn(units, Math.abs(acrossKv), 'kV', 1)} across its breaker, which may close on ${amountIn(units, limitKv, 'kV', 1)}`;
}
