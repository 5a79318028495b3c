/** Of the nonlinear solver. Ipopt's name for a constant is given where it has one. */
export const NONLINEAR_TUNING = {
  mu: { first: 1e-2, last: 1e-10, linearDecrease: 5, mostDecrease: 30, superlinearPower: 1.5, errorFactor: 10 },
  /** Complementarity is in units of the last μ. A point within `acceptable` times each is returned if progress stops. */
  tolerance: { constraintViolation: 1e-9, dualInfeasibility: 1e-7, complementarity: 10, acceptable: 30 },
  mostIterations: 300,
  /** From this μ down, a feasible point is nearly optimal. */
  lateMu: 1e-4,
  /** Iterations that gain less than `leastGain`: so many end the run, or late in it turn the merit function on. */
  stall: { leastGain: 0.01, early: 30, late: 15, toMerit: 5 },
  /** A run that fails with no iterate this near to its constraints is locally infeasible. */
  infeasibleViolation: 1e-4,
  divergedMultiplier: 1e9,
  mostSmoothing: 0.1,
  /** nlp_scaling_max_gradient, and s_max. */
  scaling: { mostGradient: 10, sMax: 100 },
  /** bound_relax_factor, bound_push and kappa_sigma. */
  bounds: { relaxation: 1e-9, push: 1e-2, kappaSigma: 1e10, leastSlack: 1e-12 },
  fractionToBoundary: { least: 0.99, most: 0.9999 },
  /** θ is the constraint violation and φ the barrier objective, as in Ipopt's filter line search. */
  lineSearch: { thetaMax: 1e4, thetaMin: 1e-4, gammaTheta: 1e-5, gammaPhi: 1e-8, sTheta: 1.1, sPhi: 2.3, etaPhi: 1e-8 },
  mostBacktracks: 12,
  /** δw, added to the Hessian for inertia correction. */
  regularisation: { least: 1e-9, first: 1e-4, increase: 8, decrease: 3, restoration: 1e4, most: 1e12 },
  /** δc, for rows scaled to a gradient of 1. Refinement leaves `refinedShare` of it, which keeps dependent rows solvable. */
  dualRegularisation: { size: 1e-9, leastGradient: 1e-3, refinedShare: 1e-7 },
  /** The residual that a KKT solve may leave, as a share of its right-hand side. Early iterations need little accuracy. */
  refinement: { leastResidual: 1e-9, residualPerMu: 1e-2, mostSteps: 8 },
};
