import { describe, expect, it } from 'vitest';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { assessSwitch } from '../../../solver/advice/assess.ts';
import { describeRisk } from '../../../solver/analysis/contingency/risks.ts';
import { acDcFlow } from '../../../solver/analysis/power-flow/ac-dc-flow.ts';
import { islandsOf, topologyOf, withTopology } from '../../../solver/case/topology.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { dcLayerOf, withTransfers } from '../../../solver/model/dc-layer.ts';
import { flowViolations } from '../../../solver/model/limits.ts';
import { acOverloads, scheduleOf } from '../../../solver/problems/ac-schedule.ts';
import { hasDispatch } from '../../../solver/problems/dispatch/result.ts';
import { bindingConstraintsOf } from '../../../solver/problems/emergency/binding-constraints.ts';
import { solve } from '../../../solver/problems/solve.ts';
import { loadFault } from '../../support/cases.ts';
import { formatFixturePath } from '../../support/formats.ts';
import { randomAcDcGrid } from '../../support/random-ac-grid.ts';
import { dispatched, openLines, PASSED } from './support.ts';

const mixed = readCaseFile(formatFixturePath('ac-dc.m'));
const SCHEDULING = { timeLimitS: 100, now: () => 0 };

describe('the AC/DC optimum', () => {
  it.each([
    ['droop-transfer.m', 1.647, 1996.47],
    ['island-load.m', 1.681, 2016.81],
  ])('of %s serves the load that only the link can feed', (name, lossMw, costPerH) => {
    expect(dispatched(loadFault(name), { margin: 'none' })).toMatchObject({
      status: 'feasible',
      lossMw: expect.closeTo(lossMw, 3),
      costPerH: expect.closeTo(costPerH, 2),
    });
  });

  it('prices each bus at what one more MW there costs', () => {
    const { acBuses, costPerH } = dispatched(mixed, { static: true, margin: 'none' });
    const acLoads = [...mixed.acLoads!, { id: 'more', bus: '7', pMw: 0.01 }];
    const more = dispatched({ ...mixed, acLoads }, { static: true, margin: 'none' });
    expect(acBuses!.find(({ id }) => id === '7')!.pricePerMwh).toBeCloseTo((more.costPerH! - costPerH!) / 0.01, 1);
  });

  it('is found on random grids, and with one operation is the best of all single ones', () => {
    let switched = 0;
    for (let seed = 0; seed < 5; seed++) {
      const grid = randomAcDcGrid(9, seed);
      const costs = grid.lines.flatMap((_, line) => {
        const closed = topologyOf(grid).with(line, false);
        const result =
          islandsOf(grid, closed).length === 1 && solve(withTopology(grid, closed), { static: true, margin: 'none' });
        return result && hasDispatch(result) ? [result.costPerH!] : [];
      });
      const best = dispatched(grid, { margin: 'none', maxOperations: 1 });
      expect(best.costPerH).toBeLessThan(Math.min(...costs) + 0.1);
      switched += openLines(best).length;
    }
    expect(switched).toBeGreaterThan(0);
  });

  it('names what is in the way where there is none', () => {
    const acBranches = mixed.acBranches!.map((branch) => ({ ...branch, limitMva: 5 }));
    expect(solve({ ...mixed, acBranches }).status).toBe('not-found');
    expect(bindingConstraintsOf({ ...mixed, acBranches }, 100).violations).toContainEqual(
      expect.objectContaining({ quantity: 'ac-branch-flow' }),
    );
  });
});

describe('the certificate', () => {
  const optimum = dispatched(mixed, { static: true, margin: 'none' });
  it.each([
    ['acBuses', 1, 'vPu'],
    ['acBuses', 1, 'angleDeg'],
    ['acBranches', 0, 'toMvar'],
    ['acBranches', 2, 'fromMw'],
    ['generators', 1, 'qMvar'],
    ['converters', 0, 'qAcMvar'],
    ['converters', 0, 'vConvPu'],
    ['converters', 2, 'pGridMw'],
  ] as const)('notices a change of %s[%d].%s', (list, index, field) => {
    const point = structuredClone(optimum);
    (point[list]![index] as unknown as Record<string, number>)[field] += 0.01;
    expect(certify(mixed, point).mismatches).not.toEqual([]);
  });

  it('refuses a point with no AC part', () => {
    expect(certify(mixed, { ...optimum, acBuses: undefined }).mismatches).toMatchObject([{ equation: 'elements' }]);
  });
});

