/** Finite bounds on every variable. Equal ones fix it, which is how a node of the search differs from the root. */
export interface Box {
  lower: Float64Array;
  upper: Float64Array;
}

/**
 * Minimise `cost`·x + `constantCost` over a box, with each row an affine function of x. The first `equalities` rows
 * are zero. The others come in blocks, each in a second-order cone: its first row is at least the norm of the rest.
 * Blocks of one row, the linear inequalities, come first.
 */
export interface StandardForm {
  cost: Float64Array;
  constantCost: number;
  box: Box;
  equalities: number;
  inequalities: number;
  /** Rows in compressed form. */
  rowStart: Int32Array;
  column: Int32Array;
  weight: Float64Array;
  constant: Float64Array;
  /** The first row of each block, and then the number of rows. */
  blockStart: Int32Array;
  /** For each block, the variable whose fixing drops it, or −1. */
  guard: Int32Array;
}

export function isDropped({ guard }: StandardForm, { lower, upper }: Box, block: number): boolean {
  return guard[block] >= 0 && lower[guard[block]] === upper[guard[block]];
}

/**
 * Weak duality: the least of the Lagrangian over the box lies below the optimum for any multipliers in the dual cone,
 * one a row. So the bound does not rest on a solver's tolerances, nor on its having converged.
 */
export function provenBound(
  form: StandardForm,
  box: Box,
  multipliers: Float64Array,
  reducedCosts: Float64Array,
): number {
  const { rowStart, column, weight, constant, blockStart } = form;
  for (let block = 0; block + 1 < blockStart.length; block++) {
    let squares = 0;
    for (let row = blockStart[block] + 1; row < blockStart[block + 1]; row++) squares += multipliers[row] ** 2;
    multipliers[blockStart[block]] = Math.max(multipliers[blockStart[block]], Math.sqrt(squares));
  }
  let bound = form.constantCost;
  reducedCosts.set(form.cost);
  for (let row = 0; row < constant.length; row++) {
    const multiplier = multipliers[row];
    bound -= multiplier * constant[row];
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      reducedCosts[column[entry]] -= multiplier * weight[entry];
    }
  }
  for (let index = 0; index < reducedCosts.length; index++) {
    bound += reducedCosts[index] * (reducedCosts[index] > 0 ? box.lower[index] : box.upper[index]);
  }
  return Number.isFinite(bound) ? bound : -Infinity;
}

export function isEmpty({ lower, upper }: Box): boolean {
  for (let index = 0; index < lower.length; index++) if (lower[index] > upper[index]) return true;
  return false;
}
