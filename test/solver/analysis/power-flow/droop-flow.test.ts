import { describe, expect, it } from 'vitest';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints, setPointsThrough } from '../../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import type { SetPoint } from '../../../../solver/case/operating-point.ts';
import { indexById, withOperations, withTopology } from '../../../../solver/case/topology.ts';
import { certify } from '../../../../solver/certificate/certify.ts';
import { flowViolations } from '../../../../solver/model/limits.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import { hasDispatch } from '../../../../solver/problems/dispatch/result.ts';
import { solve } from '../../../../solver/problems/solve.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';

const b4 = loadCase('b4-modified');

function changed<T extends { id: string }>(list: readonly T[], id: string, change: Partial<T>): T[] {
  return list.map((element) => (element.id === id ? { ...element, ...change } : element));
}
const opened = (grid: GridCase, ...ids: string[]) =>
  withOperations(
    grid,
    ids.map((lineId) => ({ lineId, action: 'open' })),
  );
const byId = <T extends { id: string }>(list: T[], id: string) => list.find((element) => element.id === id)!;

describe('the droop flow', () => {
  it.each(['b4-modified', 'real-stations', 'mesh-12', 'mesh-100'])('reproduces the optimum of %s', (name) => {
    const grid = loadCase(name);
    const optimum = solve(grid, { static: true, margin: 'none', timeLimitS: 600 });
    if (!hasDispatch(optimum)) throw new Error(optimum.status);
    const flow = droopFlow(grid, optimum.setPoints);
    expect(certify(grid, flow)).toEqual({ mismatches: [], violations: [] });
    expect(flow.lossMw).toBeCloseTo(optimum.lossMw, 3);
    flow.lines.forEach((line, index) => expect(line.fromMw).toBeCloseTo(optimum.lines[index].fromMw, 2));
  });

  it('keeps every converter on its droop line or at the limit that stops it, whatever the set-points', () => {
    const random = seededRandom(7);
    const mesh = loadCase('mesh-25');
    const busIndex = indexById(mesh.buses);
    let saturated = 0;
    for (let trial = 0; trial < 200; trial++) {
      const grid = withLoads(mesh, ...mesh.loads.map(({ pMw }) => pMw * (0.5 + 0.6 * random())));
      const setPoints = caseSetPoints(grid).map((setPoint): SetPoint => {
        const droopPu = [0, 0.001, 0.05, 0.5][Math.floor(4 * random())];
        return { ...setPoint, droopPu, vPu: 0.95 + 0.1 * random(), pDcMw: 1500 * random() - 300 };
      });
      const flow = droopFlow(grid, setPoints);
      expect(flow.deadBusIds).toEqual([]);
      expect(certify(grid, flow).mismatches).toEqual([]);
      for (const generator of grid.generators) {
        const converter = byId(grid.converters, generator.converter);
        const [setPoint, state] = [byId(setPoints, converter.id), byId(flow.converters, converter.id)];
        const abovePu =
          flow.buses[busIndex(converter.bus)].vPu -
          setPoint.vPu +
          (setPoint.droopPu * (state.pDcMw - setPoint.pDcMw)) / grid.baseMva;
        if (Math.abs(abovePu) < 1e-9) continue;
        saturated++;
        expect(byId(flow.generators, generator.id).pMw).toBeCloseTo(abovePu > 0 ? generator.pMinMw : generator.pMaxMw);
      }
    }
    expect(saturated).toBeGreaterThan(200);
  });

  it('holds a voltage, holds a power, and lets a load take what it takes', () => {
    let setPoints = changed(caseSetPoints(b4), 'Cb-A1', { control: 'voltage', vPu: 1.01 });
    setPoints = changed(setPoints, 'Cb-D1', { control: 'power', pDcMw: 250 });
    setPoints = changed(setPoints, 'Cb-E1', { control: 'voltage', vPu: 0.95 });
    const flow = droopFlow(b4, setPoints);
    expect(byId(flow.buses, 'A1').vPu).toBeCloseTo(1.01, 11);
    expect(byId(flow.converters, 'Cb-D1').pDcMw).toBeCloseTo(250, 8);
    expect(byId(flow.converters, 'Cb-E1').pAcMw).toBeCloseTo(480, 2);
  });

  it.each([{ pMaxMw: 300 }, { pMinMw: -300 }, { iMaxPu: 300 / 1050 }])('stops a converter at %o', (limit) => {
    const grid = { ...b4, converters: changed(b4.converters, 'Cb-A1', limit) };
    const flow = droopFlow(grid, caseSetPoints(grid));
    expect(byId(flow.converters, 'Cb-A1').pDcMw).toBeCloseTo(300, 0);
    expect(flowViolations(grid, flow).filter(({ elementId }) => elementId === 'Cb-A1')).toEqual([]);
  });

  it('carries a load that is too large for its converter, and names the limit', () => {
    const grid = { ...b4, converters: changed(b4.converters, 'Cb-E1', { pMinMw: -400 }) };
    expect(flowViolations(grid, droopFlow(grid, caseSetPoints(grid)))).toMatchObject([
      { quantity: 'converter-power', elementId: 'Cb-E1', limit: -400 },
    ]);
  });

  it('cuts off the load behind a converter that is off', () => {
    const flow = droopFlow(b4, changed(caseSetPoints(b4), 'Cb-E1', { control: 'off' }));
    expect(flow).toMatchObject({ cutOffMw: 480, deadBusIds: [] });
    expect(flowViolations(b4, flow)).toMatchObject([{ quantity: 'unserved-load', elementId: 'Cb-E1', value: 480 }]);
  });

  it('settles each island on its own', () => {
    const grid = opened(b4, 'C2-D1', 'E1-B1');
    const flow = droopFlow(grid, caseSetPoints(b4));
    expect(byId(flow.lines, 'D1-E1').toMw).toBeCloseTo(-480, 0);
    expect(certify(grid, flow).mismatches).toEqual([]);
  });

  it.each([
    ['only load', opened(b4, 'D1-E1', 'E1-B1'), ['E1'], 480],
    ['generation that cannot go to zero', opened(b4, 'A1-C2', 'C2-D1'), ['C2'], 0],
    ['more load than generation', withLoads(opened(b4, 'C2-D1', 'E1-B1'), 425, 1010), ['D1', 'E1'], 1010],
  ])('leaves an island with %s dead', (_, grid, deadBusIds, cutOffMw) => {
    const flow = droopFlow(grid, caseSetPoints(b4));
    expect(flow).toMatchObject({ deadBusIds, cutOffMw });
    expect(flow.lossMw).toBeGreaterThan(0);
    expect(certify(grid, flow).mismatches).toEqual([]);
  });

  it('gives finite figures on any topology, even with set-points that are not numbers', () => {
    const random = seededRandom(3);
    for (let trial = 0; trial < 200; trial++) {
      const grid = withTopology(
        b4,
        b4.lines.map(() => random() < 0.6),
      );
      const setPoints = caseSetPoints(b4).map((point) => (random() < 0.05 ? { ...point, pDcMw: NaN } : point));
      expect(JSON.stringify(droopFlow(grid, setPoints))).not.toContain('null');
    }
  });

  it.each([0, 0.05])('settles across a line of almost no resistance, with a droop of %d', (droopPu) => {
    const grid = { ...b4, lines: changed(b4.lines, 'A1-C2', { resistanceOhm: 0.001 }) };
    const setPoints = caseSetPoints(grid).map((setPoint) => ({ ...setPoint, droopPu }));
    const flow = droopFlow(grid, changed(setPoints, 'Cb-C2', { vPu: 1.03 }));
    expect(flow.deadBusIds).toEqual([]);
    expect(certify(grid, flow).mismatches).toEqual([]);
  });

  it('balances 500 buses', () => {
    const grid = loadCase('mesh-500');
    const flow = droopFlow(grid, caseSetPoints(grid));
    expect(flow.deadBusIds).toEqual([]);
    expect(certify(grid, flow).mismatches).toEqual([]);
  });
});

describe('set-points', () => {
  it('default to droop at 1 pu, sharing the load by range', () => {
    const converters = b4.converters.map((converter) => ({ ...converter, setVPu: undefined, setPDcMw: undefined }));
    const setPoints = caseSetPoints({ ...b4, converters });
    expect(byId(setPoints, 'Cb-C2')).toMatchObject({ control: 'droop', vPu: 1, pDcMw: (905 * 480) / 3480 });
    expect(byId(setPoints, 'Cb-E1')).toMatchObject({ control: 'power', pDcMw: -480 });
  });

  it('keep a generator pinned in a plant that does not know of the pin', () => {
    const pinned = { ...b4, generators: changed(b4.generators, 'G-D1', { pMinMw: 200, pMaxMw: 200 }) };
    const setPoints = setPointsThrough(pinned, droopFlow(pinned, caseSetPoints(pinned)));
    expect(byId(droopFlow(withLoads(b4, 600, 500), setPoints).generators, 'G-D1').pMw).toBeCloseTo(200, 6);
  });
});
