import type { Deadline } from '../deadline.ts';

/** A whole state of the interior-point method. It begins with the variables, and then the multipliers of the rows. */
export type PrimalDual = Float64Array;

interface Solution {
  x: Float64Array;
  /** By how much `bound` rises for each unit that a variable's lower bound does, where positive. */
  reducedCosts: Float64Array;
  /** A warm start for a solve over a similar box. */
  end?: PrimalDual;
}

/** `bound` is proven to lie below the optimum. It is ∞ if `infeasible`, and −∞ after a time limit or a stall. */
export type ConicOutcome =
  | ({ status: 'solved'; bound: number } & Solution)
  | ({ status: 'infeasible' | 'cut-off' | 'time-limit' | 'stalled'; bound: number } & {
      [Key in keyof Solution]?: undefined;
    });

export const INFEASIBLE: ConicOutcome = { status: 'infeasible', bound: Infinity };

export function unsolved(deadline?: Deadline): ConicOutcome {
  return { status: deadline?.hasPassed ? 'time-limit' : 'stalled', bound: -Infinity };
}
