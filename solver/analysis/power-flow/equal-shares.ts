import type { Converter } from '../../case/case.ts';
import { ratingMw } from '../../case/grid-size.ts';
import { type Expression, less, scaled } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';

/** Converters that control one quantity leave their powers undetermined, so each carries the same share of its rating. */
export function addEqualShares(
  program: NonlinearProgram,
  parallel: readonly { converter: Converter; power: Expression }[],
): void {
  const ratings = parallel.map(({ converter }) => ratingMw(converter));
  const mostMw = Math.max(...ratings);
  const largest = ratings.indexOf(mostMw);
  parallel.forEach(({ power }, at) => {
    const ratio = mostMw > 0 ? ratings[at] / mostMw : 1;
    if (at !== largest) program.equal(less(power, scaled(ratio, parallel[largest].power)));
  });
}
