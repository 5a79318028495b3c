import { describe, expect, it } from 'vitest';
import { Deadline } from '../../../solver/numerics/deadline.ts';
import { branchFlow } from '../../../solver/problems/dispatch/branch-flow.ts';
import { inForceStateOn } from '../../../solver/problems/dispatch/in-force.ts';
import { problemOf } from '../../../solver/problems/dispatch/problem.ts';
import { warmStartMargin } from '../../../solver/problems/margin/warm-start.ts';
import { loadCase } from '../../support/cases.ts';
import { randomBipole } from '../../support/random-bipole.ts';
import { awkwardGrid, randomGrid } from '../../support/random-grid.ts';
import { changed, countingClock, dispatched, scaled, solved } from './support.ts';

const b4 = loadCase('b4-modified');
const STATIC = { static: true, margin: 'verified' } as const;
const SETTINGS = { gap: 1e-4, formulation: branchFlow, maxOperations: 0, setUpMs: 0, warmStarts: [] };

describe.each([
  ['with the verified margin', randomGrid(25, 1), STATIC],
  ["with the paper's margin", b4, { static: true, margin: 'paper' }],
  ['with security', loadCase('offshore'), STATIC],
] as const)('the dispatch in force, %s,', (_, grid, options) => {
  const inForce = dispatched(grid, options);

  it('stays exactly as it is while nothing changes, however little time there is', () => {
    for (const stepMs of [0, 20, 200]) {
      const next = dispatched(grid, { ...options, inForce, now: countingClock(stepMs) });
      expect(next.setPoints).toEqual(inForce.setPoints);
    }
  });

  it('gives way to the optimum of other loads and limits', () => {
    for (const other of [scaled(grid, 0.8), changed(grid, 'buses', { vMaxPu: 1.03 })]) {
      const [cold, warm] = [dispatched(other, options), dispatched(other, { ...options, inForce })];
      expect([warm.heldBand, warm.secure]).toEqual([cold.heldBand, cold.secure]);
      expect(warm.lossMw / cold.lossMw).toBeCloseTo(1, 2);
    }
  });
});

it('does not keep a dispatch that no longer holds its band', () => {
  const calm = changed(b4, 'converters', { fluctuation: 0.01 });
  const inForce = dispatched(calm, STATIC);
  const next = dispatched(b4, { ...STATIC, inForce });
  expect([next.heldBand, next.lossMw]).toEqual([1, expect.closeTo(dispatched(b4, STATIC).lossMw, 2)]);
  expect(next.setPoints).not.toEqual(inForce.setPoints);
});

it.each([loadCase('mesh-100'), ...[2, 7, 13, 16].map((seed) => randomGrid(100, seed))])(
  'changes nothing in the cycle after the first on $name',
  (grid) => {
    const inForce = dispatched(grid, STATIC);
    expect(dispatched(grid, { ...STATIC, inForce }).setPoints).toEqual(inForce.setPoints);
  },
);

it.each([466, 1258, 1762])('finds at once the band that later cycles would widen to (seed %i)', (seed) => {
  const grid = changed(awkwardGrid(5 + (seed % 12), seed), 'converters', { fluctuation: 0.3 });
  const inForce = dispatched(grid, STATIC);
  expect(inForce.heldBand).toBeLessThan(1);
  expect(dispatched(grid, { ...STATIC, inForce }).heldBand).toBe(inForce.heldBand);
});

it('does not call a dispatch optimal that is kept because its tightened limits have none', () => {
  const problem = problemOf(b4);
  const inForceState = inForceStateOn(problem, dispatched(b4, STATIC))!;
  const present = { boundMw: dispatched(b4, { static: true, margin: 'none' }).lowerBoundMw };
  const context = { ...SETTINGS, problem, redispatch: () => ({ boundMw: Infinity }) };
  expect(warmStartMargin(context, present, inForceState, 1, new Deadline(Infinity))).toMatchObject({
    point: inForceState.checked,
    isOptimal: false,
  });
});

describe('the label of a dispatch that goes on from the one in force', () => {
  const restless = (seed: number) => changed(awkwardGrid(5 + (seed % 12), seed), 'converters', { fluctuation: 0.3 });

  it.each([10, 53, 77, 94, 101, 128])('is not optimal where a fresh solve does better (seed %i)', (seed) => {
    const grid = restless(seed);
    const cold = dispatched(grid, STATIC);
    const warm = dispatched(grid, { ...STATIC, inForce: dispatched(scaled(grid, 1.05), STATIC) });
    const isAsGood = warm.heldBand! >= cold.heldBand! && warm.lossMw < 1.001 * cold.lossMw;
    expect(isAsGood || warm.status === 'feasible').toBe(true);
  });

  it('is not optimal on part of the band with no time to try for more', () => {
    const grid = changed(b4, 'converters', { fluctuation: 0 });
    const inForce = { ...dispatched(grid, STATIC), heldBand: 0.5 };
    const late = dispatched(grid, { ...STATIC, inForce, now: countingClock(5000) });
    expect([late.heldBand, late.status]).toEqual([0.5, 'feasible']);
    expect(dispatched(grid, { ...STATIC, inForce })).toMatchObject({ heldBand: 1, status: 'optimal' });
  });

  it.each(['none', 'verified'] as const)('is not optimal where there is no relaxation (margin %s)', (margin) => {
    const options = { static: true, margin };
    const idle = changed(scaled(randomBipole(4, 2), 0), 'converters', { lossAPu: 0, lossBPu: 0 });
    const grid = changed(idle, 'generators', { pMinMw: 0 });
    const inForce = dispatched(grid, options);
    expect(inForce.status).toBe('feasible');
    expect(dispatched(grid, { ...options, inForce }).status).toBe('feasible');
  });

  it('takes no bound from a relaxation that is infeasible while the dispatch passes within its tolerance', () => {
    const problem = problemOf(b4);
    const inForceState = inForceStateOn(problem, dispatched(b4, STATIC))!;
    const context = { ...SETTINGS, problem, redispatch: () => ({ boundMw: Infinity }) };
    const answer = warmStartMargin(context, { boundMw: Infinity }, inForceState, 1, new Deadline(Infinity));
    expect(answer).toMatchObject({ point: inForceState.checked, boundMw: 0, isOptimal: false });
  });

  it('stays optimal while nothing changes', () => {
    for (const grid of [b4, restless(466)]) {
      expect(solved(grid, { ...STATIC, inForce: dispatched(grid, STATIC) }).status).toBe('optimal');
    }
  });
});
