/** Of the secure dispatch. An excess is in its limit's `excessUnit`, and a control is per unit of the base power. */
export const TUNING = {
  maxRounds: 60,
  /** Of the time limit. The rest is for measuring the result's disturbance margin, to one of `marginSteps` parts. */
  searchShare: 0.85,
  marginSteps: 16,
  /** A margin that held is screened again within a search after a move of this share of a headroom. */
  rescreenAfter: 1 / 3,
  /** A round must lower the penalised cost by this share to count as progress. */
  minImprovement: 1e-3,
  /** Two dispatches tie on total excess, or on disturbance margin, if they differ by less than this. */
  tie: { excess: 0.02, margin: 0.01 },
  /** A warm start's radius: at first, its growth after progress, and what is added for each unit of the worst excess. */
  radius: { initial: 0.05, growth: 2, perExcess: 3 },
  /** The proximal weight at an excess of 1, and the excess below which it grows no further. */
  proximal: { weight: 0.03, minExcess: 1e-4 },
  /** The cost of a unit of excess, in units of the base power. Each outweighs any saving, so they set priorities. */
  penalty: { contingency: 1000, intactMargin: 300, contingencyMargin: 100, relaxed: 10 },
  barrier: { firstMu: 1e-2, lastMu: 1e-8 },
  /** Cuts are held this far inside their limits, to allow for the solver's accuracy. */
  backOff: 1e-5,
  /** In a round. Few contingencies bind, and securing the worst often secures others. */
  maxNewScenarios: 24,
  /** In a round, a scenario monitors up to `maxNew` more limits with less slack than `near`, and skips those beyond `far`. */
  monitoring: { maxNew: 2, near: 0.02, far: 0.2 },
  /** A cut with less slack than `active` is kept for `lifetime` more steps. One within `redundant` of a new cut is dropped. */
  cuts: { active: 1e-3, lifetime: 4, redundant: 1e-6, differenceStep: 1e-6 },
  /** The power flow confirms a predicted excess if they differ by less than this. */
  prediction: { absolute: 1e-4, relative: 0.02 },
  /** A scenario is relaxed after so many infeasible steps in a row, or after one confirmed at this share of the worst excess. */
  relaxation: { maxInfeasibleSteps: 3, shareOfWorst: 0.25 },
  /** A corner that the master problem misses by more is relaxed at once, so that it does not distort the step. */
  infeasibleCornerExcess: 1e-3,
  /** The relaxed contingency with the least excess is retried at the end of a cold start, if that is below `excess`. */
  retry: { count: 1, excess: 0.02 },
  /** How many warm-started searches may follow a cold one. */
  maxRefinements: 3,
  /** A cycle starts cold as well if the optimum without security has changed by this share. */
  coldStartChange: 0.005,
} as const;
