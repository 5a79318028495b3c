import type { LineEnds, LineSwitch } from '../../model/elements/line.ts';
import type { Branch, DcNode } from '../../model/network.ts';
import { minus, sum, times, type Variable } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';

export interface LiftedBus extends DcNode {
  v: Variable;
  w: Variable;
}

export interface LiftedLine extends LineEnds {
  switch?: LineSwitch;
}

/**
 * One line of (20) with (21b). Its entry W_ij is carried by two well-scaled variables: the flow that Ohm's law would
 * give, ohmic = g·(W_ii − W_ij), and its squared current, l = g²·(W_ii + W_jj − 2·W_ij).
 */
export function addLiftedLine(
  program: Program,
  line: Branch,
  ceiling: number,
  from: LiftedBus,
  to: LiftedBus,
): LiftedLine {
  const { r } = line;
  const [top, bottom] = [Math.max(from.vMax, to.vMax), Math.min(from.vMin, to.vMin)];
  const bigM = Math.max((top * (top - bottom)) / r, ceiling);
  const most = line.switchable ? bigM : ceiling;
  const ohmic = program.variable(-2 * most, 2 * most);
  const l = program.variable(0, (most / bottom) ** 2);
  if (!line.switchable) program.narrow(l, 0, line.iMax ** 2);
  const ohmicTo = minus(times(r, l), ohmic);
  const wFromTo = minus(from.w, times(r, ohmic));
  program.equal(times(r * r, l), sum(from.w, to.w, times(-2, wFromTo)));

  program.squaresAtMost([ohmic], l, from.w); // (21b): W_ij² ≤ W_ii·W_jj
  program.squaresAtMost([times(1 / r, minus(from.v, to.v))], l, 1);
  program.squaresAtMost([sum(from.v, to.v)], sum(from.w, to.w, times(2, wFromTo)), 1);

  const [forward, backward] = [Math.min(line.forward, ceiling), Math.min(line.backward, ceiling)];
  if (!line.switchable) {
    program.atMost(ohmic, forward); // (20p) and (20q) with x = 1
    program.atMost(ohmicTo, backward);
    return { fromPower: ohmic, toPower: ohmicTo };
  }

  const x = program.variable(0, 1); // (20r)
  const opened = minus(1, x);
  const [[fromPower, fromSlack], [toPower, toSlack]] = [
    { law: ohmic, limit: forward },
    { law: ohmicTo, limit: backward },
  ].map(({ law, limit }) => {
    const [power, slack] = [program.variable(-ceiling, ceiling), program.variable(-bigM, bigM)];
    program.equal(minus(power, law), slack);
    program.between(times(-bigM, opened), slack, times(bigM, opened), x); // (20n), (20o)
    program.between(times(-ceiling, x), power, times(limit, x), power); // (20p), (20q)
    return [power, slack];
  });
  return {
    fromPower,
    toPower,
    switch: {
      opened,
      whenClosed: [
        [x, 1],
        [fromSlack, 0],
        [toSlack, 0],
      ],
      whenOpen: [
        [x, 0],
        [fromPower, 0],
        [toPower, 0],
      ],
      residuals: [fromSlack, toSlack],
      flow: fromPower,
      openingCostMw: () => 0,
      branchingScore: (solution) => Math.abs(solution[fromPower.index]),
    },
  };
}
