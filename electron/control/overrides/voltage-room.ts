import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { EstimatedPlant } from '../../../solver/case/forms.ts';
import type { SetPoint, Violation } from '../../../solver/case/operating-point.ts';
import { islandsOf } from '../../../solver/case/topology.ts';
import { flowViolations, isSameLimit, worstFirst } from '../../../solver/model/limits.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { passingLimitSet } from '../set-point-check.ts';

// Less load lifts the voltages, which the optimum holds at their limit. So the droop lines move before a step of shedding.

/** Of voltage, for what the loads do between making room and taking the step. */
const SPARE_PU = 0.002;

/** `grid` has the loads after the step. Each island or pole moves by itself, since another may be on its opposite limit. */
export function withVoltageRoom(grid: EstimatedPlant, held: SetPoint[]): SetPoint[] | undefined {
  const violations = flowViolations(grid, droopFlow(grid, held), 'short-term');
  const ofVoltage = worstFirst(violations.filter(({ quantity }) => quantity === 'bus-voltage'));
  if (ofVoltage.length === 0) return undefined;
  const shiftsPu = new Map(
    islandsOf(grid).flatMap((island) => {
      const busIds = island.map((bus) => grid.buses[bus].id);
      const worst = ofVoltage.find(({ elementId }) => busIds.includes(elementId));
      const excessPu = worst ? worst.value - worst.limit : 0;
      return busIds.map((id) => [id, -excessPu - Math.sign(excessPu) * SPARE_PU]);
    }),
  );
  return held.map((each, index) =>
    each.control === 'off' ? each : { ...each, vPu: each.vPu + (shiftsPu.get(grid.converters[index].bus) ?? 0) },
  );
}

/**
 * The overloads that stand now, as they would be under these set-points. A lower voltage raises every current, so no room
 * could be made beside an overcurrent unless that may grow until the step relieves it.
 */
export function standingUnder(measurement: Measurement, setPoints: SetPoint[]): Violation[] {
  const { physical } = measurement;
  const { tolerated } = passingLimitSet(measurement);
  return flowViolations(physical, droopFlow(physical, setPoints), 'short-term').filter(
    (violation) => violation.quantity !== 'bus-voltage' && tolerated.some((each) => isSameLimit(each, violation)),
  );
}
