import type { OperatingPoint } from '../../case/operating-point.ts';
import type { Extremes } from '../../model/limits.ts';

/** Where the grid settles with its set-points held. */
export interface Flow extends OperatingPoint {
  /** Buses of islands that have no steady state. They are at 0 pu, and nothing flows there. */
  deadBusIds: string[];
  /** Load on dead buses and behind converters that are off. */
  cutOffMw: number;
}

/** The state after one line is lost, with set-points held. */
export interface Outage extends Extremes {
  lineId: string;
  cutOffMw: number;
}
