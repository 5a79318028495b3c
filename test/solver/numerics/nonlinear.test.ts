import { describe, expect, it } from 'vitest';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { flatEstimate } from '../../../solver/model/equations/estimate.ts';
import { sum, times } from '../../../solver/numerics/affine.ts';
import { Deadline } from '../../../solver/numerics/deadline.ts';
import { Derivatives } from '../../../solver/numerics/nonlinear/derivatives.ts';
import { less, product, rootOf, scaled, squares } from '../../../solver/numerics/nonlinear/expression.ts';
import { solveNonlinear } from '../../../solver/numerics/nonlinear/interior-point.ts';
import { NonlinearProgram } from '../../../solver/numerics/nonlinear/program.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { dispatchProgram } from '../../../solver/problems/dispatch/local-dispatch.ts';
import { problemOf } from '../../../solver/problems/dispatch/problem.ts';
import { loadCase } from '../../support/cases.ts';
import { formatFixturePath } from '../../support/formats.ts';

describe('the nonlinear solver', () => {
  it('reaches the known optimum of problem 71 of Hock and Schittkowski', () => {
    const program = new NonlinearProgram();
    const [a, b, c, d] = [1, 5, 5, 1].map((start) => program.variable(1, 5, start));
    const [ad, bc] = [program.variable(0, 25, 1), program.variable(0, 25, 25)];
    program.equal(less(product(a, d), [ad]));
    program.equal(less(product(b, c), [bc]));
    program.between(25, product(ad, bc), Infinity);
    program.equal([...squares(a, b), ...squares(c, d)], 40);
    program.addCost([...product(ad, sum(a, b, c)), c]);
    const { x, cost } = solveNonlinear(program).solution!;
    expect(cost).toBeCloseTo(17.0140173, 6);
    expect([...x.slice(0, 4)]).toEqual([1, 4.743, 3.82115, 1.379408].map((value) => expect.closeTo(value, 4)));
  });

  it('leaves a maximum at which it starts, and gives the multiplier of the limit that stops it', () => {
    const program = new NonlinearProgram();
    const [x, y] = [program.variable(-Infinity, Infinity, 1e-3), program.variable(0, 0)];
    program.addCost(scaled(-3, squares(x, y)));
    program.between(-Infinity, squares(x, y), 4);
    const { cost, multipliers } = solveNonlinear(program).solution!;
    expect([cost, multipliers[0]]).toEqual([expect.closeTo(-12, 6), expect.closeTo(3, 6)]);
  });

  it.each([0, 0.02])('settles on the corner of a linear loss, beside a quadratic one of %d', (quadratic) => {
    const program = new NonlinearProgram();
    const [x, size] = [program.variable(-1, 1, 0.7), program.variable()];
    program.equal(less(scaled(0.01, rootOf(squares(x, 0), 1)), [size]));
    program.addCost([size, times(0.005, x), ...scaled(quadratic, squares(x, 0))]);
    const solution = solveNonlinear(program).solution!;
    expect(Math.abs(solution.x[0])).toBeLessThan(1e-3);
    expect(solution.x[1]).toBeCloseTo(0.01 * Math.abs(solution.x[0]), 8);
  });

  it('tells constraints that cannot be met from a time limit', () => {
    const circleBeyond = (least: number) => {
      const program = new NonlinearProgram();
      program.equal(squares(program.variable(least, 5), program.variable()), 1);
      return program;
    };
    expect(solveNonlinear(circleBeyond(0.5))).toEqual({ status: 'optimal', solution: expect.anything() });
    expect(solveNonlinear(circleBeyond(1.5))).toEqual({ status: 'locally-infeasible' });
    expect(solveNonlinear(circleBeyond(0.5), { deadline: new Deadline(0) })).toEqual({ status: 'time-limit' });
  });

  it('stalls where the constraints are met and the cost has no minimum', () => {
    const program = new NonlinearProgram();
    const [x, y] = [program.variable(-Infinity, 1), program.variable()];
    program.equal([sum(x, y)], 1);
    program.addCost([x]);
    expect(solveNonlinear(program)).toEqual({ status: 'stalled' });
  });

  it.each([
    ['infeasible', 'locally-infeasible'],
    ['b4-modified', 'optimal'],
  ])('finds the dispatch of the case %s %s', (name, status) => {
    const problem = problemOf(loadCase(name));
    expect(solveNonlinear(dispatchProgram(problem, flatEstimate(problem)).program).status).toBe(status);
  });
});

it('has the first and second derivatives of a whole AC/DC program that differences give', () => {
  const problem = problemOf(readCaseFile(formatFixturePath('ac-dc.m')));
  const { program } = dispatchProgram(problem, flatEstimate(problem));
  const derivatives = new Derivatives([
    ...program.constraints.map(({ expression }) => expression),
    program.costs.flat(),
  ]);
  const random = seededRandom(1);
  const x = Float64Array.from(program.start, (start) => start + 0.2 + 0.1 * random());
  const [direction, weights] = [x.map(() => random() - 0.5), derivatives.values.map(() => random())];
  const at = (step: number) => {
    derivatives.evaluate(
      x.map((value, index) => value + step * direction[index]),
      0,
    );
    derivatives.differentiate(weights);
    const slopes = weights.map((_, row) => derivatives.slope(row, direction));
    const slope = slopes.reduce((total, each, row) => total + weights[row] * each, 0);
    return { values: derivatives.values.slice(), slopes, slope };
  };
  const [before, after, here] = [at(-1e-5), at(1e-5), at(0)];
  here.slopes.forEach((slope, row) => expect(slope).toBeCloseTo((after.values[row] - before.values[row]) / 2e-5, 5));
  const { hessian, hessianRow, hessianColumn } = derivatives;
  const curvature = hessian.reduce((total, entry, place) => {
    const [row, column] = [hessianRow[place], hessianColumn[place]];
    return total + (row === column ? 1 : 2) * entry * direction[row] * direction[column];
  }, 0);
  expect(curvature).toBeCloseTo((after.slope - before.slope) / 2e-5, 4);
});
