import { describe, expect, it } from 'vitest';
import { hasDispatch } from '../../../solver/problems/dispatch/result.ts';
import { loadCase } from '../../support/cases.ts';
import { changed, countingClock, dispatched, solved } from './support.ts';
import expected from '../../fixtures/cases/expected.json' with { type: 'json' };

const { cases } = expected;
const UP_TO_12_BUSES = ['b4-modified', 'tie', 'overload', 'infeasible', 'real-stations', 'mesh-8', 'mesh-12'] as const;
const shareOff = (lossMw: number, referenceMw: number) => Math.abs(lossMw / referenceMw - 1);

describe.each([
  ['static', 'staticMw'],
  ['switching', 'switchingMw'],
] as const)('the %s optimum with the paper’s margin', (mode, field) => {
  it.each([...UP_TO_12_BUSES, 'mesh-25', 'mesh-50'] as const)(
    'of %s is the reference, with a bound below it',
    (name) => {
      const [grid, referenceMw, options] = [loadCase(name), cases[name][field], { static: mode === 'static' }];
      if (referenceMw === null) return expect(solved(grid, options).status).toBe('infeasible');
      const { status, lossMw, lowerBoundMw } = dispatched(grid, options);
      expect(status).toBe('optimal');
      expect(shareOff(lossMw, referenceMw)).toBeLessThan(3e-4);
      expect(lowerBoundMw).toBeLessThanOrEqual(referenceMw);
      expect(lossMw).toBeLessThanOrEqual(lowerBoundMw * 1.0001 + 1e-6);
    },
  );

  it.each(UP_TO_12_BUSES)('of %s is reached within a hundredth by the paper’s formulation', (name) => {
    const [grid, referenceMw] = [loadCase(name), cases[name][field]];
    const options = { static: mode === 'static', formulation: 'paper', now: countingClock(1) } as const;
    if (referenceMw === null) return expect(hasDispatch(solved(grid, options))).toBe(false);
    const { lossMw, lowerBoundMw } = dispatched(grid, options);
    expect(shareOff(lossMw, referenceMw)).toBeLessThan(0.01);
    expect(lowerBoundMw).toBeLessThanOrEqual(referenceMw);
  });
});

it('reaches the reference losses of b4-modified with no margin', () => {
  const [grid, { staticNoMarginMw, switchingNoMarginMw }] = [loadCase('b4-modified'), cases['b4-modified']];
  expect(shareOff(dispatched(grid, { margin: 'none', static: true }).lossMw, staticNoMarginMw)).toBeLessThan(3e-4);
  expect(shareOff(dispatched(grid, { margin: 'none' }).lossMw, switchingNoMarginMw)).toBeLessThan(3e-4);
});

it.each(['mesh-100', 'mesh-500'] as const)('reaches the static reference loss of %s', (name) => {
  expect(shareOff(dispatched(loadCase(name), { static: true }).lossMw, cases[name].staticMw)).toBeLessThan(3e-4);
});

it('comes within 2% of the best known loss of mesh-100, and says that the gap is open', () => {
  const { status, lossMw, lowerBoundMw } = dispatched(loadCase('mesh-100'), { now: countingClock(3) });
  expect(status).toBe('feasible');
  expect(lossMw).toBeLessThan(1.02 * cases['mesh-100'].switchingMw);
  expect(lowerBoundMw).toBeGreaterThan(0.9 * lossMw);
  expect(lowerBoundMw).toBeLessThan(lossMw);
});

it.each(['branch-flow', 'paper'] as const)(
  'keeps the paper’s margin in the %s form where it is wide',
  (formulation) => {
    const grid = changed(loadCase('b4-modified'), 'converters', { droopPu: 0.2, fluctuation: 0.5 });
    const { buses, converters } = dispatched(grid, { formulation, static: true });
    const topPu = grid.converters.map(
      ({ bus }, index) => buses.find(({ id }) => id === bus)!.vPu + (0.1 * Math.abs(converters[index].pDcMw)) / 1000,
    );
    expect(Math.max(...topPu)).toBeLessThan(1.06 + 1e-6);
    expect(Math.max(...topPu)).toBeGreaterThan(1.059);
  },
);
