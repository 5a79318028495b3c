import { BUS_VOLTAGE } from './elements/bus.ts';
import type { GridLimit } from './elements/limit.ts';
import { LINE_FLOW } from './elements/line.ts';
import { NEUTRAL_VOLTAGE, RETURN_CURRENT } from './elements/return-path.ts';

/** The limits of the DC grid itself. Violations, alarms, constraints, nonlinear rows and tightened limits all come from these. */
export const GRID_LIMITS: readonly GridLimit[] = [BUS_VOLTAGE, LINE_FLOW, NEUTRAL_VOLTAGE, RETURN_CURRENT];
