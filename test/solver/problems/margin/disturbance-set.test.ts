import { describe, expect, it } from 'vitest';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { networkOf } from '../../../../solver/model/compile.ts';
import { dcGridViolations } from '../../../../solver/model/limits.ts';
import { busesAndLinesAt } from '../../../../solver/model/point.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import { DisturbanceSet } from '../../../../solver/problems/margin/disturbance-set.ts';
import { awkwardGrid, randomGrid } from '../../../support/random-grid.ts';
import { changed } from '../support.ts';

const wide = (grid: GridCase) => changed(grid, 'converters', { fluctuation: 0.4 });
const roomy = (grid: GridCase) => changed(grid, 'lines', { limitMw: undefined });

function bipolar(grid: GridCase, line: object, bus: object): GridCase {
  return {
    ...grid,
    buses: grid.buses.map((each, at) => ({ ...each, ...bus, ...(at === 0 && { earthOhm: 0.5 }) })),
    lines: grid.lines.map((each) => ({ ...each, poles: 2, returnOhm: 3, limitMw: undefined, ...line })),
    converters: grid.converters.flatMap((each) =>
      (['positive', 'negative'] as const).map((pole) => ({ ...each, pole, id: each.id + pole })),
    ),
    generators: grid.generators.flatMap((each) => onBothPoles(each)),
    loads: grid.loads.flatMap((each) => onBothPoles(each)),
  };
}

function onBothPoles<Unit extends { id: string; converter: string }>(unit: Unit) {
  return ['positive', 'negative'].map((pole) => ({ ...unit, id: unit.id + pole, converter: unit.converter + pole }));
}

describe.each<[string, (seed: number) => GridCase]>([
  ['ratings in MW', (seed) => randomGrid(12, seed)],
  ['ratings in kA', (seed) => changed(roomy(randomGrid(12, seed)), 'lines', { limitKa: 0.85 })],
  ['narrow voltage limits', (seed) => changed(roomy(randomGrid(12, seed)), 'buses', { vMinPu: 0.993, vMaxPu: 1.006 })],
  [
    'generators that saturate',
    (seed) => changed(randomGrid(12, seed), 'generators', { pMinMw: 380, pMaxMw: 700 }, 'G1', 'G4'),
  ],
  ['dead bands', (seed) => changed(randomGrid(12, seed), 'converters', { deadBandPu: 0.003 })],
  ['oddities', (seed) => awkwardGrid(12, seed)],
  ['limits on returns', (seed) => bipolar(randomGrid(6, seed), { returnLimitKa: 0.3 }, {})],
  ['limits on neutrals', (seed) => bipolar(randomGrid(6, seed), {}, { neutralLimitKv: 1 })],
])('a disturbance set with %s', (_, gridOf) => {
  const draws = Array.from({ length: 12 }, (__, seed) => {
    const [grid, random] = [wide(gridOf(seed)), seededRandom(seed)];
    const disturbancesOf = () => new DisturbanceSet(networkOf(grid, 'short-term'), caseSetPoints(grid), 1);
    return {
      disturbancesOf,
      corners: Array.from({ length: 6 }, () => disturbancesOf().nodes.map(() => (random() < 0.5 ? 1 : -1))),
    };
  });

  it('settles each corner where a network of its own would, whatever it settled before', () => {
    for (const { disturbancesOf, corners } of draws) {
      const disturbances = disturbancesOf();
      let near = disturbances.centre;
      for (const corner of corners) {
        near = disturbances.flowAt(corner, near);
        expect([...near.v]).toEqual([...disturbances.solutionAt(corner).v].map((v) => expect.closeTo(v, 8)));
      }
    }
  });

  it('is violated exactly where the report on a corner names a limit', () => {
    const verdicts = draws.flatMap(({ disturbancesOf, corners }) =>
      corners.map((corner) => {
        const disturbances = disturbancesOf();
        const state = busesAndLinesAt(disturbances.network, disturbances.flowAt(corner).v);
        expect(disturbances.envelope.isViolated).toBe(
          dcGridViolations(disturbances.network.grid, state, 'short-term').length > 0,
        );
        return disturbances.envelope.isViolated;
      }),
    );
    expect(new Set(verdicts)).toEqual(new Set([true, false]));
  });
});
