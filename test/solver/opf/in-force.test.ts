import { describe, expect, it } from 'vitest';
import { loadCase } from '../../support/cases.ts';
import { randomGrid } from '../../support/random-grid.ts';
import { changed, countingClock, dispatched, scaled } from './support.ts';

const b4 = loadCase('b4-modified');
const STATIC = { static: true, margin: 'verified' } as const;

describe.each([
  ['with the verified margin', randomGrid(25, 1), STATIC],
  ["with the paper's margin", b4, { static: true, margin: 'paper' }],
  ['with security', loadCase('offshore'), STATIC],
] as const)('the dispatch in force, %s,', (_, grid, options) => {
  const first = dispatched(grid, options);
  const inForce = dispatched(grid, { ...options, inForce: first });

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
