import { type Affine, minus, sum, times, type Variable } from '../numerics/affine.ts';
import type { Program } from '../numerics/conic/program.ts';
import type { ProblemLine } from '../opf/problem.ts';
import type { LineEnds, LineSwitch } from '../opf/relaxation.ts';

export interface LineModel extends LineEnds {
  loss: Affine;
  switch?: LineSwitch;
}

/** Where a line is linearised: its current, and the weight of straying from it, in units of its own loss. */
export interface LineAnchor {
  current: number;
  stiffness: number;
}

/**
 * A line in branch-flow variables: p enters at `from`, and l is the squared current.
 *
 * A switchable line may be open by a share `opened`. That frees its voltage equation by the same share of the widest
 * possible difference, takes that share off its rating, and raises its loss, as the perspective of its cone does.
 * Both of its states satisfy these constraints exactly, and the mixtures in between are dear.
 */
export function addLine(
  program: Program,
  line: ProblemLine,
  ceiling: number,
  [wFrom, wTo]: [Variable, Variable],
  anchor?: LineAnchor,
): LineModel {
  const { r } = line;
  const [[fromLeast, fromMost], [toLeast, toMost]] = [program.range(wFrom), program.range(wTo)];
  // Wider than the ceiling, so that the rating's multiplier falls on its own row and prices an opening.
  const p = program.variable(-2 * ceiling, 2 * ceiling);
  const l = program.variable(0, ceiling ** 2 / Math.min(fromLeast, toLeast));
  const tangent = anchor && minus(times(2 * anchor.current, p), times(anchor.current ** 2, wFrom));
  const toPower = minus(times(r, tangent ?? l), p);
  const misfit = sum(minus(wFrom, wTo), times(-r, minus(p, toPower)));
  const loss = times(r, tangent ? sum(l, times(anchor.stiffness, minus(l, tangent))) : l);

  const [rise, fall] = line.switchable ? [program.variable(0, 1), program.variable(0, 1)] : [];
  const opened = sum(rise ?? 0, fall ?? 0);
  const [widestRise, widestFall] = [Math.max(toMost - fromLeast, 0), Math.max(fromMost - toLeast, 0)];
  program.equal(misfit, minus(times(widestFall, fall ?? 0), times(widestRise, rise ?? 0))); // (19n), (19o)
  program.squaresAtMost([p], l, minus(wFrom, times(fromLeast, opened)), l); // (11), relaxed
  program.atMost(p, times(Math.min(line.forward, ceiling), minus(1, opened)), l); // (19p)
  program.atMost(toPower, times(Math.min(line.backward, ceiling), minus(1, opened)), l); // (19q)
  if (!rise || !fall) return { fromPower: p, toPower, loss };

  return {
    fromPower: p,
    toPower,
    loss,
    switch: {
      opened,
      whenClosed: [
        [rise, 0],
        [fall, 0],
      ],
      whenOpen: [
        [p, 0],
        [l, 0],
      ],
      misfits: [misfit],
      flow: p,
      openingCostMw: (reducedCosts) => Math.min(reducedCosts[rise.index], reducedCosts[fall.index]),
      // Opening a line widens the voltage difference that drove its flow.
      promise: (x, reducedCosts) => -reducedCosts[(x[p.index] > 0 ? fall : rise).index],
    },
  };
}
