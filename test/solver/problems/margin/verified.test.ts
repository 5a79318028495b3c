import { describe, expect, it } from 'vitest';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { topologyOf, withTopology } from '../../../../solver/case/topology.ts';
import { flowViolations } from '../../../../solver/model/limits.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import type { Dispatch } from '../../../../solver/problems/dispatch/result.ts';
import { solve } from '../../../../solver/problems/solve.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { randomGrid } from '../../../support/random-grid.ts';
import { allChoices, changed, countingClock, dispatched, openLines, solved } from '../support.ts';

const b4 = loadCase('b4-modified');

/** What breaks with set-points held and each load moved by its share, from −1 to 1, of `band`. */
function broken(grid: GridCase, dispatch: Dispatch, shares: number[], band = dispatch.heldBand ?? 1) {
  const loadsMw = grid.loads.map(({ converter, pMw }, at) => {
    const { fluctuation } = grid.converters.find(({ id }) => id === converter)!;
    return pMw * (1 + shares[at] * band * fluctuation);
  });
  const moved = withLoads(withTopology(grid, topologyOf(dispatch)), ...loadsMw);
  return flowViolations(moved, droopFlow(moved, dispatch.setPoints), 'short-term');
}

function brokenAtCorners(grid: GridCase, dispatch: Dispatch, band?: number) {
  return allChoices(grid.loads.length).flatMap((corner) =>
    broken(
      grid,
      dispatch,
      corner.map((isHigh) => (isHigh ? 1 : -1)),
      band,
    ),
  );
}

