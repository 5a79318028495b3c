import type { GridCase } from '../../case/case.ts';
import type { Violation } from '../../case/operating-point.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { leastViolating } from './emergency.ts';
import { leastShedding, type SheddingPlan } from './load-shedding.ts';

export interface BindingConstraints {
  /** What the least violating dispatch breaks, or where the load cannot be balanced at all, the limits on supply. */
  violations: Violation[];
  reliefMw?: number;
  relief?: SheddingPlan['changes'];
}

/** Why the present topology has no dispatch. Nothing is in the way where only a margin was. */
export function bindingConstraintsOf(grid: GridCase, timeLimitS: number): BindingConstraints {
  const deadline = new Deadline(timeLimitS * 1000);
  const emergency = leastViolating(grid, deadline.portion(0.5));
  const relief = leastShedding(grid, deadline);
  return {
    violations: emergency?.violations ?? relief?.supplyLimits ?? [],
    reliefMw: relief?.reliefMw,
    relief: relief?.changes,
  };
}
