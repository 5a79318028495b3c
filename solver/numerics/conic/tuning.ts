/** Of the cone solver. The kernel is compiled apart, and has its own step lengths and starting point. */
export const CONIC_TUNING = {
  fullAccuracy: 1e-8,
  mostIterations: 60,
  leastStep: 1e-3,
  /** Where rounding stops progress, a point within this many tolerances is still returned. */
  acceptable: 100,
  /** An error that has grown again by this factor is rounding, which more iterations only add to. */
  divergence: 10,
  /** Below this, the tolerance on the objective is absolute. */
  objectiveFloor: 1e-2,
  /** For `roughness`, a cutoff counts as at most this share of the objective away. */
  farthestCutoff: 0.02,
  /** However rough the objective may be. More would let an infeasible node pass for solved. */
  mostInfeasibility: 4e-4,
};
