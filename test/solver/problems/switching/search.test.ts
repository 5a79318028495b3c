import { describe, expect, it } from 'vitest';
import type { GridCase } from '../../../../solver/case/case.ts';
import { islandsOf, operationsTo, topologyOf, withTopology } from '../../../../solver/case/topology.ts';
import { hasDispatch } from '../../../../solver/problems/dispatch/result.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { awkwardGrid, randomGrid } from '../../../support/random-grid.ts';
import { allChoices, changed, countingClock, dispatched, openLines, scaled, solved } from '../support.ts';

/** The static optimum of every topology that keeps the locks and splits no island. */
function enumerate(grid: GridCase) {
  const keepsWhole = (closed: boolean[]) =>
    islandsOf(grid).every((island) =>
      islandsOf(grid, closed).some((part) => island.every((bus) => part.includes(bus))),
    );
  return allChoices(grid.lines.length)
    .filter(
      (closed) => grid.lines.every((line, at) => line.switchable || line.closed === closed[at]) && keepsWhole(closed),
    )
    .map((closed) => solved(withTopology(grid, closed), { static: true }))
    .filter(hasDispatch)
    .map((result) => ({ lossMw: result.lossMw, operations: operationsTo(grid, topologyOf(result)).length }));
}

it('agrees with exhaustive enumeration on seeded random grids, for any limit on operations', () => {
  // Switching seldom pays on a random grid, so most of these are picked from many for needing it. The search has no
  // say in that, or a grid on which it misses the saving would never be tried.
  const many = (make: (seed: number) => GridCase) => Array.from({ length: 60 }, (_, seed) => make(seed));
  const staticLossMw = (grid: GridCase) => {
    const result = solved(grid, { static: true });
    return hasDispatch(result) ? result.lossMw : Infinity;
  };
  const gainsByOpening = (grid: GridCase) => {
    const presentMw = staticLossMw(grid);
    return grid.lines.some(
      ({ id, closed, switchable }) =>
        closed && switchable && staticLossMw(changed(grid, 'lines', { closed: false }, id)) < 0.999 * presentMw,
    );
  };
  const grids = [many((seed) => scaled(randomGrid(6, seed), 1.15)), many((seed) => awkwardGrid(5, seed))].flatMap(
    (all) => [...all.slice(0, 2), ...all.slice(2).filter(gainsByOpening).slice(0, 3)],
  );
  const switched = grids.filter((grid) => {
    const all = enumerate(grid);
    return [1, 2, Infinity].filter((maxOperations) => {
      const allowed = all.filter(({ operations }) => operations <= maxOperations);
      if (allowed.length === 0) {
        expect(hasDispatch(solved(grid, { maxOperations }))).toBe(false);
        return false;
      }
      const leastMw = Math.min(...allowed.map(({ lossMw }) => lossMw));
      const fewest = Math.min(
        ...allowed.filter(({ lossMw }) => lossMw < leastMw * 1.00003).map((each) => each.operations),
      );
      const result = dispatched(grid, { maxOperations });
      expect(result.lossMw, grid.name).toBeLessThan(leastMw * 1.0001);
      expect(result.lossMw, grid.name).toBeGreaterThan(leastMw * 0.9999);
      expect(result.lowerBoundMw, grid.name).toBeLessThan(leastMw);
      expect(operationsTo(grid, topologyOf(result)).length, grid.name).toBeLessThanOrEqual(fewest);
      return fewest > 0;
    }).length;
  });
  expect(switched.length).toBeGreaterThan(4);
});

describe('the choice of topology', () => {
  const b4 = loadCase('b4-modified');

  it('switches nothing where no limit binds', () => {
    expect(openLines(dispatched(withLoads(b4, 200, 200)))).toEqual([]);
  });

  it('leaves a locked line as it is, closed or open', () => {
    expect(openLines(dispatched(b4))).toEqual(['C2-D1']);
    expect(openLines(dispatched(changed(b4, 'lines', { switchable: false }, 'C2-D1')))).not.toContain('C2-D1');
    expect(openLines(dispatched(changed(b4, 'lines', { switchable: false, closed: false }, 'B4-B2a')))).toContain(
      'B4-B2a',
    );
  });

  it('closes an open line where that pays', () => {
    expect(openLines(dispatched(changed(b4, 'lines', { closed: false }, 'B4-B2a')))).toEqual(['C2-D1']);
  });

  it('breaks a tie by line order, whatever it is started from', () => {
    const tie = loadCase('tie');
    const warmStarts = [tie.lines.map(({ id }) => id !== 'C2-D1')];
    expect(openLines(dispatched(tie))).toEqual(['A1-C2']);
    expect(openLines(dispatched(tie, { warmStarts }))).toEqual(['A1-C2']);
  });

  it('stays on a topology that ties with the best', () => {
    expect(openLines(dispatched(changed(loadCase('tie'), 'lines', { closed: false }, 'C2-D1')))).toEqual(['C2-D1']);
  });

  it('takes no operation that saves less than the gap', () => {
    expect(openLines(dispatched(b4, { gap: 0.1 }))).toEqual([]);
  });

  it('relieves an overload that no dispatch can', () => {
    expect(hasDispatch(solved(loadCase('overload'), { maxOperations: 0 }))).toBe(false);
    expect(openLines(dispatched(loadCase('overload'), { maxOperations: 3 }))).toHaveLength(3);
  });

  it('passes over warm starts that split the grid, break a lock, take too many operations or do not fit', () => {
    const grid = changed(loadCase('mesh-12'), 'lines', { switchable: false }, '6-7');
    const without = (...ids: string[]) => grid.lines.map(({ id }) => !ids.includes(id));
    const warmStarts = [without('3-11'), without('6-7'), without('7-10', '4-7'), [true]];
    const result = dispatched(grid, { maxOperations: 1, warmStarts });
    expect(openLines(result)).toEqual(openLines(dispatched(grid, { maxOperations: 1 })));
  });
});

describe('the time limit', () => {
  const grid = loadCase('mesh-50');

  it('leaves the present topology’s dispatch when there is no time at all', () => {
    const result = dispatched(grid, { timeLimitS: 0 });
    expect([result.status, openLines(result)]).toEqual(['feasible', []]);
  });

  it.each(['paper', 'verified'] as const)('is overrun by at most a tenth with the %s margin', (margin) => {
    const result = dispatched(grid, { margin, timeLimitS: 0.3, now: countingClock(1) });
    expect(result.status).toBe('feasible');
    expect(result.solveMs).toBeLessThan(330);
    expect(result.lowerBoundMw).toBeLessThan(21.412);
  });

  it('is enough to confirm a warm start when it is too short to search', () => {
    const open = ['1-19', '20-22', '20-28', '27-40', '1-17', '14-29', '17-49'];
    const warmStarts = [grid.lines.map(({ id }) => !open.includes(id))];
    expect(openLines(dispatched(grid, { warmStarts, timeLimitS: 0.06, now: countingClock(1) }))).toEqual(open);
  });

  it('gives not-found, never infeasible, when it ends a search that has no dispatch yet', () => {
    expect(solved(loadCase('overload'), { timeLimitS: 0 }).status).toBe('not-found');
  });
});

it('proves a grid infeasible that misses its limits by little', () => {
  expect(solved(awkwardGrid(15, 118), { now: countingClock(1) }).status).toBe('infeasible');
});
