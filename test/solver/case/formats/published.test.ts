import { expect, test } from 'vitest';
import { readProfileFile } from '../../../../electron/files/read-profile.ts';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import { importMatlab } from '../../../../solver/case/formats/matlab/import-matlab.ts';
import { caseAt } from '../../../../solver/case/profile.ts';
import { solve } from '../../../../solver/problems/solve.ts';
import { loadCase, projectPath } from '../../../support/cases.ts';
import { formatFixture } from '../../../support/formats.ts';

/** Passes within 5e-5. */
const withinTolerance = (pu: number) => expect.closeTo(pu, 4);

test("the five-bus case has MatACDC's voltages and line flows within 5e-5 pu", () => {
  const { grid } = importMatlab(formatFixture('five-bus-dc.m'));
  const { buses, lines } = droopFlow(grid, caseSetPoints(grid));
  expect(buses.map(({ vPu }) => vPu)).toEqual([1.00791, 1, 0.99778].map(withinTolerance));
  expect(lines.map(({ fromMw }) => fromMw / grid.baseMva)).toEqual([0.30665, 0.08523, 0.27963].map(withinTolerance));
});

test('CIGRE B4 has its published voltages within 5e-5 pu, and 87.7 MW of line loss', () => {
  const grid = loadCase('cigre-b4');
  const { buses, lines } = droopFlow(grid, caseSetPoints(grid));
  const published = {
    'Bm-A1': 1,
    'Bm-C1': 1.01057,
    'Bm-B2': 0.99,
    'Bm-B3': 0.986679,
    'Bm-B5': 0.998151,
    'Bm-F1': 1.00764,
    'Bm-E1': 1.01305,
    'Bb-A1': 1.01,
    'Bb-C2': 1.01456,
    'Bb-D1': 1.01529,
    'Bb-E1': 1.00906,
    'Bb-B1s': 1.00489,
    'Bb-B1': 0.998161,
    'Bb-B4': 0.992747,
    'Bb-B2': 0.98351,
  };
  expect(buses).toEqual(Object.entries(published).map(([id, vPu]) => ({ id, vPu: withinTolerance(vPu) })));
  expect(lines.reduce((sum, { fromMw, toMw }) => sum + fromMw + toMw, 0)).toBeCloseTo(87.7, 1);
});

test('CIGRE B4 has a dispatch that holds the whole band of its loads at every row of its profile', () => {
  const grid = loadCase('cigre-b4');
  const profile = readProfileFile(projectPath('resources/profiles/cigre-b4.csv'), grid);
  for (const timeS of profile.timeS) {
    const loaded = caseAt(grid, profile, timeS);
    const generators = loaded.generators.map((generator) => ({ ...generator, intermittent: false }));
    expect(solve({ ...loaded, generators }, { timeLimitS: 100 })).toMatchObject({ status: 'optimal', heldBand: 1 });
  }
});
