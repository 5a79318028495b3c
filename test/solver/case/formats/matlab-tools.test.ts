// A file gives the answer of the tool that it was written for, or a warning.
import { describe, expect, test } from 'vitest';
import { acDcFlow } from '../../../../solver/analysis/power-flow/ac-dc-flow.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { formatCase } from '../../../../solver/case/formats/format-case.ts';
import { importMatlab } from '../../../../solver/case/formats/matlab/import-matlab.ts';
import { parseCase } from '../../../../solver/case/formats/parse-case.ts';
import { certify } from '../../../../solver/certificate/certify.ts';
import { flowViolations } from '../../../../solver/model/limits.ts';
import { loadFault } from '../../../support/cases.ts';
import { edited, refusalOf } from '../../../support/formats.ts';
import { matlabFile, type MatlabTables } from '../../../support/matlab-file.ts';
import { dispatched } from '../../problems/support.ts';

const read = (tables: MatlabTables) => importMatlab(matlabFile(tables));
const optimumOf = (grid: GridCase) => dispatched(grid, { static: true, margin: 'none' });
const near = (value: number, digits = 3): unknown => expect.closeTo(value, digits);
/** One AC island, in which the DC link carries next to nothing. */
const AC_TIE: MatlabTables = { bus: [{}, { bus_i: 2, type: 2, Pd: 150 }], branch: [{}], branchdc: [{ rateA: 1e-3 }] };

test('the plain file has no warning', () => expect(read({}).warnings).toEqual([]));

describe('a dispatchable load', () => {
  const withLoad = (Qmin: number, Qmax: number) =>
    read({
      bus: [{}, { bus_i: 2, Pd: 150 }, { bus_i: 3, type: 1 }],
      branch: [{ fbus: 1, tbus: 3, r: 0.01 }],
      gen: [{}, { bus: 2 }, { bus: 3, Pmin: -40, Pmax: 0, Qmin, Qmax }],
      gencost: [{}, { c1: 50 }, { c1: 100 }],
    });

  test('keeps its power factor where it is partly served', () => {
    expect(optimumOf(loadFault('flex-load.m'))).toMatchObject({
      costPerH: near(4136.85, 2),
      generators: [{}, {}, { pMw: near(-25), qMvar: near(-12.5) }],
    });
  });

  test.each([
    ['inductive', -10, 0, -10],
    ['capacitive', 0, 30, 30],
    ['resistive', 0, 0, 0],
  ])('that is %s has the reactive power of its limit in full', (_, qMin, qMax, qMvar) => {
    const { grid, warnings } = withLoad(qMin, qMax);
    expect(optimumOf(grid).generators[2]).toMatchObject({ pMw: near(-40), qMvar: near(qMvar) });
    expect(warnings).toEqual([]);
    expect(parseCase(formatCase(grid))).toEqual(grid);
  });

  test('is free, with a warning, where neither reactive limit is 0', () => {
    const { grid, warnings } = withLoad(-10, 10);
    expect(grid.acGenerators![2].mvarPerMw).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/no power factor.*\(Gen3\)/)]);
  });

  test('off its power factor fails the certificate and the check of a flow', () => {
    const { grid } = withLoad(-10, 0);
    const point = optimumOf({ ...grid, acGenerators: grid.acGenerators!.map(({ mvarPerMw, ...free }) => free) });
    const violation = { quantity: 'generator-reactive-power', elementId: 'Gen3', limit: near(-10) };
    expect(certify(grid, point).violations).toMatchObject([violation]);
    expect(flowViolations(grid, point)).toMatchObject([violation]);
  });

  test('with no reactive set-point keeps its power factor in a power flow', () => {
    const { grid } = withLoad(-10, 0);
    Object.assign(grid.acGenerators![2], { setPMw: -20, setQMvar: undefined });
    expect(acDcFlow(grid)!.generators[2].qMvar).toBeCloseTo(-5, 5);
  });
});

describe('a current rating', () => {
  test.each(['branch_currents', 'branch_limits'])('in %s limits the flow at the highest voltage', (table) => {
    const { grid, warnings } = read({ ...AC_TIE, [table]: [{ c_rating_b: 70, c_rating_a: 50 }] });
    expect(optimumOf(grid).acBranches![0].fromMw).toBeCloseTo(55, 1);
    expect(warnings).toEqual([expect.stringMatching(/c_rating_a.*\(1-2\)/)]);
  });

  test.each([
    [0, 0, undefined],
    [80, 0, 80],
    [80, 80, 80],
    [80, 60, 66],
  ])('with rateA %d and c_rating_a %d, the limit is %s MVA', (rateA, current, limitMva) => {
    const { grid } = read({ ...AC_TIE, branch: [{ rateA }], branch_currents: [{ c_rating_a: current }] });
    expect(grid.acBranches![0].limitMva).toBe(limitMva);
  });

  test('belongs to its row, though an earlier branch is left out', () => {
    const { grid } = read({
      bus: [...AC_TIE.bus, { bus_i: 3, type: 4 }],
      branch: [{ tbus: 3 }, {}],
      branch_currents: [{ c_rating_a: 10 }, { c_rating_a: 100 }],
    });
    expect(grid.acBranches).toMatchObject([{ id: '1-2', limitMva: 110 }]);
  });

  test.each([
    [[50, 50], /line \d+, branch_currents: needs one row for each of the 1 branches, but has 2/],
    [[-50], /branch_currents row 1, c_rating_a: must be positive/],
  ])('of %j is refused', (ratings, message) => {
    const currents = ratings.map((rating) => ({ c_rating_a: rating }));
    expect(refusalOf(() => read({ ...AC_TIE, branch_currents: currents }))).toMatch(message);
  });
});

