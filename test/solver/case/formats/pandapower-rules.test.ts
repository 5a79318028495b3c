import { describe, expect, it } from 'vitest';
import { acDcFlow } from '../../../../solver/analysis/power-flow/ac-dc-flow.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { importPandapower } from '../../../../solver/case/formats/pandapower/import-pandapower.ts';
import { certify } from '../../../../solver/certificate/certify.ts';
import type { Dispatch } from '../../../../solver/problems/dispatch/result.ts';
import { solve } from '../../../../solver/problems/solve.ts';
import {
  AC_BUS,
  AC_SLACK,
  acLine,
  type Cells,
  DC_BUS,
  dcLine,
  HOLDS_DC_VOLTAGE,
  LINK,
  linkWith,
  netGrid,
  netText,
  type Tables,
  vsc,
} from '../../../support/pandapower.ts';

const warningsOf = (tables: Tables, options?: Cells) => importPandapower(netText(tables, options)).warnings.join('\n');

function optimumOf(grid: GridCase): Dispatch {
  const result = solve(grid, { static: true });
  expect(result.status).toBe('feasible');
  return result as Dispatch;
}

const GENERATOR = { bus: 2, p_mw: 10, vm_pu: 1, min_p_mw: 0, max_p_mw: 10, min_q_mvar: -50, max_q_mvar: 50 };
const FREE_GRID = { ext_grid: [{ ...LINK.ext_grid[0], controllable: true }] };
const TRANSFORMER = { hv_bus: 2, lv_bus: 3, sn_mva: 40, vn_hv_kv: 110, vn_lv_kv: 20, vk_percent: 10, vkr_percent: 0 };
const withTransformer = (more: Cells) => linkWith({ bus: [{ vn_kv: 20 }], trafo: [{ ...TRANSFORMER, ...more }] });

describe("the limits of pandapower's optimum", () => {
  it('are not its fillers of 0 and 2 pu', () => {
    const unset = { min_vm_pu: 0, max_vm_pu: 2 };
    const grid = netGrid({
      ...linkWith({ gen: [{ ...GENERATOR, ...unset }] }),
      bus: LINK.bus.map((bus) => ({ ...bus, ...unset })),
      bus_dc: LINK.bus_dc.map((bus) => ({ ...bus, ...unset })),
    });
    for (const bus of [...grid.buses, ...grid.acBuses!]) expect(bus).toMatchObject({ vMinPu: 0.9, vMaxPu: 1.1 });
    for (const { vPu } of optimumOf(grid).setPoints) expect(vPu).toBeLessThanOrEqual(1.1 + 1e-6);
  });

  it("include a generator's own voltage limits", () => {
    const gen = [{ ...GENERATOR, min_vm_pu: 0.98, max_vm_pu: 1.02 }];
    expect(optimumOf(netGrid({ ...LINK, ...FREE_GRID, gen })).acBuses![2].vPu).toBeCloseTo(1.02, 5);
  });

  it('are the tightest of the buses that a switch joins', () => {
    const joined = linkWith({ bus: [{ ...AC_BUS, max_vm_pu: 1.04 }], switch: [{ bus: 2, element: 3, et: 'b' }] });
    expect(netGrid(joined).acBuses![2].vMaxPu).toBe(1.04);
  });

  it('fix the power and the voltage of a generator that is not controllable', () => {
    const gen = [{ ...GENERATOR, p_mw: 4, controllable: false }];
    const { acBuses, generators } = optimumOf(netGrid({ ...LINK, ...FREE_GRID, gen }));
    expect(acBuses![2].vPu).toBeCloseTo(1, 7);
    expect(generators[1].pMw).toBeCloseTo(4, 6);
  });

  it("fix an external grid's voltage in a file with costs, and have a warning in one without", () => {
    const poly_cost = [{ et: 'ext_grid', element: 0, cp1_eur_per_mw: 30 }];
    expect(optimumOf(netGrid({ ...LINK, poly_cost })).acBuses![0].vPu).toBeCloseTo(1.01, 7);
    expect(warningsOf(LINK)).toContain('pandapower holds its vm_pu (ext_grid 0)');
  });

  it('hold an AC branch only if it has max_loading_percent', () => {
    const line = [acLine(0, 1, { max_loading_percent: 50 }), acLine(0, 2, { max_loading_percent: 0 })];
    const tables = { ...withTransformer({}), line };
    const limits = netGrid(tables).acBranches!.map(({ limitMva }) => limitMva);
    expect(limits).toEqual([expect.closeTo(Math.sqrt(3) * 110 * 0.3, 6), undefined, undefined]);
    expect(warningsOf(tables)).toContain('no max_loading_percent has no limit (line 1, trafo 0)');
    expect(warningsOf(tables)).toContain('held to 100% of max_i_ka (line_dc 0)');
  });
});