describe('the AC/DC power flow', () => {
  it('agrees with the closed form for one reactance', () => {
    const link = loadFault('island-load.m');
    const acBuses = [...link.acBuses!, { id: 'far', vMinPu: 0.9, vMaxPu: 1.1 }];
    const acBranches = [{ id: 'x', from: '2', to: 'far', inService: true, rPu: 0, xPu: 0.1, limitMva: 150 }];
    const grid = { ...link, acBuses, acBranches, acLoads: [{ id: 'far', bus: 'far', pMw: 200 }] };
    const flow = acDcFlow(grid)!;
    const angle = Math.asin(2 * 0.1 * 2) / 2;
    expect(flow.acBuses![2]).toMatchObject({
      vPu: expect.closeTo(Math.cos(angle), 8),
      angleDeg: expect.closeTo((-angle * 180) / Math.PI, 6),
    });
    expect(flowViolations(grid, flow)).toMatchObject([{ quantity: 'ac-branch-flow', elementId: 'x' }]);
    expect(flow.notes).toEqual([expect.stringContaining('C2 alone can balance its AC island')]);
  });

  it('keeps each control of the file, and names the same limits as the certificate', () => {
    const flow = acDcFlow(mixed)!;
    const { mismatches, violations } = certify(mixed, flow);
    expect(mismatches).toEqual([]);
    expect(new Set(flowViolations(mixed, flow))).toEqual(new Set(violations));
    expect([
      flow.buses[0].vPu,
      flow.acBuses![0].vPu,
      flow.acBuses![3].vPu,
      flow.converters[0].qGridMvar,
      flow.generators[0].pMw,
    ]).toEqual([1.01, 1.02, 1.03, -5, 15].map((value) => expect.closeTo(value, 6)));
  });

  it('finds none for a load that nothing could carry', () => {
    expect(acDcFlow({ ...mixed, acLoads: [{ id: 'huge', bus: '2', pMw: 1e4 }] })).toBeUndefined();
  });
});

describe('the DC layer', () => {
  it('follows the AC/DC optimum on random grids', () => {
    for (let seed = 0; seed < 5; seed++) {
      const grid = randomAcDcGrid(9, seed);
      const schedule = scheduleOf(grid, SCHEDULING)!;
      const { converters, setPoints } = dispatched(withTransfers(dcLayerOf(grid), schedule.transfers), {
        static: true,
        margin: 'none',
      });
      expect(converters.map(({ pDcMw }) => pDcMw)).toEqual(
        schedule.point.converters.map(({ pDcMw }) => expect.closeTo(pDcMw, 1)),
      );
      expect(acOverloads(grid, schedule, setPoints, { timeLimitS: Infinity })).toEqual([]);
      expect(certify(grid, schedule.point)).toEqual(PASSED);
    }
  });

  it('gives an island that only a converter feeds exactly its load', () => {
    const { transfers } = scheduleOf(loadFault('island-load.m'), SCHEDULING)!;
    expect(transfers[1]).toMatchObject({ pMinMw: expect.closeTo(-200, 4), pMaxMw: transfers[1].pMinMw });
  });

  it('has a switch name the AC overload that it would cause', () => {
    const risks = [0, 1, 2].flatMap((seed) => {
      const grid = randomAcDcGrid(9, seed);
      const schedule = scheduleOf(grid, SCHEDULING)!;
      const layer = withTransfers(dcLayerOf(grid), schedule.transfers);
      const options = {
        ...SCHEDULING,
        margin: 'none',
        maxOperations: 1,
        minSavingMw: 0,
        minSavingShare: 0,
        closingLimitPu: 0.05,
      } as const;
      return grid.lines
        .slice(0, 4)
        .flatMap(
          ({ id }) =>
            assessSwitch(layer, [{ lineId: id, action: 'open' }], { ...options, ac: { grid, schedule } }).risks ?? [],
        );
    });
    expect(risks.filter(({ kind }) => kind === 'ac-overload').map(describeRisk)[0]).toMatch(
      /^On the AC side, the flow on AC branch/,
    );
  });
});