describe('the verified margin', () => {
  it('is the default', () => {
    expect(solve(b4, { now: () => 0 })).toMatchObject({ status: 'optimal', heldBand: 1 });
  });

  it('keeps the voltage limit that the other two cross when both loads of b4-modified fall', () => {
    const crossed = (margin: 'none' | 'paper' | 'verified') =>
      new Set(broken(b4, dispatched(b4, { margin }), [-1, -1]).map(({ quantity }) => quantity));
    expect(crossed('none')).toEqual(new Set(['bus-voltage']));
    expect(crossed('paper')).toEqual(new Set(['bus-voltage']));
    expect(crossed('verified')).toEqual(new Set());
  });

  it('costs at most 2% more than the paper’s on b4-modified, and reports the bound with no margin', () => {
    const verified = dispatched(b4, { margin: 'verified' });
    expect(openLines(verified)).toEqual(['C2-D1']);
    expect(verified.lossMw).toBeLessThan(1.02 * dispatched(b4).lossMw);
    expect(verified.lowerBoundMw).toBeCloseTo(dispatched(b4, { margin: 'none' }).lowerBoundMw, 4);
  });

  it.each(['b4-modified', 'tie', 'overload', 'real-stations', 'mesh-8', 'mesh-12'])(
    'holds at every corner of %s',
    (name) => {
      const dispatch = dispatched(loadCase(name), { margin: 'verified' });
      expect(dispatch).toMatchObject({ status: 'optimal', heldBand: 1 });
      expect(brokenAtCorners(loadCase(name), dispatch)).toEqual([]);
    },
  );

  it('holds in the paper’s formulation too', () => {
    expect(brokenAtCorners(b4, dispatched(b4, { margin: 'verified', formulation: 'paper', static: true }))).toEqual([]);
  });

  it('holds at every corner of grids whose worst corners it finds by sensitivities', () => {
    const grids = [1, 2, 3, 4, 5, 6].map((seed) => changed(randomGrid(16, seed), 'converters', { fluctuation: 0.3 }));
    const overloading = grids.filter((grid) => {
      expect(brokenAtCorners(grid, dispatched(grid, { margin: 'verified', static: true })), grid.name).toEqual([]);
      const unguarded = brokenAtCorners(grid, dispatched(grid, { margin: 'none', static: true }));
      return unguarded.some(({ quantity }) => quantity === 'line-flow');
    });
    expect(overloading.length).toBeGreaterThan(1);
  });

  it.each([
    [15, 132],
    [17, 150],
  ])('holds where saturation turns a load’s effect on a line round (%i buses, seed %i)', (size, seed) => {
    const grid = changed(randomGrid(size, seed), 'converters', { fluctuation: 0.3 });
    expect(brokenAtCorners(grid, dispatched(grid, { margin: 'verified', static: true }))).toEqual([]);
  });

  it.each(['mesh-25', 'mesh-50'])('holds at seeded random points and corners of %s', (name) => {
    const [grid, random] = [loadCase(name), seededRandom(7)];
    const dispatch = dispatched(grid, { margin: 'verified', static: name === 'mesh-50' });
    for (let draw = 0; draw < 100; draw++) {
      const shares = grid.loads.map(() => 2 * random() - 1);
      expect([...broken(grid, dispatch, shares), ...broken(grid, dispatch, shares.map(Math.sign))]).toEqual([]);
    }
  });

  it('finds operations on mesh-100 that stale limits hide, and goes on from them in the next search', () => {
    const [grid, random] = [loadCase('mesh-100'), seededRandom(7)];
    const first = dispatched(grid, { margin: 'verified', now: countingClock(0.25) });
    expect(first).toMatchObject({ heldBand: 1, status: 'feasible' });
    expect(first.lossMw).toBeLessThan(89.2);
    for (let draw = 0; draw < 100; draw++) {
      expect(
        broken(
          grid,
          first,
          grid.loads.map(() => Math.sign(random() - 0.5)),
        ),
      ).toEqual([]);
    }
    const hurried = (warmStarts: boolean[][]) =>
      dispatched(grid, { margin: 'verified', warmStarts, now: countingClock(2) }).lossMw;
    expect(hurried([topologyOf(first)])).toBeLessThan(1.002 * first.lossMw);
    expect(hurried([])).toBeGreaterThan(1.002 * first.lossMw);
  });

  it('keeps to the number of operations while it descends, whatever it is given to start from', () => {
    const grid = loadCase('mesh-100');
    const opened = ['5-59', '13-60', '52-84', '61-73', '91-98', '35-73'];
    const warmStarts = [grid.lines.map(({ id }) => !opened.includes(id))];
    const dispatch = dispatched(grid, { margin: 'verified', maxOperations: 3, warmStarts, now: countingClock(1) });
    expect([dispatch.heldBand, openLines(dispatch).length]).toEqual([1, 3]);
  });

  it('gives the widest band where the generators cannot cover all of it', () => {
    const grid = changed(b4, 'generators', { pMaxMw: 240 });
    const dispatch = dispatched(grid, { margin: 'verified' });
    // 960 MW less about 6 MW of loss leaves 49 MW for a band of 90.5 MW.
    expect(dispatch.heldBand).toBeGreaterThan(0.51);
    expect(dispatch.heldBand).toBeLessThan(0.56);
    expect(brokenAtCorners(grid, dispatch)).toEqual([]);
  });

  it('gives the widest band where the lines cannot carry all of it', () => {
    const grid = changed(changed(b4, 'converters', { fluctuation: 0.8 }, 'Cb-E1'), 'lines', { switchable: false });
    const dispatch = dispatched(grid, { margin: 'verified' });
    expect(dispatch.heldBand).toBeGreaterThan(0.3);
    expect(brokenAtCorners(grid, dispatch)).toEqual([]);
    expect(brokenAtCorners(grid, dispatch, dispatch.heldBand! + 0.05)).not.toEqual([]);
  });

  it('says infeasible only of the problem with no margin', () => {
    expect(solved(loadCase('infeasible'), { margin: 'verified' }).status).toBe('infeasible');
  });

  it('claims no band that it had no time to confirm', () => {
    expect(dispatched(b4, { margin: 'verified', timeLimitS: 0 })).toMatchObject({ status: 'feasible', heldBand: 0 });
  });
});