describe("pandapower's slacks", () => {
  it('keep the angles of two external grids', () => {
    const tables = linkWith({ bus: [AC_BUS], line: [acLine(2, 3)], ext_grid: [{ bus: 3, vm_pu: 1, va_degree: -2 }] });
    for (const { acBuses } of [acDcFlow(netGrid(tables))!, optimumOf(netGrid(tables))])
      expect([acBuses![0].angleDeg, acBuses![3].angleDeg]).toEqual([0, expect.closeTo(-2, 9)]);
  });

  it('include a converter, whose DC control then counts for nothing', () => {
    const converters = [LINK.vsc[0], vsc(2, 1, { ...AC_SLACK, ...HOLDS_DC_VOLTAGE })];
    const flow = acDcFlow(netGrid({ ...LINK, line: [acLine(0, 1)], vsc: converters }))!;
    expect(flow.converters[1]).toMatchObject({ pGridMw: expect.closeTo(40, 6), qGridMvar: expect.closeTo(10, 6) });
    expect(flow.buses[1].vPu).toBeLessThan(1.02);
  });

  it('are no other generator on their bus', () => {
    const gen = [
      { bus: 0, p_mw: 7, vm_pu: 1 },
      { bus: 0, p_mw: 0, vm_pu: 1, slack: true },
    ];
    expect(acDcFlow(netGrid({ ...LINK, ext_grid: [], gen }))!.generators[0].pMw).toBeCloseTo(7, 9);
  });

  it('are needed by a converter, as is a DC voltage', () => {
    const noSlack = linkWith({ bus: [AC_BUS], sgen: [{ bus: 3, p_mw: 5 }], vsc: [vsc(3, 1)] });
    const noDcVoltage = linkWith({ bus_dc: [DC_BUS], vsc: [vsc(2, 2)] });
    for (const tables of [noSlack, noDcVoltage]) {
      expect(netGrid(tables).converters.map(({ inService }) => inService)).toEqual([true, true, false]);
      expect(warningsOf(tables)).toContain('nothing holds its DC voltage (vsc 2)');
    }
  });
});

describe("pandapower's saved options", () => {
  const gen = [{ ...GENERATOR, p_mw: 12, vm_pu: 1.05, max_q_mvar: 5, slack_weight: 3 }];

  it.each([true, { _module: 'numpy', _class: 'bool', _object: 'true' }])('enforce Q limits, saved as %j', (saved) => {
    const sgen = [{ bus: 1, p_mw: 1, q_mvar: 8, max_q_mvar: 2, scaling: 0.5 }];
    const flow = acDcFlow(netGrid({ ...LINK, gen, sgen }, { enforce_q_lims: saved }))!;
    expect(flow.generators.slice(1).map(({ qMvar }) => qMvar)).toEqual([expect.closeTo(5, 9), expect.closeTo(1, 9)]);
    expect(flow.acBuses![2].vPu).toBeLessThan(1.01);
  });

  it('enforce P limits', () => {
    expect(netGrid({ ...LINK, gen }, { enforce_p_lims: true }).acGenerators![1].setPMw).toBe(10);
  });

  it('distribute the slack', () => {
    const ext_grid = [{ ...LINK.ext_grid[0], slack_weight: 1 }];
    const [external, local] = acDcFlow(netGrid({ ...LINK, ext_grid, gen }, { distributed_slack: true }))!.generators;
    expect(local.pMw - 12).toBeCloseTo(3 * external.pMw, 6);
  });

  it('warm the lines', () => {
    const warm = { temperature_degree_celsius: 70 };
    const tables = { ...LINK, line: [acLine(0, 1, warm), acLine(0, 2)], line_dc: [dcLine(0, 1, warm)] };
    const [cold, hot] = [netGrid(tables), netGrid(tables, { consider_line_temperature: true })];
    expect(hot.acBranches![0].rPu / cold.acBranches![0].rPu).toBeCloseTo(1.2, 8);
    expect(hot.lines[0].resistanceOhm).toBeCloseTo(1.2 * 4, 8);
  });

  it('choose the pi model of a transformer, and leave its shift out', () => {
    const options = { trafo_model: 'pi', calculate_voltage_angles: false };
    const grid = netGrid(withTransformer({ i0_percent: 5, shift_degree: 150 }), options);
    expect(grid.acBranches![2].xPu).toBeCloseTo(0.25, 9);
    expect(grid.acBranches![2].shiftDeg).toBeUndefined();
    expect(grid.acBuses![3].shuntMvar).toBeCloseTo(-1, 9);
  });

  it('have a warning where they are neither modelled nor without effect', () => {
    const options = { tdpf: true, run_control: false, max_iteration: 50, future: 1 };
    expect(warningsOf(LINK, options)).toContain('user_pf_options that are not modelled (tdpf, future).');
  });
});

