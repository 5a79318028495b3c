/** What an hour at `p` MW costs: the sum of these terms, in whatever money the case uses. */
export interface Costs {
  fixedCostPerH?: number;
  /** Times p. */
  costPerMwh?: number;
  /** Times p². */
  costPerMw2h?: number;
  /** A convex, piecewise linear cost through these points, in rising order; its end segments go on. */
  costPoints?: { pMw: number; costPerH: number }[];
  scheduleMw?: number;
  /** Times |p − scheduleMw|. */
  deviationCostPerMwh?: number;
}
