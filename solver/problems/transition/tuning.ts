/** Of the transition dispatch. */
export const TRANSITION_TUNING = {
  mostRounds: 12,
  /** A round that moves the cost by less than this share changes nothing that an operator could see. */
  convergedShare: 1e-3,
  /** Of a limit: the losses alone move a flow by this much when the voltage level changes. */
  driftShare: 0.001,
  /** Nearer than this, a solution is on the border between two regimes. */
  borderPu: 1e-5,
  solver: { firstMu: 0.1, restartMu: 10, lastMu: 1e-8, tolerance: 1e-8 },
  /**
   * Most important first. Encroachment is 0 outside a limit's guard band and 1 on the limit; the rest are per unit. Moving
   * one MW between two stations costs twice `movedPower`, so the line is unloaded while that takes a tenth of a MW off it.
   */
  cost: {
    worstEncroachment: 100,
    encroachment: 1,
    breakerPower: 0.5,
    movedPower: 0.025,
    /** A schedule stands for an AC network or a contract, so it is left only to keep a limit. */
    movedOffSchedule: 0.5,
    movedVoltage: 0.05,
    voltageSwing: 30,
  },
  /** A lower voltage level buys a little line headroom, which is not worth swinging the whole grid further than this. */
  freeSwingPu: 0.01,
  /** Of a quantity's range. A line's guard band starts no higher than its continuous limit. */
  guardBandShare: 0.1,
};
