import { describe, expect, it } from 'vitest';
import { analyseContingencies, rankContingencies } from '../../../../solver/analysis/contingency/contingencies.ts';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { conductorCaseOf } from '../../../../solver/case/poles.ts';
import { topologyOf, withOperations, withTopology } from '../../../../solver/case/topology.ts';
import type { Dispatch } from '../../../../solver/problems/dispatch/result.ts';
import { loadCase } from '../../../support/cases.ts';
import { asBipole } from '../../../support/random-bipole.ts';
import { changed, dispatched } from '../support.ts';

const offshore = loadCase('offshore');
const radial = withOperations(offshore, [{ lineId: 'South-West', action: 'open' }]);
const SECURE = { static: true, security: 'n-1', margin: 'none', timeLimitS: 100 } as const;

/** By outage and converter, from the power flow of the case with each element out. */
function infeedLossesMw(given: GridCase, result: Dispatch): Record<string, Record<string, number>> {
  const grid = withTopology(given, topologyOf(result));
  const outages = [
    ...grid.lines.map(({ id }) => [id, changed(grid, 'lines', { closed: false }, id)] as const),
    ...grid.converters.map(({ id }) => [id, changed(grid, 'converters', { inService: false }, id)] as const),
  ];
  const lossesIn = (each: GridCase) =>
    droopFlow(each, result.setPoints).converters.map(({ id, pAcMw }, at) => [id, result.converters[at].pAcMw - pAcMw]);
  return Object.fromEntries(outages.map(([id, each]) => [id, Object.fromEntries(lossesIn(each))]));
}

const worstLossMw = (grid: GridCase, result: Dispatch, converterId: string) =>
  Math.max(...Object.values(infeedLossesMw(grid, result)).map((losses) => losses[converterId]));

describe('lost infeed and islanding', () => {
  const result = dispatched(radial, SECURE);
  const contingencies = analyseContingencies(radial, result.setPoints);

  it('are those of the power flow with each element out', () => {
    const losses = infeedLossesMw(radial, result);
    for (const { outage, lostInfeedMw, islandedBusIds } of contingencies) {
      expect(lostInfeedMw).toBeCloseTo(Math.max(0, ...Object.values(losses[outage.id])), 3);
      expect(islandedBusIds).toEqual(outage.id === 'Hub4-West' ? ['West'] : []);
    }
  });

  it('rank an islanded shore first where nothing is violated', () => {
    const [worst] = rankContingencies(contingencies);
    expect(worst).toMatchObject({ outage: { id: 'Hub4-West' }, lostInfeedConverterId: 'C-West', violations: [] });
    expect(worst.lostInfeedMw).toBeGreaterThan(1000);
  });
});

describe('a limit on lost infeed', () => {
  const limited = (grid: GridCase, id: string, maxInfeedLossMw: number) =>
    changed(grid, 'converters', { maxInfeedLossMw }, id);

  it.each([
    ['plain droop', offshore, 'C-West', 700],
    ['a shore on one cable', radial, 'C-West', 900],
    ['dead bands', changed(offshore, 'converters', { deadBandPu: 0.002 }), 'C-West', 700],
    ['stiff droop', changed(offshore, 'converters', { droopPu: 0.002 }, 'C-West'), 'C-West', 900],
    ['a bipole', conductorCaseOf(asBipole(offshore)), 'C-West+', 350],
  ])('binds the N-1 dispatch, with %s', (_, grid, id, limitMw) => {
    const [free, bound] = [grid, limited(grid, id, limitMw)].map((each) => dispatched(each, SECURE));
    expect(worstLossMw(grid, free, id)).toBeGreaterThan(1.1 * limitMw);
    expect(bound.insecureOutages).toEqual([]);
    expect(worstLossMw(grid, bound, id)).toBeLessThanOrEqual(limitMw + 0.1);
    expect(worstLossMw(grid, bound, id)).toBeGreaterThan(0.995 * limitMw);
  });

  it('changes no dispatch without N-1, and is reported as a violation', () => {
    const options = { ...SECURE, security: 'none' } as const;
    const grid = limited(offshore, 'C-West', 700);
    const result = dispatched(grid, options);
    expect(result.setPoints).toEqual(dispatched(offshore, options).setPoints);
    const trip = analyseContingencies(grid, result.setPoints).find(({ outage }) => outage.id === 'C-West');
    expect(trip?.violations).toContainEqual(expect.objectContaining({ quantity: 'infeed-loss', limit: 700 }));
  });

  it('leaves a load above it insecure, and secures the rest', () => {
    const result = dispatched(limited(loadCase('b4-modified'), 'Cb-E1', 100), SECURE);
    const named = result.insecureOutages?.filter(({ violations }) => violations[0].quantity === 'infeed-loss');
    expect(named?.map(({ outage }) => outage.id)).toContain('Cb-E1');
    expect(result.secure).toBe(false);
  });
});
