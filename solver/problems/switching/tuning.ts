/** Of the topology search. Effort is counted in solves, not in time, so that a search runs the same on any machine. */
export const SEARCH_TUNING = {
  /** Bounding, branching and ranking need little accuracy. */
  nodeAccuracy: { tolerance: 1e-6, roughness: 0.1 },
  /** This share of the gap is for proving the least loss, and the rest for preferring fewer operations at equal loss. */
  proofShare: 0.25,
  /** Branch and bound runs alone for its `headStart`, and then for a `turn` between two steps of the local search. */
  solves: { headStart: 64, firstDives: 50, turn: 16 },
  /** Once the bound is this share of the loss, the tree's turn grows each time that the local search fails. */
  closeBoundShare: 0.97,
  /** The branching score is the residual times the flow to this power. Below `integral`, a node counts as integral. */
  branching: { flowExponent: 1.25, integral: 1e-7 },
  /** Open nodes keep their solutions, as warm starts, up to about this much memory. */
  mostWarmBytes: 64e6,
  /** A descent takes the best of this many moves, or else the first that helps. */
  movesCompared: 4,
  neighbourhood: { firstLines: 16, growth: 1.5, solvesPerLine: 4 },
  /** The way to a better topology may lead over ones that lose this many times as much. */
  detour: 1.25,
};