test('each reference bus keeps its angle', () => {
  const { grid } = read({ bus: [{ Va: 10 }, { bus_i: 2, Va: 5 }], branch: [{}] });
  const flow = acDcFlow(grid)!;
  expect(flow.acBuses!.map(({ angleDeg }) => angleDeg)).toEqual([near(10, 6), near(5, 6)]);
  expect(flow.acBranches![0].fromMw).toBeCloseTo(1000 * Math.sin((5 * Math.PI) / 180), 4);
  expect(optimumOf(grid).acBuses!.map(({ angleDeg }) => angleDeg)).toEqual([near(10, 6), near(5, 6)]);
});

test.each([
  ['pst', { pst_r: 0, pst_x: 0.1, angle: 4, pst_status: 1 }, 4],
  ['sssc', { sssc_r: 0, sssc_x: 0.1, sssc_status: 1 }, 0],
])('a %s joins its buses as a fixed branch, with a warning', (table, columns, shiftDeg) => {
  const { grid, warnings } = read({
    ...AC_TIE,
    branch: [],
    [table]: [{ f_bus: 1, t_bus: 2, rate_a: 200, ...columns }],
  });
  expect(grid.acBranches).toMatchObject([{ id: `${table}1`, limitMva: 200 }]);
  expect(acDcFlow(grid)!.acBuses![1].angleDeg).toBeCloseTo(-shiftDeg - (Math.asin(0.15) * 180) / Math.PI, 4);
  expect(warnings).toEqual([expect.stringContaining('is not optimised')]);
});

