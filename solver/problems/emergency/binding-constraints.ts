import type { GridCase } from '../../case/case.ts';
import type { Violation } from '../../case/operating-point.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { leastViolating } from './emergency.ts';
import { leastShedding, type SheddingPlan } from './load-shedding.ts';

export interface BindingConstraints {
  /** Those of the least violating dispatch, or where the load cannot be balanced at all, the limits on supply. */
  violations: Violation[];
  reliefMw?: number;
  relief?: SheddingPlan['changes'];
}

/** Why the present topology has no dispatch. Empty where only a margin is infeasible. */
export function bindingConstraintsOf(grid: GridCase, timeLimitS: number): BindingConstraints {
  const deadline = new Deadline(timeLimitS * 1000);
  const emergency = leastViolating(grid, deadline.portion(0.5));
  const shedding = leastShedding(grid, deadline);
  return {
    violations: emergency?.violations ?? shedding?.supplyLimits ?? [],
    reliefMw: shedding?.reliefMw,
    relief: shedding?.changes,
  };
}
