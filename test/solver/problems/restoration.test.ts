import { expect, it } from 'vitest';
import { conductorCaseOf } from '../../../solver/case/poles.ts';
import { flatEstimate } from '../../../solver/model/equations/estimate.ts';
import { Deadline } from '../../../solver/numerics/deadline.ts';
import { localDispatch } from '../../../solver/problems/dispatch/local-dispatch.ts';
import { staticProblemOf } from '../../../solver/problems/dispatch/problem.ts';
import { restoredDispatch } from '../../../solver/problems/dispatch/restoration.ts';
import { randomAcDcGrid } from '../../support/random-ac-grid.ts';
import { randomBipole } from '../../support/random-bipole.ts';
import { dispatched } from './support.ts';

it.each([1, 2, 3])('the restoration phase leads to the same optimum as a flat start, seed %i', (seed) => {
  for (const grid of [randomAcDcGrid(6, seed), conductorCaseOf(randomBipole(6, seed))]) {
    const problem = staticProblemOf(grid);
    const { point } = restoredDispatch(problem, new Deadline(Infinity));
    expect(point!.objectiveMw).toBeCloseTo(localDispatch(problem, flatEstimate(problem))!.objectiveMw, 3);
  }
});

it.each([2, 6, 8])(
  'a bipole with no load, whose converters all lie on the kink of their loss, is dispatched, seed %i',
  (seed) => {
    const grid = randomBipole(8, seed);
    const loads = grid.loads.map((load) => ({ ...load, pMw: 0 }));
    const noLoadMw = grid.converters.reduce((sum, { lossAPu }) => sum + lossAPu * grid.baseMva, 0);
    expect(dispatched({ ...grid, loads }, { static: true, margin: 'none' }).lossMw).toBeCloseTo(noLoadMw, 2);
  },
);
