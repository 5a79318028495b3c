import type { OperatingPoint } from '../grid/operating-point.ts';

/** Where the grid settles with its set-points held. */
export interface Flow extends OperatingPoint {
  /** Buses of islands that have no steady state. They are at 0 pu, and nothing flows there. */
  deadBusIds: string[];
  /** Load on dead buses and behind converters that are off. */
  cutOffMw: number;
}

/** The two figures by which an operator judges a state. */
export interface Stress {
  /** Flow over `limitMw`; absent where no line is rated. */
  highestLoading?: {
    lineId: string;
    share: number;
    /** How much more it may be, on a plant that is not known exactly. */ uncertainty?: number;
  };
  highestVoltage?: { busId: string; vPu: number };
  lowestVoltage?: { busId: string; vPu: number };
}

/** The state after one line is lost, with set-points held. */
export interface Outage extends Stress {
  lineId: string;
  cutOffMw: number;
}
