import { type GridCase, type Line, lineRating, type Rating } from '../../case/case.ts';
import type { LineState } from '../../case/operating-point.ts';
import { type Affine, minus, sum, times, type Variable } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';
import { type Expression, product } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { Branch } from '../network.ts';
import { wiringOf } from '../wiring.ts';
import type { GridLimit } from './limit.ts';

/** Ohm's law, from `from` to `to`. */
export function currentIn({ from, to, r }: Pick<Branch, 'from' | 'to' | 'r'>, v: ArrayLike<number>): number {
  return (v[from] - v[to]) / r;
}

/** The same law as a residual, for where the current is an unknown of its own. */
export function unexplainedDrop(vFrom: number, vTo: number, r: number, current: number): number {
  return vFrom - vTo - r * current;
}

/** At the sending end, where it is largest. */
export function carriedMw({ fromMw, toMw }: Pick<LineState, 'fromMw' | 'toMw'>): number {
  return Math.max(Math.abs(fromMw), Math.abs(toMw));
}

/** The most that each line may carry at these voltages. A rating in kA counts at the sending end, the higher one. */
export function lineLimitsMw(grid: GridCase, buses: readonly { vPu: number }[], rating: Rating): number[] {
  const { from, to } = wiringOf(grid);
  return grid.lines.map((line, index) => {
    const sendingPu = Math.max(buses[from[index]].vPu || 0, buses[to[index]].vPu || 0) || 1;
    return lineLimitMw(line, sendingPu * grid.buses[from[index]].baseKv, rating);
  });
}

/** The same at 1 pu, for where no voltage is at hand. */
export function nominalLimitsMw(grid: GridCase, rating: Rating = 'continuous'): number[] {
  return lineLimitsMw(
    grid,
    grid.buses.map(() => ({ vPu: 1 })),
    rating,
  );
}

/** The lesser of its ratings in MW and in kA; ∞ with neither. */
export function lineLimitMw(line: Line, sendingKv: number, rating: Rating): number {
  const { mw, ka } = lineRating(line, rating);
  return Math.min(mw, line.poles * ka * sendingKv);
}

/**
 * Ohm's law in a nonlinear program, with the current as a variable of its own: a difference of voltages over a tiny
 * resistance would swamp every other term. Returns the voltage drop.
 */
export function addVoltageDrop(program: NonlinearProgram, r: number, vFrom: Variable, vTo: Variable): Affine {
  const current = program.variable(-Infinity, Infinity, (program.start[vFrom.index] - program.start[vTo.index]) / r);
  program.equal([minus(vFrom, vTo), times(-r, current)]);
  return times(r, current);
}

/** (11) in a nonlinear program: the power that enters at each end. */
export function powersInto(vFrom: Affine, vTo: Affine, current: Affine): [Expression, Expression] {
  return [product(vFrom, current), product(vTo, times(-1, current))];
}

/** A line's ratings in MW and in kA. Its two constraints are the powers into its ends. */
export const LINE_FLOW: GridLimit = {
  quantity: 'line-flow',
  isVoltage: false,
  constraintsEach: 2,
  elementsOf: ({ grid }) => grid.lines,

  check(check, grid, { buses, lines }, rating) {
    lineLimitsMw(grid, buses, rating).forEach((limitMw, index) => {
      check('line-flow', grid.lines[index].id, carriedMw(lines[index]), 0, limitMw);
    });
  },

  read({ branches }, v, { values, limits }, constraint) {
    for (const branch of branches) {
      const { from, to } = branch;
      const current = branch.closed ? currentIn(branch, v) : 0;
      const byCurrent = branch.iMax < Infinity ? branch.iMax * (Math.max(v[from], v[to]) || 1) : Infinity;
      values[constraint] = v[from] * current;
      limits[constraint++] = byCurrent < branch.forward ? byCurrent : branch.forward;
      values[constraint] = -v[to] * current;
      limits[constraint++] = byCurrent < branch.backward ? byCurrent : branch.backward;
    }
  },

  rows: ({ branches }, { v, currents }) =>
    branches.flatMap(({ from, to, forward, backward, iMax }, index) => {
      const current = currents[index];
      if (!current || !v[from] || !v[to]) return [];
      const [fromPower, toPower] = powersInto(v[from], v[to], current);
      return [
        { index, value: fromPower, least: -Infinity, most: forward },
        { index, value: toPower, least: -Infinity, most: backward },
        { index, value: [current], least: -Infinity, most: iMax },
        { index, value: [times(-1, current)], least: -Infinity, most: iMax },
      ];
    }),

  tightened: ({ branches }, most) => ({
    branches: branches.map((branch, at) => ({
      ...branch,
      forward: Math.min(branch.forward, most(2 * at)),
      backward: Math.min(branch.backward, most(2 * at + 1)),
    })),
  }),

  backedOff(grid, { lineMw }) {
    const ratingsMw = nominalLimitsMw(grid);
    return { lines: grid.lines.map((line, at) => backedOffLine(line, 1 - lineMw[at] / ratingsMw[at])) };
  },
};