describe("PowerModelsMCDC's", () => {
  const station = { conv_confi: 2, connect_at: 0, ground_type: 0, ground_z: 0, status_p: 1, status_n: 1 };
  const stations = (first: object, second: object) => [
    { ...station, type_dc: 2, ...first },
    { ...station, busdc_i: 2, busac_i: 2, P_g: 100, ...second },
  ];
  const line = { line_confi: 2, return_z: 0.03, connect_at: 0, status_p: 1, status_n: 1, status_r: 1 };
  const [earth, across, positive] = [{ ground_type: 1 }, { conv_confi: 1 }, { conv_confi: 1, connect_at: 1 }];
  /** Of a current that brings 100 MW through `ohm` from a source of `kv`. */
  const lossMw = (kv: number, ohm: number): number => ohm * ((kv - Math.sqrt(kv ** 2 - 400 * ohm)) / (2 * ohm)) ** 2;

  test.each([
    ['symmetric line', { line_confi: 1, return_z: 0.01 }, across, 2 * 1.1 * 40],
    ['line of one pole', { line_confi: 1, connect_at: 1 }, positive, 1.1 * 40],
    ['bipolar line', {}, {}, 1.1 * 40],
  ])('%s is rated by the current in each conductor', (_, columns, kind, sentMw) => {
    const { grid } = read({
      convdc: stations({ ...kind, ...earth }, kind),
      branchdc: [{ ...line, ...columns, rateA: 40 }],
    });
    expect(optimumOf(grid).lines[0].fromMw).toBeCloseTo(sentMw, 2);
  });

  test('symmetric line has return_z in its second conductor', () => {
    const { grid } = read({ convdc: stations(across, across), branchdc: [{ ...line, line_confi: 1 }] });
    expect(grid.lines).toMatchObject([{ resistanceOhm: 1, negativeOhm: 3 }]);
    expect(acDcFlow(grid)!.lossMw).toBeCloseTo(lossMw(200, 4), 5);
    expect(optimumOf(grid).generators[1].pMw).toBeCloseTo(0, 3);
    expect(parseCase(formatCase(grid))).toEqual(grid);
  });

  test('symmetric monopole stays one grid, whatever its earth', () => {
    const { grid } = read({
      convdc: stations({ ...across, ...earth }, across),
      branchdc: [{ ...line, line_confi: 1, return_z: 0.01 }],
    });
    expect(JSON.stringify(grid)).not.toMatch(/earthOhm|negativeOhm|neutral/);
  });

  test('converter across both poles earths the grid', () => {
    const { grid, warnings } = read({ convdc: stations({ ...across, ...earth, ground_z: 0.5 }, {}), branchdc: [line] });
    expect(grid.buses.map(({ earthOhm }) => earthOhm)).toEqual([50, undefined]);
    expect(acDcFlow(grid)!.lossMw).toBeCloseTo(lossMw(200, 2), 5);
    expect(warnings).toEqual([]);
  });

  test('converter whose only pole is out earths nothing', () => {
    const idle = { ...station, busdc_i: 2, busac_i: 2, ...positive, ...earth, status_p: 0 };
    const { grid } = read({ convdc: [...stations(earth, {}), idle], branchdc: [line] });
    expect(grid.buses.map(({ earthOhm }) => earthOhm)).toEqual([0, undefined]);
  });

  test('return stays in service when its poles are out', () => {
    const { grid } = read({
      convdc: stations({ ...positive, ...earth }, positive),
      branchdc: [
        { ...line, status_n: 0, status_r: 0 },
        { ...line, status_p: 0, status_n: 0, return_z: 0.02 },
      ],
    });
    expect(acDcFlow(grid)!.lossMw).toBeCloseTo(lossMw(100, 3), 5);
  });

  test.each([
    ['grid with no earth', stations({}, {}), line, /earthed solidly .*\(C1\)/],
    ['bipole with no return', stations(earth, {}), { ...line, status_r: 0 }, /across both poles \(C2\)/],
  ])('%s is solved, with a warning', (_, convdc, branch, warning) => {
    const { grid, warnings } = read({ convdc, branchdc: [branch] });
    expect(acDcFlow(grid)!.lossMw).toBeCloseTo(lossMw(200, 2), 5);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('single pole with no return is refused at its row', () => {
    expect(refusalOf(() => read({ convdc: stations(earth, positive), branchdc: [{ ...line, status_r: 0 }] }))).toMatch(
      /line \d+, convdc row 2, busdc_i: converter 2 runs on one pole, but no return/,
    );
  });

  test.each([
    [{ Pdc: 5 }, /PowerModelsMCDC ignores it \(bus 2\)/],
    [{ Vdcmax: 1.05 }, /negative pole has the voltage limits of the positive.*\(2\)/],
  ])('bus with %j gets a warning', (columns, warning) => {
    const { warnings } = read({
      busdc: [{}, { busdc_i: 2, ...columns }],
      convdc: stations(earth, {}),
      branchdc: [line],
    });
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('columns are not reported as left out, and it needs no dcpol', () => {
    const source = edited(matlabFile({ convdc: stations(earth, {}), branchdc: [line] }), 'mpc.dcpol = 2;', '');
    expect(importMatlab(source).notes.join()).not.toMatch(/Left out|dcpol/);
  });
});

describe('what is not read', () => {
  test.each([
    ['mpc.bus_data = [1; 2];', /not modelled \(bus_data\)/],
    ['mpc.reserves.req = 25;\nmpc.reserves.zones = [1 1];', /not modelled \(reserves\)/],
    ['mpc.A = sparse(1, 5, 1);\nmpc.u = 3;', /not modelled \(A, u\)/],
    ["mpc.softlims.RATE_A.hl_mod = 'remove';", /not modelled \(softlims\)/],
    ['%column_names% f_bus t_bus br_x\nmpc.sssc = [1 2 0.1];', /not modelled \(sssc\)/],
    ...['mpc = scale_load(2, mpc);', '[mpc.bus, g] = more(mpc);', "mpc.('bus')(1) = 2;", 'patch_case', "eval('a')"].map(
      (code): [string, RegExp] => [code, /MATLAB code that may change the case.*\(line \d+\)/],
    ),
  ])('%s gets a warning', (statements, warning) => {
    expect(importMatlab(matlabFile() + statements).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    "mpc.bus_name = {'a'; 'b'};",
    "mpc.title = 'Link';",
    'mpc.storage = [];',
    'kv = 400;',
    '[PQ, PV] = idx_bus;',
    'define_constants; return; end',
  ])('%s gets none', (statement) => expect(importMatlab(matlabFile() + statement).warnings).toEqual([]));

  test.each<[MatlabTables, RegExp]>([
    [{ branchdc: [{ derating: 0.5, cost: 3 }] }, /in branchdc, the columns derating\.$/],
    [{ ...AC_TIE, branch_more: [{ c_rating_a: 0, tm_max: 1.1 }] }, /in branch_more, the columns tm_max/],
    [{ ...AC_TIE, branch: [Object.fromEntries([...'cdefghijk'].map((name) => [name, 0]))] }, /after the 21/],
    [{ branchdc: [{ rateA: 0 }] }, /rateA of 0 has no limit/],
  ])('%j gets a warning', (tables, warning) => expect(read(tables).warnings).toEqual([expect.stringMatching(warning)]));
});
