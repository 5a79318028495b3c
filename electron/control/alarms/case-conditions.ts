import type { GridCase } from '../../../solver/case/case.ts';
import { implausibleData } from '../../../solver/case/plausibility.ts';
import type { Condition } from './alarms.ts';

/** Every set-point is checked against the case, so no later check can find a fault in the case itself. */
export function caseConditions(grid: GridCase): Condition[] {
  return implausibleData(grid).map(({ check, message, advice }) => ({
    id: `case:${check}`,
    kind: 'case',
    priority: 'medium',
    message,
    advice: `${advice} Correct the case and open it again.`,
  }));
}
