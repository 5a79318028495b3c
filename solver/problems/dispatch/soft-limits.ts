import { imposeSoft, type Limit } from '../../model/elements/limit.ts';
import { polynomial } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';

/** In units of the base power: high enough that no limit is violated to save losses. */
const EXCESS_PRICE = 20;
/** The weight of an excess's square, which spreads an overload evenly. */
const SQUARE_WEIGHT = 10;

/** Each limit may be exceeded, at a price. */
export function penaliseViolations(program: NonlinearProgram, limits: readonly Limit[]): void {
  for (const limit of limits) {
    if (limit.least === -Infinity && limit.most === Infinity) continue;
    const excess = program.variable(0, Infinity);
    imposeSoft(program, limit, excess);
    program.addCost(polynomial([0, EXCESS_PRICE, EXCESS_PRICE * SQUARE_WEIGHT], excess));
  }
}
