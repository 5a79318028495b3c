import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runClosedLoop } from '../../../electron/app/closed-loop.ts';
import { acDcFlow } from '../../../solver/analysis/power-flow/ac-dc-flow.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { parseProfile } from '../../../solver/case/formats/profile/parse-profile.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { dcLayerOf } from '../../../solver/model/dc-layer.ts';
import { flowViolations } from '../../../solver/model/limits.ts';
import type { Dispatch } from '../../../solver/problems/dispatch/result.ts';
import { solve } from '../../../solver/problems/solve.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import { AC_BUS, AC_SLACK, DC_BUS, dcLine, linkWith, netGrid, type Tables, vsc } from '../../support/pandapower.ts';
import { startConsole } from '../../support/running-console.ts';

const withIsland = (tables: Tables): GridCase =>
  netGrid(linkWith({ bus: [AC_BUS], load: [{ name: 'Village', bus: 3, p_mw: 6, q_mvar: 1 }], ...tables }));
const WIND = { sgen: [{ bus: 3, p_mw: 9 }] };
const TWO_FEEDERS = {
  bus_dc: [DC_BUS, DC_BUS],
  line_dc: [dcLine(1, 2), dcLine(2, 3)],
  vsc: [vsc(3, 2, AC_SLACK), vsc(3, 3)],
};
const FEEDER = { bus_dc: [DC_BUS], line_dc: [dcLine(1, 2)], vsc: [vsc(3, 2, AC_SLACK)] };

function withFeederOpen(grid: GridCase): GridCase {
  return { ...grid, lines: grid.lines.with(1, { ...grid.lines[1], closed: false }) };
}

function withCondenser(grid: GridCase): GridCase {
  const condenser = { id: 'Condenser', bus: 'bus 3', inService: true, pMinMw: 0, pMaxMw: 0, setVPu: 1 };
  return { ...grid, acGenerators: [...grid.acGenerators!, condenser] };
}

describe('the power flow, the optimum and the closed loop', () => {
  it.each([
    { island: 'has no source', grid: withIsland({}), isDead: true },
    { island: 'has only a static generator', grid: withIsland(WIND), isDead: true },
    {
      island: 'has a generator but no slack',
      grid: withIsland({ gen: [{ bus: 3, p_mw: 9, vm_pu: 1 }] }),
      isDead: true,
    },
    { island: 'has a converter behind an open DC line', grid: withFeederOpen(withIsland(FEEDER)), isDead: true },
    {
      island: 'has wind behind an open DC line',
      grid: withFeederOpen(withIsland({ ...WIND, ...FEEDER })),
      isDead: true,
    },
    {
      island: 'has two converters behind an open DC line',
      grid: withFeederOpen(withIsland(TWO_FEEDERS)),
      isDead: true,
    },
    {
      island: 'has a synchronous condenser behind an open DC line',
      grid: withCondenser(withFeederOpen(withIsland(FEEDER))),
      isDead: true,
    },
    { island: 'has a slack', grid: withIsland({ ...WIND, ext_grid: [{ bus: 3, vm_pu: 1 }] }), isDead: false },
    { island: 'exports through a converter', grid: withIsland({ ...WIND, ...FEEDER }), isDead: false },
  ])('agree on an AC island that $island', async ({ grid, isDead }) => {
    const cutOffMw = isDead ? 6 : 0;
    const flow = acDcFlow(grid)!;
    const optimum = solve(grid, { static: true }) as Dispatch;
    for (const point of [flow, optimum]) {
      expect(point.acBuses!.filter(({ vPu }) => vPu === 0).map(({ id }) => id)).toEqual(isDead ? ['bus 3'] : []);
      expect(point.cutOffMw ?? 0).toBe(cutOffMw);
      expect(certify(grid, point).mismatches).toEqual([]);
      expect(flowViolations(grid, point).map(({ elementId }) => elementId)).toEqual(isDead ? ['Village'] : []);
    }

    const run = await runClosedLoop({
      grid,
      profile: parseProfile('time_s\n0\n15\n', grid),
      journalPath: join(scratchFolder(), 'journal.sqlite'),
      settings: { method: 'static' },
    });
    expect(run.dispatches).toBeGreaterThan(0);
    expect(run.unservedMwh).toBeCloseTo((cutOffMw * 15) / 3600, 6);
    expect(run.alarms > 0).toBe(isDead);
    for (const { notes = [] } of [flow, optimum, run])
      expect(notes.includes('De-energised AC bus: bus 3. Load not served: 6.0 MW of Village.')).toBe(isDead);
  });
});

describe('a passive AC island between two DC islands', () => {
  it('energises the one from the other', () => {
    const open = withFeederOpen(withIsland(TWO_FEEDERS));
    const layer = dcLayerOf({
      ...open,
      converters: open.converters.with(2, { ...open.converters[2], bus: 'bus_dc 1' }),
    });
    const setPoints = caseSetPoints(layer).map((setPoint): SetPoint => ({ ...setPoint, control: 'droop' }));
    expect(droopFlow(layer, setPoints).deadBusIds).toEqual([]);
  });
});

describe('a DC load that no line reaches', () => {
  it('is kept by the import, and counts as not served in the power flow and the optimum', () => {
    const grid = netGrid(linkWith({ bus_dc: [DC_BUS], load_dc: [{ name: 'Smelter', bus_dc: 2, p_dc_mw: 7 }] }));
    expect(acDcFlow(grid)!.cutOffMw).toBe(7);
    expect(solve(grid, { static: true })).toMatchObject({
      cutOffMw: 7,
      notes: ['Load not served: 7.0 MW of Smelter.'],
    });
  });
});

describe('a grid with no source', () => {
  it('has no dispatch', () => {
    const grid = { ...withIsland({}), acGenerators: [] };
    expect(acDcFlow(grid)!.cutOffMw).toBe(46);
    const result = solve(grid, { static: true });
    expect(result.status).toBe('not-found');
    expect(JSON.stringify(result)).toContain('AC bus 2 would have a deficit');
  });
});

describe('an AC island of grid-following generators', () => {
  it.each([
    { kind: 'converter-outage', converterId: 'vsc 2', active: true },
    { kind: 'line-trip', lineId: 'line_dc 1' },
  ] as const)('loses all its load after a $kind', async (fault) => {
    const console = await startConsole({ grid: withIsland({ ...WIND, ...FEEDER }), settings: { method: 'static' } });
    await console.advance(10);
    expect(console.emulator.truth().converters[2].pDcMw).toBeCloseTo(3, 2);
    await console.inject(fault);
    await console.advance(10);
    expect(console.emulator.truth().cutOffMw).toBe(6);
    expect(console.activeAlarms()).toContain('unserved:Village');
  });
});
