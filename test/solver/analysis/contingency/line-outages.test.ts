import { describe, expect, it } from 'vitest';
import { screenOutages, worstOutage } from '../../../../solver/analysis/contingency/line-outages.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import { withOperations } from '../../../../solver/case/topology.ts';
import { loadCase } from '../../../support/cases.ts';

const b4 = loadCase('b4-modified');

describe('outage screening', () => {
  it('finds that losing one feeder of E1 puts its whole load on the other', () => {
    const outages = screenOutages(b4, caseSetPoints(b4));
    expect(outages.map(({ lineId }) => lineId)).toEqual(b4.lines.map(({ id }) => id));
    const worst = worstOutage(outages)!;
    expect([worst.lineId, worst.highestLoading!.lineId].sort()).toEqual(['D1-E1', 'E1-B1']);
    expect(worst.highestLoading!.share).toBeCloseTo(483 / 300, 2);
  });

  it('skips open lines, and ranks load cut off above any overload', () => {
    const grid = withOperations(b4, [{ lineId: 'D1-E1', action: 'open' }]);
    const outages = screenOutages(grid, caseSetPoints(grid));
    expect(outages).toHaveLength(9);
    expect(worstOutage(outages)).toMatchObject({ lineId: 'E1-B1', cutOffMw: 480 });
  });
});
