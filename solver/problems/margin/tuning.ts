/** Of the disturbance margin. A swing is the change of a limited quantity from a dispatch to its worst corner. */
export const MARGIN_TUNING = {
  /** The largest margin is found to one of this many parts of the whole. */
  steps: 64,
  firstStride: 4,
  /** The `fresh` rounds tighten the original limits. Later ones only tighten further, so that they cannot cycle. */
  rounds: { most: 8, fresh: 3, toImprove: 1 },
  /** Room for the swings to change with the dispatch. It doubles each round. */
  pad: { voltagePu: 5e-6, flowShare: 1e-4 },
  bindingPu: 1e-5,
  /** Most dispatches are robust as they are, which is worth checking even past the time limit. */
  lateCheckMs: 500,
  /** Shares of the time that remains, for stages that others follow. */
  timeShare: { present: 0.7, nominal: 0.5, nominalAsPoorGuide: 0.06, partialMargin: 0.7, ranking: 0.5 },
  /** Shares of the loss. A `costly` margin makes the nominal topology a poor guide. A `cheap` one leaves nothing to gain. */
  cost: { costly: 0.08, cheap: 0.01 },
  /** Each turn tries so many operations on the lines that are loaded to `bindingShare`, and must save `leastGain`. */
  descent: { operations: 16, bindingShare: 0.99, leastGain: 5e-4 },
  corners: {
    /** Up to this many fluctuating nodes, every corner is tried. Fewer where that is repeated for each contingency. */
    enumerated: { intact: 6, screened: 3 },
    /** A line is examined if this many times its linear swing would violate its limit. */
    screeningFactor: 1.5,
    ascentSteps: 4,
    /** Between these shares of its limit, a line has so many of its ambiguous loads tried with the other sign. */
    nearLimit: { least: 0.98, most: 1.01, flips: 6 },
  },
  /** A saturated station keeps a little of its droop, so that the matrix is regular even when all are saturated. */
  sensitivities: { saturatedShare: 1e-6, leastDroopPu: 1e-9, loadsPerClockCheck: 32 },
};
