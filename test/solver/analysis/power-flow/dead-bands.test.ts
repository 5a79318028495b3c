import { expect, test } from 'vitest';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { conductorCaseOf } from '../../../../solver/case/poles.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import { bestDispatch } from '../../../../solver/problems/best-dispatch.ts';
import { loadCase } from '../../../support/cases.ts';
import { asBipole } from '../../../support/random-bipole.ts';
import { randomGrid } from '../../../support/random-grid.ts';

test('set-points that nearly balance always settle where every converter has a dead band', () => {
  const grid = loadCase('b4-modified');
  const { setPoints } = bestDispatch(grid, { margin: 'none', timeLimitS: 60 })!;
  const random = seededRandom(1);
  for (let trial = 0; trial < 1000; trial++) {
    const [spreadPu, spreadMw] = [10 ** (-2 - 3 * random()), 10 ** (1 - 4 * random())];
    const nearly = setPoints.map((each) => ({
      ...each,
      deadBandPu: 0.002,
      vPu: each.vPu + spreadPu * (random() - 0.5),
      pDcMw: each.pDcMw + spreadMw * (random() - 0.5),
    }));
    expect(droopFlow(grid, nearly).deadBusIds).toEqual([]);
  }
});

test.each([1, 2, 3, 4, 5])('so do they where one converter joins the poles of a bipole (seed %d)', (seed) => {
  const grid = conductorCaseOf(asBipole(randomGrid(4, seed), ({ id }) => id !== 'C1'));
  const { setPoints } = bestDispatch(grid, { margin: 'none', timeLimitS: 60 })!;
  const random = seededRandom(seed);
  for (let trial = 0; trial < 40; trial++) {
    const nearly = setPoints.map((each) => ({ ...each, deadBandPu: 0.002, vPu: each.vPu + 0.004 * (random() - 0.5) }));
    expect(droopFlow(grid, nearly).deadBusIds).toEqual([]);
  }
});