/** Its short-term limits, which by default follow the continuous ones, stay where they were. */
function backedOffLine(line: Line, share: number): Line {
  const { limitMw, limitKa } = line;
  const shortTerm = lineRating(line, 'short-term');
  return {
    ...line,
    ...(limitMw !== undefined && { limitMw: share * limitMw, shortTermLimitMw: shortTerm.mw }),
    ...(limitKa !== undefined && { limitKa: share * limitKa, shortTermLimitKa: shortTerm.ka }),
  };
}

/** What a line takes out of the buses at its two ends, in a cone program. */
export interface LineEnds {
  fromPower: Affine;
  toPower: Affine;
}

/** How the search reads and decides one line. */
export interface LineSwitch {
  /** 0 when closed and 1 when open. */
  opened: Affine;
  /** The values at which each state fixes variables. */
  whenClosed: [Variable, number][];
  whenOpen: [Variable, number][];
  /** Zero in a solution that fits the closed state, and the open one. */
  residuals: Affine[];
  flow: Affine;
  /** The least that opening adds to the bound of the node that had these reduced costs. */
  openingCostMw(reducedCosts: Float64Array): number;
  /** For a closed line, positive where opening may pay, and the larger the likelier. */
  branchingScore(x: Float64Array, reducedCosts: Float64Array): number;
}

export interface ConicLine extends LineEnds {
  loss: Affine;
  switch?: LineSwitch;
}

/**
 * A line in branch-flow variables: p enters at `from`, and l is the squared current.
 *
 * A switchable line may be open by a share `opened`. That frees its voltage equation by the same share of the widest
 * possible difference, takes that share off its rating, and raises its loss, as the perspective of its cone does.
 * Both of its states satisfy these constraints exactly, and the mixtures in between are dear.
 */
export function addConicLine(
  program: Program,
  line: Branch,
  ceiling: number,
  [wFrom, wTo]: [Variable, Variable],
): ConicLine {
  const { r } = line;
  const [[fromLeast, fromMost], [toLeast, toMost]] = [program.range(wFrom), program.range(wTo)];
  // Wider than the ceiling, so that the rating's multiplier falls on its own row and prices an opening.
  const p = program.variable(-2 * ceiling, 2 * ceiling);
  const l = program.variable(0, Math.min(ceiling ** 2 / Math.min(fromLeast, toLeast), line.iMax ** 2));
  const toPower = minus(times(r, l), p);
  const residual = sum(minus(wFrom, wTo), times(-r, minus(p, toPower)));
  const loss = times(r, l);

  const [rise, fall] = line.switchable ? [program.variable(0, 1), program.variable(0, 1)] : [];
  const opened = sum(rise ?? 0, fall ?? 0);
  const [widestRise, widestFall] = [Math.max(toMost - fromLeast, 0), Math.max(fromMost - toLeast, 0)];
  program.equal(residual, minus(times(widestFall, fall ?? 0), times(widestRise, rise ?? 0))); // (19n), (19o)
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
      residuals: [residual],
      flow: p,
      openingCostMw: (reducedCosts) => Math.min(reducedCosts[rise.index], reducedCosts[fall.index]),
      // Opening a line widens the voltage difference that drove its flow.
      branchingScore: (x, reducedCosts) => -reducedCosts[(x[p.index] > 0 ? fall : rise).index],
    },
  };
}
