import { describe, expect, it } from 'vitest';
import { Deadline } from '../../../solver/numerics/deadline.ts';
import { branchFlow } from '../../../solver/opf/branch-flow.ts';
import { standingOn } from '../../../solver/opf/in-force.ts';
import { problemOf } from '../../../solver/opf/problem.ts';
import { verifyOnward } from '../../../solver/opf/verified/onward.ts';
import { loadCase } from '../../support/cases.ts';
import { awkwardGrid, randomGrid } from '../../support/random-grid.ts';
import { changed, countingClock, dispatched, scaled } from './support.ts';

const b4 = loadCase('b4-modified');
const STATIC = { static: true, margin: 'verified' } as const;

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
  const standing = standingOn(problem, dispatched(b4, STATIC))!;
  const present = { boundMw: dispatched(b4, { static: true, margin: 'none' }).lowerBoundMw };
  const settings = {
    redispatch: () => ({ boundMw: Infinity }),
    gap: 1e-4,
    method: branchFlow,
    maxOperations: 0,
    setUpMs: 0,
    warmStarts: [],
  };
  expect(verifyOnward(problem, present, standing, 1, settings, new Deadline(Infinity))).toMatchObject({
    point: standing.kept,
    isOptimal: false,
  });
});
