import { expect, it } from 'vitest';
import { networkWithout, outagesOf } from '../../../../solver/analysis/contingency/contingencies.ts';
import { solveFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import type { SetPoint } from '../../../../solver/case/operating-point.ts';
import { conductorCaseOf } from '../../../../solver/case/poles.ts';
import { networkOf } from '../../../../solver/model/compile.ts';
import { excessOf, constraintsAt } from '../../../../solver/model/constraints.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import { cutsAt, excessBy } from '../../../../solver/problems/security/cuts.ts';
import { randomBipole } from '../../../support/random-bipole.ts';
import { randomGrid } from '../../../support/random-grid.ts';
import { changed, dispatched } from '../support.ts';

const FAMILIES: Record<string, (seed: number) => GridCase> = {
  'plain droop': (seed) => randomGrid(9, seed),
  'dead bands': (seed) => changed(randomGrid(9, seed), 'converters', { deadBandPu: 0.002 }),
  'voltage control': (seed) => changed(randomGrid(9, seed), 'converters', { droopPu: 0 }),
  'ratings in kA': (seed) => changed(randomGrid(9, seed), 'lines', { limitKa: 3 }),
  bipoles: (seed) => conductorCaseOf(randomBipole(6, seed)),
};

it.each(Object.keys(FAMILIES))('predicts the power flow after each outage when set-points move, with %s', (family) => {
  let [compared, largestChange] = [0, 0];
  for (let seed = 0; seed < 3; seed++) {
    const grid = FAMILIES[family](seed);
    const network = networkOf(grid, 'contingency');
    const random = seededRandom(seed);
    const { setPoints } = dispatched(grid, { static: true, margin: 'none' });
    const moved = setPoints.map((each): SetPoint => {
      if (each.control !== 'droop') return each;
      return { ...each, vPu: each.vPu + 2e-6 * (random() - 0.5), pDcMw: each.pDcMw + 0.1 * (random() - 0.5) };
    });
    for (const outage of outagesOf(solveFlow(network, setPoints))) {
      const [before, after] = [setPoints, moved].map((each) => solveFlow(networkWithout(network, outage), each));
      const [regimes, regimesAfter] = [before, after].map(({ terminals }) =>
        terminals.map(({ state, piece }) => `${state} ${piece.least}`).join(),
      );
      const answers = before.terminals.some(({ state, piece }) => state === 'free' && piece.droop < Infinity);
      if (regimes !== regimesAfter || !answers) continue;
      const [was, now] = [before, after].map((each) => constraintsAt(each.network, each.v));
      const constraints = [...was.values.keys()].filter((constraint) => excessOf(was, constraint) > -0.9);
      const cuts = cutsAt(before, constraints, false);
      const change = Math.max(
        ...constraints.map((constraint) => Math.abs(excessOf(now, constraint) - excessOf(was, constraint))),
      );
      for (const cut of cuts) {
        const predicted = excessBy(
          cut,
          ({ converter, ofV, ofP }) => ofV * moved[converter].vPu + (ofP * moved[converter].pDcMw) / network.baseMw,
        );
        expect(Math.abs(predicted - excessOf(now, cut.constraint))).toBeLessThan(2e-3 * change + 1e-8);
      }
      compared++;
      largestChange = Math.max(largestChange, change);
    }
  }
  expect([compared > 20, largestChange > 1e-5]).toEqual([true, true]);
});
