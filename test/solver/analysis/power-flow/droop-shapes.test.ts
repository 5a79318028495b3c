import { expect, it } from 'vitest';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import { certify } from '../../../../solver/certificate/certify.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import { loadFault } from '../../../support/cases.ts';
import { randomGrid } from '../../../support/random-grid.ts';
import { changed, dispatched } from '../../problems/support.ts';

it('leaves a converter idle within its dead band', () => {
  const grid = loadFault('dead-band.m');
  const powersMw = droopFlow(grid, caseSetPoints(grid)).converters.map(({ pDcMw }) => pDcMw);
  expect(powersMw).toEqual([202.04, 0, -200].map((pMw) => expect.closeTo(pMw, 2)));
});

it('puts every converter on its own characteristic, on random grids with dead bands and segments', () => {
  const reached = new Set<string>();
  for (let seed = 0; seed < 60; seed++) {
    const random = seededRandom(seed);
    const plain = randomGrid(6 + (seed % 10), seed);
    const converters = plain.converters.map((converter) => ({
      ...converter,
      deadBandPu: random() < 0.8 ? 0.004 * random() : 0,
      droopSegments: random() < 0.6 ? [{ beyondPu: 0.006, droopPu: 0.01 + 0.1 * random() }] : [],
    }));
    const generators = plain.generators.map((generator) => ({ ...generator, pMinMw: -1000 }));
    const setPoints = caseSetPoints({ ...plain, converters });
    const loads = plain.loads.map((load) => ({ ...load, pMw: load.pMw * (0.7 + 0.5 * random()) }));
    const grid = { ...plain, converters, generators, loads };
    const flow = droopFlow(grid, setPoints);
    expect([flow.deadBusIds, certify(grid, flow).mismatches]).toEqual([[], []]);

    converters.forEach(({ bus, deadBandPu, droopPu, droopSegments: [segment] }, index) => {
      if (setPoints[index].control !== 'droop' || Math.abs(flow.converters[index].pAcMw) > 990) return;
      const offPu = flow.buses.find(({ id }) => id === bus)!.vPu - setPoints[index].vPu;
      const innerPu = Math.max(Math.min(Math.abs(offPu), segment?.beyondPu ?? Infinity) - deadBandPu, 0);
      const outerPu = segment ? Math.max(Math.abs(offPu) - segment.beyondPu, 0) : 0;
      const answerMw = -1000 * Math.sign(offPu) * (innerPu / droopPu + (outerPu && outerPu / segment.droopPu));
      expect(flow.converters[index].pDcMw - setPoints[index].pDcMw).toBeCloseTo(answerMw, 3);
      reached.add(outerPu > 0 ? 'outer' : innerPu > 0 ? 'inner' : 'dead');
    });
  }
  expect(reached.size).toBe(3);
});

it('dispatches so that the drift through a dead band stays within the voltage limits', () => {
  const grid = changed(randomGrid(8, 1), 'converters', { deadBandPu: 0.003 });
  const { setPoints } = dispatched(grid, { static: true, margin: 'none' });
  const lighter = { ...grid, loads: grid.loads.map((load) => ({ ...load, pMw: load.pMw - 0.001 })) };
  const topPu = Math.max(...droopFlow(lighter, setPoints).buses.map(({ vPu }) => vPu));
  expect(topPu).toBeCloseTo(1.06, 4);
});