describe("pandapower's tables", () => {
  it('give the loads of motors, wards and unbalanced elements', () => {
    const { acLoads, acBuses } = netGrid({
      ...LINK,
      motor: [{ bus: 1, pn_mech_mw: 9, efficiency_percent: 90, loading_percent: 80, cos_phi: 0.8 }],
      ward: [{ bus: 1, ps_mw: 3, qs_mvar: 1, pz_mw: 2, qz_mvar: 4 }],
      asymmetric_sgen: [{ bus: 1, p_a_mw: 1, p_c_mw: 2, q_b_mvar: 1 }],
    });
    expect(acLoads!.slice(1).flatMap(({ pMw, qMvar }) => [pMw, qMvar])).toEqual([8, 6, 3, 1, -3, -1]);
    expect(acBuses![1]).toMatchObject({ shuntMw: 2, shuntMvar: -4 });
  });

  it('give an impedance, unless it differs by direction', () => {
    const row = { from_bus: 1, to_bus: 2, sn_mva: 50, rft_pu: 0.01, rtf_pu: 0.01, xft_pu: 0.1, xtf_pu: 0.1 };
    expect(netGrid({ ...LINK, impedance: [row] }).acBranches![2]).toMatchObject({ rPu: 0.02, xPu: 0.2 });
    expect(() => netGrid({ ...LINK, impedance: [{ ...row, xtf_pu: 0.2 }] })).toThrow('impedance 0, xtf_pu');
  });

  it('give a piecewise linear cost', () => {
    const withPoints = (...points: number[][]) =>
      netGrid({ ...LINK, pwl_cost: [{ et: 'ext_grid', element: 0, power_type: 'p', points }] });
    expect(withPoints([10, 30, 2], [30, 50, 5]).acGenerators![0].costPoints).toEqual([
      { pMw: 10, costPerH: 20 },
      { pMw: 30, costPerH: 60 },
      { pMw: 50, costPerH: 160 },
    ]);
    expect(() => withPoints([10, 30, 2], [35, 50, 5])).toThrow('pwl_cost 0, points');
  });

  it('have a converter lose by its DC current in r_dc_ohm, which the certificate checks', () => {
    const grid = netGrid({ ...LINK, vsc: [LINK.vsc[0], { ...LINK.vsc[1], control_value_ac: 20 }] });
    const flow = acDcFlow(grid)!;
    const { pAcMw, pDcMw } = flow.converters[1];
    expect(-pDcMw - pAcMw).toBeCloseTo(0.3 * (10 / (150 * flow.buses[1].vPu)) ** 2, 7);
    expect(certify(grid, flow).mismatches).toEqual([]);
    const converters = grid.converters.map((each) => ({ ...each, ac: { ...each.ac!, dcResistancePu: undefined } }));
    expect(certify({ ...grid, converters }, flow).mismatches[0].equation).toBe('converter-loss');
  });

  it.each([
    [{ load: [{ ...LINK.load[0], future: 3, empty: null, type: 'wye' }] }, 'columns that are not known (load.future).'],
    [{ future: [{ bus: 0 }] }, 'elements that are not modelled (future 0).'],
    [{ gen: [{ ...GENERATOR, reactive_capability_curve: true }] }, 'reactive capability curves (gen 0).'],
  ])('have a warning for %j', (tables, warning) => {
    expect(warningsOf({ ...LINK, ...tables })).toContain(warning);
  });
});
