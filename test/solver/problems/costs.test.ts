import { describe, expect, it } from 'vitest';
import { advise } from '../../../solver/advice/advise.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { islandsOf, withTopology } from '../../../solver/case/topology.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { hasDispatch } from '../../../solver/problems/dispatch/result.ts';
import { loadCase, loadFault } from '../../support/cases.ts';
import { randomGrid } from '../../support/random-grid.ts';
import { allChoices, changed, dispatched, openLines, solved } from './support.ts';

const offshore = { ...loadCase('offshore'), security: undefined };
const b4 = loadCase('b4-modified');

describe('the offshore grid', () => {
  it.each([
    [0, -420_253.7, 533, []],
    [1, -452_815.3, 0, ['South-West']],
    [2, -456_880.3, 0, ['North-East', 'South-West']],
  ])('with %d operations costs %d an hour and curtails %d MW', (maxOperations, costPerH, curtailedMw, open) => {
    const result = dispatched(offshore, { margin: 'none', maxOperations });
    expect(result).toMatchObject({
      status: 'optimal',
      costPerH: expect.closeTo(costPerH, 1),
      curtailedMw: expect.closeTo(curtailedMw, 0),
    });
    expect(openLines(result)).toEqual(open);
    expect(result.lowerBoundPerH).toBeLessThan(result.costPerH!);
  });

  it('is advised to end its curtailment, though that loses more', () => {
    const options = {
      margin: 'verified',
      maxOperations: 1,
      minSavingMw: 0.02,
      minSavingShare: 0.01,
      closingLimitPu: 0.05,
    } as const;
    const [best] = advise(offshore, { ...options, timeLimitS: 100, now: () => 0 }).options;
    expect(best).toMatchObject({ operations: [{ lineId: 'South-West' }], savingPerH: expect.closeTo(32_562, -1) });
    expect([best.savingMw < 0, best.benefitMw! > 0, best.obstacle]).toEqual([true, true, undefined]);
    expect(best.before.curtailedMw! - best.after!.curtailedMw!).toBeCloseTo(533, 0);
  });

  it('is the paper’s problem to the paper’s formulation, which says so', () => {
    const result = dispatched(offshore, { formulation: 'paper', static: true });
    expect(result.costPerH).toBeUndefined();
    expect(result.notes).toEqual([
      expect.stringContaining('Left out: costs'),
      expect.stringContaining('Nothing flows'),
    ]);
  });
});

it('gives the least loss where every generator has one price', () => {
  const priced = dispatched(changed(b4, 'generators', { costPerMwh: 40 }));
  expect(priced.lossMw).toBeCloseTo(dispatched(b4).lossMw, 3);
  expect(priced.costPerH).toBeCloseTo(40 * (905 + priced.lossMw), 3);
  expect(openLines(priced)).toEqual(['C2-D1']);
});

it('shares one converter’s power among its generators by their marginal cost', () => {
  const link = loadFault('two-voltage-levels.m');
  const at = { converter: 'C1', pMinMw: 0, pMaxMw: 300 };
  const generators = [
    { id: 'rising', ...at, costPerMwh: 10, costPerMw2h: 0.1 },
    { id: 'stepped', ...at, costPoints: [0, 50, 300].map((pMw, step) => ({ pMw, costPerH: [0, 600, 8100][step] })) },
    { id: 'dear', ...at, costPerMwh: 31 },
  ];
  const { generators: outputs, lossMw, costPerH } = dispatched({ ...link, generators }, { margin: 'none' });
  // The second costs 30 beyond 50 MW, which the first reaches at 100 MW.
  expect(outputs.map(({ pMw }) => pMw)).toEqual([100, 100 + lossMw, 0].map((pMw) => expect.closeTo(pMw, 5)));
  expect(costPerH).toBeCloseTo(2000 + 600 + 30 * (50 + lossMw), 3);
});

/** Prices of any sign, and some generators on a schedule. */
function priced(grid: GridCase, seed: number, least: number): GridCase {
  const random = seededRandom(seed);
  const generators = grid.generators.map((generator) => ({
    ...generator,
    pMinMw: random() < 0.5 ? -400 : 0,
    costPerMwh: Math.round(least + 60 * random()),
    ...(random() < 0.3 && { costPerMw2h: 0.02 * random() }),
    ...(random() < 0.4 && { scheduleMw: 400 * random(), deviationCostPerMwh: 20 * random() }),
  }));
  return { ...grid, generators };
}

it.each([20, -45])('finds the cheapest of all topologies on random grids with prices from %d', (least) => {
  let switched = 0;
  for (let seed = 0; seed < 4; seed++) {
    const grid = priced(randomGrid(5, seed), seed, least);
    const whole = allChoices(grid.lines.length).filter((closed) => islandsOf(grid, closed).length === 1);
    const costs = whole.flatMap((closed) => {
      const result = solved(withTopology(grid, closed), { static: true, margin: 'none' });
      return hasDispatch(result) ? [result.costPerH!] : [];
    });
    const result = dispatched(grid, { margin: 'none' });
    expect(result.costPerH).toBeLessThan(Math.min(...costs) + 1e-4 * Math.abs(result.costPerH!));
    expect(result.lowerBoundPerH).toBeLessThanOrEqual(Math.min(...costs));
    switched += openLines(result).length;
  }
  expect(switched).toBeGreaterThan(0);
});

it('finds the state of a line that loses a quarter of its power', () => {
  const { lossMw, buses } = dispatched(loadFault('long-line.m'), { margin: 'none' });
  expect([lossMw, ...buses.map(({ vPu }) => vPu)]).toEqual([
    expect.closeTo(59.018, 3),
    expect.closeTo(1.1, 4),
    expect.closeTo(0.8284, 4),
  ]);
});

it('holds a line to its rating in kA', () => {
  const rated = changed(b4, 'lines', { limitMw: undefined, limitKa: 0.7 });
  const result = dispatched(rated, { static: true, margin: 'none' });
  const currentsKa = result.lines.map(({ fromMw, toMw }, line) =>
    Math.sqrt((fromMw + toMw) / rated.lines[line].resistanceOhm),
  );
  expect(Math.max(...currentsKa)).toBeCloseTo(0.7, 4);
  expect(certify(changed(rated, 'lines', { limitKa: 0.69 }), result).violations).not.toEqual([]);
});

it('leaves room for wind to fluctuate, as for a load', () => {
  const link = loadFault('two-voltage-levels.m');
  const windy = (intermittent: boolean): GridCase => ({
    ...link,
    loads: [],
    generators: [link.generators[0], { id: 'wind', converter: 'C2', pMinMw: 200, pMaxMw: 200, intermittent }],
  });
  const topAfterGust = (grid: GridCase) => {
    const { setPoints } = dispatched(grid, { margin: 'verified' });
    return droopFlow(changed(grid, 'generators', { pMinMw: 220, pMaxMw: 220 }, 'wind'), setPoints).buses[1].vPu;
  };
  expect(topAfterGust(windy(true))).toBeLessThanOrEqual(1.1);
  expect(topAfterGust(windy(false))).toBeGreaterThan(1.101);
});
