import { droopFlow } from '../analysis/power-flow/droop-flow.ts';
import type { DcLayer } from '../case/forms.ts';
import type { OperatingPoint, SetPoint } from '../case/operating-point.ts';
import { describeOperations, nameOperations, type Operation, withOperations } from '../case/topology.ts';
import { flowViolations, loadingAndVoltageOf } from '../model/limits.ts';
import type { Deadline } from '../numerics/deadline.ts';
import { breakerOf, dutyOf } from '../problems/transition/breaker.ts';
import { blockingReasonOf, findTransition, type InitialState } from '../problems/transition/transition.ts';
import type { SwitchOption, SwitchStep } from './switch-option.ts';

export type Plan = Pick<SwitchOption, 'steps' | 'obstacle'>;

export function blocked(reason: string): Plan {
  return { steps: [], obstacle: reason };
}

export const OUT_OF_TIME = 'The solver ran out of time before it found a safe switching sequence.';

/**
 * The switching sequence from the present state to the final set-points: closings first, one breaker at a time, each
 * under its own transition dispatch. The given order is tried first, then the others. `finalGrid` is for when the final
 * set-points follow a new schedule.
 */
export function planSteps(
  grid: DcLayer,
  operations: readonly Operation[],
  ends: { present: OperatingPoint; final: SetPoint[]; finalGrid?: DcLayer },
  closingLimitPu: number,
  deadline: Deadline,
): Plan {
  const tolerated = flowViolations(grid, ends.present, 'short-term');
  const { finalGrid = withOperations(grid, operations) } = ends;
  const finalFlow = droopFlow(finalGrid, ends.final);
  const finalReason = blockingReasonOf(finalGrid, finalFlow, { present: ends.present, tolerated });
  if (finalReason) return blocked(`Even with the best dispatch afterwards, ${finalReason}.`);

  const deadEnds = new Set<string>();
  let reason: string | undefined;
  const stepsFrom = (now: DcLayer, start: InitialState, remaining: readonly Operation[]): SwitchStep[] | undefined => {
    if (remaining.length === 0) {
      return [{ kind: 'dispatch', purpose: 'final', setPoints: ends.final, ...loadingAndVoltageOf(grid, finalFlow) }];
    }
    if (deadEnds.has(describeOperations(remaining))) return undefined;
    const closings = remaining.filter(({ action }) => action === 'close');
    for (const operation of closings.length > 0 ? closings : remaining) {
      if (deadline.hasPassed) return undefined;
      const breaker = breakerOf(now, operation, closingLimitPu);
      const transition = findTransition(now, breaker, start, deadline);
      if (transition.status === 'blocked') {
        reason ??= `No dispatch was found under which it is safe to ${nameOperations([operation])}: at best, ${transition.blockingReason}.`;
        continue;
      }
      const { setPoints, before, after } = transition;
      const others = remaining.filter((other) => other !== operation);
      const rest = stepsFrom(withOperations(now, [operation]), { present: after, tolerated }, others);
      if (!rest) continue;
      return [
        { kind: 'dispatch', purpose: 'transition', setPoints, ...loadingAndVoltageOf(grid, before) },
        { kind: 'operate', operation, ...dutyOf(now, breaker, before), ...loadingAndVoltageOf(grid, after) },
        ...rest,
      ];
    }
    deadEnds.add(describeOperations(remaining));
    return undefined;
  };

  const steps = stepsFrom(grid, { present: ends.present, tolerated }, operations);
  return steps ? { steps } : blocked(reason && !deadline.hasPassed ? reason : OUT_OF_TIME);
}
