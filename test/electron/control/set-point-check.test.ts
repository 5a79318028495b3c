import { describe, expect, it } from 'vitest';
import { checkSetPoints, passingLimitSet } from '../../../electron/control/set-point-check.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { withOperations } from '../../../solver/case/topology.ts';
import { bestDispatch } from '../../../solver/problems/best-dispatch.ts';
import { loadCase, withLoads } from '../../support/cases.ts';
import { snapshotOf } from '../../support/snapshots.ts';

const meshed = withLoads(loadCase('b4-modified'), 571, 520);
const opened = withOperations(meshed, [{ lineId: 'C2-D1', action: 'open' }]);
const optimum = (grid: GridCase) => bestDispatch(grid, { margin: 'paper', timeLimitS: 60 })!.setPoints;
const measured = (grid: GridCase, setPoints = optimum(grid)) => ({
  atMs: 0,
  snapshot: snapshotOf(grid, setPoints),
  grid,
  physical: grid,
});
const STEADY = { rating: 'continuous', tolerated: [] } as const;

describe('the check before sending', () => {
  it('passes the optimum of the measured topology', () => {
    expect(checkSetPoints(measured(meshed), optimum(meshed), STEADY)).toHaveProperty('flow');
  });

  it("fails another topology's optimum, even for seconds", () => {
    const now = measured(meshed);
    expect(checkSetPoints(now, optimum(opened), passingLimitSet(now))).toEqual({
      failure: expect.stringMatching(/the flow on .* would be 38\d.\d MW against a limit of 360.0 MW/),
    });
  });

  it('lets a broken limit stay broken, but not get worse', () => {
    const overloaded = measured(opened, optimum(meshed));
    const limitSet = passingLimitSet(overloaded);
    expect(limitSet.tolerated.map(({ quantity }) => quantity)).toContain('line-flow');
    expect(checkSetPoints(overloaded, optimum(meshed), limitSet)).toHaveProperty('flow');
    const worse = optimum(meshed).map((each) => (each.id === 'Cb-D1' ? { ...each, pDcMw: each.pDcMw - 20 } : each));
    expect(checkSetPoints(overloaded, worse, limitSet)).toHaveProperty('failure');
  });

  it('fails set-points that block a converter which nobody took out', () => {
    const setPoints = optimum(meshed).map((each) =>
      each.id === 'Cb-E1' ? { ...each, control: 'off' as const } : each,
    );
    expect(checkSetPoints(measured(meshed), setPoints, STEADY)).toEqual({ failure: 'Cb-E1 would lose supply' });
  });

  it('fails set-points that deblock a converter which is taken out', () => {
    const converters = meshed.converters.map((each) => ({ ...each, inService: each.id !== 'Cb-C2' }));
    const grid = { ...meshed, converters };
    const snapshot = {
      ...snapshotOf(meshed, optimum(grid)),
      converterBlocked: converters.map((each) => !each.inService),
    };
    const now = { ...measured(meshed), grid, snapshot };
    expect(checkSetPoints(now, optimum(grid), STEADY)).toHaveProperty('flow');
    expect(checkSetPoints(now, optimum(meshed), STEADY)).toEqual({
      failure: 'Cb-C2 is out of service by order, and would be deblocked',
    });
  });
});
