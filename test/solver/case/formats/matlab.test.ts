import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { InputError } from '../../../../solver/case/formats/input-error.ts';
import { importMatlab } from '../../../../solver/case/formats/matlab/import-matlab.ts';
import { certify } from '../../../../solver/certificate/certify.ts';
import { flowViolations } from '../../../../solver/model/limits.ts';
import { hasDispatch } from '../../../../solver/problems/dispatch/result.ts';
import { solve } from '../../../../solver/problems/solve.ts';
import { damaged, damages, edited, formatFixture, refusalOf } from '../../../support/formats.ts';

const matacdc = formatFixture('five-bus-dc.m');
const powerModels = formatFixture('two-grids.m');
const gridOf = (source: string) => importMatlab(source, 'case.m', { dcOnly: true }).grid;
const notesOf = (source: string) => importMatlab(source, 'case.m', { dcOnly: true }).notes.join('\n');
const flowOf = (grid: GridCase) => droopFlow(grid, caseSetPoints(grid));

function expectWorkable(grid: GridCase) {
  expect(flowOf(grid).deadBusIds).toEqual([]);
  expect(certify(grid, flowOf(grid)).mismatches).toEqual([]);
  expect(solve(grid, { timeLimitS: 100 }).status).toBe('optimal');
}

describe('the DC-only reading of a PowerModelsACDC file', () => {
  const grid = gridOf(powerModels);
  const notes = notesOf(powerModels);

  test('has its lines in ohms, with parallel, unrated, resistance-free and out-of-service ones', () => {
    const line = { poles: 1, closed: true, switchable: true };
    expect(grid.lines).toEqual([
      { ...line, id: '1-2', from: '1', to: '2', resistanceOhm: 10.24, limitMw: 200, shortTermLimitMw: 260 },
      { ...line, id: '1-2_2', from: '1', to: '2', resistanceOhm: 10.24, limitMw: 200 },
      { ...line, id: '2-3', from: '2', to: '3', resistanceOhm: 0.01024 },
      { ...line, id: '1-4', from: '1', to: '4', resistanceOhm: 20.48, limitMw: 100 },
      { ...line, id: '3-4', from: '3', to: '4', resistanceOhm: 20.48, limitMw: 100, closed: false, switchable: false },
    ]);
  });

  test('has its stations in per unit, without the parts that a flag removes', () => {
    const [slack, scheduled] = grid.converters;
    expect(slack).toMatchObject({ rPu: 0.003, xPu: 0.09, lossAPu: 0.01, control: 'voltage', setVPu: 1.02 });
    expect(slack.lossBPu).toBeCloseTo(1 / (Math.sqrt(3) * 400), 10);
    expect(slack.lossCPu).toBeCloseTo((3 * 100) / (3 * 400 ** 2), 10);
    expect(slack.iMaxPu).toBeCloseTo(Math.hypot(3, 1), 8);
    expect(scheduled).toMatchObject({ rPu: 0.002, xPu: 0.04, iMaxPu: 4, control: 'power' });
    expect(grid.converters[2]).toMatchObject({ control: 'droop', droopPu: 0.02, setPDcMw: -10, setVPu: 1 });
  });

  test('has schedules as loads and fixed sources, and Pdc as a DC load', () => {
    expect(grid.loads).toEqual([{ id: 'D2', converter: 'C2', pMw: 120 }]);
    expect(grid.generators.map(({ id, pMinMw, pMaxMw }) => [id, pMinMw, pMaxMw])).toEqual([
      ['G1', -300, 300],
      ['G3', -100, 100],
      ['G4', 50, 50],
    ]);
    expect(grid.dcInjections).toEqual([{ id: 'Pdc4', bus: '4', pMw: -30 }]);
  });

  test('flows and solves, its back-to-back station settling on the droop line', () => {
    expectWorkable(grid);
    expect(flowOf(grid).buses[4].vPu).toBeCloseTo(1 + 0.02 * (0.5 - 0.1), 9);
  });

  test.each([
    /Left out: the AC network .*bus, bus_name/,
    /Left out: converters that are out of service \(C5\)/,
    /Left out: lines that are out of service .*\(row 6\)/,
    /Left out: buses that no converter in service reaches.*\(6\)/,
    /Assumed: a line with no resistance .*\(2-3\)/,
    /Assumed: a line with no rateA has no limit \(2-3\)/,
    /Assumed: Imax is raised .*\(C1\)/,
  ])('reports %s', (note) => expect(notes).toMatch(note));

  test.each([
    ['the other table names', /mpc\.(bus|conv|branch)dc/g, 'mpc.dc$1'],
    ['no struct', /mpc\./g, ''],
    ['braces', /= \[\n([^\]]*)\];/g, '= {\n$1}'],
    ['no semicolons', /;$/gm, ''],
    ['commas', /(?<=\d) +(?=[-\d])/g, ', '],
    ['all rows on one line', /;\n {2}(?=\d)/g, '; '],
    ['a continued row', '1 4 0.02 0', '1 4... and so on\n 2d-2 0'],
    ['comments and a block comment', '  1 4 0.02', "% 7 7 ] it's out\n%{\n 8 8 [\n%}\n  1 4 0.02"],
    ['no column names', /%column_names%.*\n/g, ''],
    ['its columns in another order', /(fbusdc|^ {2}\d) (tbusdc|\d) (r|0[.\d]*) +(l|0) (?=c|0 )/gm, '$1 $2 $4 $3 '],
    ['droop of the other sign', '0.02 10 1', '-0.02 10 1'],
    ['arithmetic in a column that is not read', '1 4 0.02 0 0', '1 4 0.02 0 0.618/2'],
  ])('reads the same with %s', (_, from, to) => {
    expect(gridOf(edited(powerModels, from, to))).toEqual(grid);
  });

  test('may have columns of its own, which are reported', () => {
    const wider = edited(powerModels, 'Vdcmin Cdc', 'Vdcmin Cdc area').replaceAll('0.95 0;', '0.95 0 7;');
    expect(gridOf(wider)).toEqual(grid);
    expect(notesOf(wider)).toContain('in busdc, the columns area');
  });

  test('has two poles unless it says otherwise', () => {
    expect(gridOf(edited(powerModels, 'mpc.dcpol = 1;', '')).lines[0].poles).toBe(2);
  });

  test('may have DC generators and power flow controllers', () => {
    const extended = gridOf(`${powerModels}
      mpc.gendc = [6 0 1.01 100 1 250 0 2 0 0 1 0];
      mpc.pfc = [2 3 4 -4 4 0 1 1];`);
    expect(extended.lines.slice(-2)).toMatchObject([
      { id: '2-3_2', switchable: false },
      { id: '2-4', switchable: false },
    ]);
    expect(flowOf(extended).generators.at(-1)).toEqual({ id: 'Gdc1', pMw: expect.closeTo(5, 6) });
    expectWorkable(extended);
  });

  test.each([
    ['no converter holds the DC voltage', '1 1 2 1   0', '1 1 1 1 -10', 'C1'],
    ['a schedule is beyond its own Pacmin or Pacmax', '3 1 1 1 120', '3 1 1 1 400', 'C2'],
    ['more is drawn than the slack and droop converters can give', '3 1 1 1 120', '3 1 1 1 290', 'C2'],
    ['more is fed in than the slack and droop converters can take', '10 1   0 100 -100', '10 1 0 100 -20', 'C4'],
  ])('gives up a schedule where %s, and says so', (reason, from, to, id) => {
    const source = edited(powerModels, from, to);
    expect(notesOf(source)).toContain(`${reason}, so these converters leave their P_g and go on droop (${id})`);
    expectWorkable(gridOf(source));
  });

  test('solves with a schedule at the full rating of its converter', () => {
    const source = edited(powerModels, '1    0 300 -300', '1 0 120 -120');
    expect(gridOf(source).loads[0].pMw).toBe(120);
    expectWorkable(gridOf(source));
  });
});

describe('a file with no AC network', () => {
  const link = formatFixture('dc-link.m');
  const read = (from: string | RegExp = '', to = '') => importMatlab(from ? edited(link, from, to) : link);
  const dcMwOf = (grid: GridCase) => flowOf(grid).converters.map(({ pDcMw }) => pDcMw);

  test('has no costs and no warning while its schedules need none', () => {
    expect(read()).toMatchObject({ grid: gridOf(link), warnings: [] });
    expect(read().grid.generators).toEqual([{ id: 'G1', converter: 'C1', pMinMw: -400, pMaxMw: 400 }]);
  });

  test.each([
    ['its rating', '250 -250'],
    ['a range that is narrower one way', '400 -250'],
  ])('keeps a schedule beyond %s, and the flow names the overload', (_, range) => {
    const { grid } = read(/2 2 1 1 200(.*) 400 -400/, `2 2 1 1 300$1 ${range}`);
    expect(dcMwOf(grid)).toEqual([expect.closeTo(304.64, 2), expect.closeTo(-300, 6)]);
    expect(flowViolations(grid, flowOf(grid), 'continuous')).toMatchObject([{ elementId: 'C2' }]);
  });

  test('may join two voltage levels by a stage, which in per unit is a line', () => {
    const { grid } = read('2 1 0 1 400', '2 1 0 1 200');
    expect(flowOf(grid).lossMw).toBeCloseTo(2.041, 3);
    expect(flowOf(grid).buses[1].vPu).toBeCloseTo(0.9899, 4);
  });

  test('puts the sending converter on droop at its schedule where none holds the voltage', () => {
    const { grid, warnings } = read('1 1 2 1    0', '1 1 1 1 -202');
    expect(grid.converters).toMatchObject([{ control: 'droop', setPDcMw: 202 }, { control: 'power' }]);
    expect(grid.generators).toMatchObject([{ id: 'G1', scheduleMw: 202, deviationCostPerMwh: 1, costPerMwh: 1 }]);
    expect(warnings.join('\n')).toMatch(/no converter holds the DC voltage.*\(C1\)[^]*keeps the scheduled transfers/);
  });

  test('gives a converter on droop its dead band, and a schedule that covers its own loss', () => {
    const { grid } = read(/2 2 1 1 200(.*) 5 1 0 0 0 0 0 0 1 0/, '2 2 3 1 0$1 5 1 2 0 0 0 0.005 150 1 0.02');
    expect(grid.converters[1]).toMatchObject({ deadBandPu: 0.02, setPDcMw: -150 });
    expect(grid.generators.map(({ scheduleMw, costPerMwh }) => [scheduleMw, costPerMwh])).toEqual([
      [undefined, 1],
      [-148, 1],
    ]);
  });

  test('keeps the transfer of a converter on droop in the optimum, which the DC-only reading cancels', () => {
    const source = edited(link, /2 2 1 1 200(.*) 0 0 1 0 400/, '2 2 3 1 0$1 0.005 150 1 0 400');
    const takenMw = (grid: GridCase) => {
      const result = solve(grid, { margin: 'none', timeLimitS: 100 });
      return hasDispatch(result) ? -result.converters[1].pDcMw : NaN;
    };
    expect(takenMw(importMatlab(source).grid)).toBeCloseTo(150, 2);
    expect(takenMw(gridOf(source))).toBeCloseTo(0, 0);
  });

  test('has a line out of service when both its poles are', () => {
    const { grid, warnings } = read(
      /rateC status([^]*) 1;/,
      'rateC status status_p status_n$1 1 0 0; 1 2 0.01 0 0 0 0 0 1 1 1;',
    );
    expect(grid.lines.map(({ closed }) => closed)).toEqual([false, true]);
    expect(warnings).toEqual([]);
  });
});

describe('a MatACDC file', () => {
  test('takes the slack voltage from its bus, and does not take Pdc for a load', () => {
    const source = edited(matacdc, '2 3 1 0 1 345', '2 3 1 22 1.03 345');
    expect(gridOf(source).converters[1].setVPu).toBe(1.03);
    expect(gridOf(source).dcInjections).toEqual([]);
    expect(notesOf(source)).toContain('Left out: busdc.Pdc');
  });

  test('has LossCinv where power leaves the AC grid, and LossCrec where it enters', () => {
    const [leaving, , entering] = gridOf(matacdc).converters;
    expect(leaving.lossCPu / entering.lossCPu).toBeCloseTo(4.371 / 2.885, 8);
  });

  test('has droop in pu per MW', () => {
    const grid = gridOf(edited(matacdc, /^ {2}(\d) [12] (?=[12] +-?\d+ +-?\d+ 1 0\.0015)/gm, '$1 3 '));
    expect(grid.converters.map(({ droopPu }) => droopPu)).toEqual([0.5, 0.7, 0.5]);
    expect(flowOf(grid).converters[0].pDcMw).toBeCloseTo(58.6274, 2);
  });

  test('may lack the droop columns', () => {
    expect(gridOf(edited(matacdc, /(?<=4\.371) .*;/g, ';'))).toEqual(gridOf(matacdc));
  });

  test('has its line resistances on the DC base', () => {
    expect(gridOf(edited(matacdc, 'baseMVAdc = 100', 'baseMVAdc = 200')).lines[0].resistanceOhm).toBe(61.893 / 2);
  });

  test('states the error of leaving out the filter', () => {
    expect(notesOf(matacdc)).toMatch(/without the filter, .* off by at most 0\.01\d MW/);
  });
});

test.each([
  ['1 4 0.02 0 0', '1 4 0.02 0', 'line 38, branchdc: this row has 8 values, where the others have 9'],
  ['1 2 0.01 0 0 200 260', '1 2 0.01 0 200 260', 'line 35, branchdc: this row has 8 values'],
  ['1 4 0.02', '1 4 0.o2', 'line 38, branchdc: "0.o2" is not a number'],
  ['1 4 0.02', '1 4 0.04/2', 'line 38, branchdc row 4, r: "0.04/2" is not a plain number'],
  ['1 4 0.02', '1 4 NaN', 'line 38, branchdc row 4, r: "NaN" is not a plain number'],
  ['1 4 0.02', '1 4 -0.02', 'line 38, branchdc row 4, r: must not be negative, but is -0.02'],
  ['1 4 0.02', '1 7 0.02', 'line 38, branchdc row 4, tbusdc: there is no DC bus 7'],
  [/1\.05 0\.95/g, '1,05 0,95', 'line 16, busdc: rows have 10 values, but %column_names% names 8 columns'],
  [/ 0 300 -300 100 -100;| 0 100 -100 {2}50 {2}-50;/g, ';', 'line 26, convdc: rows have 29 values'],
  ['  2 1  0 1 320', '  1 1  0 1 320', 'line 17, busdc row 2, busdc_i: DC bus 1 is listed twice, first on line 16'],
  ['1.05 0.95', '0.95 1.05', 'line 16, busdc row 1, Vdcmin: 1.05 is above Vdcmax'],
  ['basekVdc', 'kV', 'line 16, busdc row 1, basekVdc: the table has no such column'],
  ['3 1 1 1 120 0 0', '3 1 1 1 120 0 1', 'line 27, convdc row 2, islcc: converter 2 is line-commutated (LCC)'],
  ['3 1 1 1 120', '3 1 5 1 120', 'line 27, convdc row 2, type_dc: must be 1 or 2 or 3 or 4, but is 5'],
  ['dcpol = 1', 'dcpol = 3', 'line 12, dcpol: must be 1 or 2, but is 3'],
  ['mpc.baseMVA = 100;', '', 'neither baseMVA nor baseMVAac is set'],
  [/ 100 100 0;\n\];\n$/, '', 'line 34: the [ of "branchdc" is not closed before the file ends, on line 40'],
  ['0.95 0;\n];', '0.95 0;\n', 'line 15: the [ of "busdc" is not closed before the assignment on line 25'],
  ['mpc.bus_name = {', 'mpc.bus_name = ', 'line 11: this } closes nothing'],
  [/%column_names% fbusdc[^]*/, '', 'there is no branchdc or dcbranch table'],
  [/mpc\.dcpol[^]*/, '', 'lines 1 to 11: there is no DC grid'],
  [/$/, 'mpc.branchdc(:, 3) = 0.5;', 'line 42, branchdc: is set by MATLAB code, which is never run'],
  [/\];\n$/, '] * 2;', 'line 34, branchdc: is set by MATLAB code'],
  [/$/, 'if winter\n mpc.dcpol = 2;\nend', 'line 43, dcpol: is set by MATLAB code'],
  [/$/, '['.repeat(33), 'line 42: nesting is limited to 32 levels'],
  ['mpc.busdc = [', `mpc.busdc = [${'1;'.repeat(20_001)}`, 'a table is limited to 20,000 rows'],
])('a file with %s changed is refused with its line and cause', (from, to, message) => {
  expect(refusalOf(() => importMatlab(edited(powerModels, from, to)))).toContain(message);
});

test('a file damaged at random gives a case that can be flowed, or a refusal that names a line', () => {
  let imported = 0;
  const property = fc.property(
    fc.constantFrom(matacdc, powerModels),
    damages,
    fc.boolean(),
    (source, damage, dcOnly) => {
      try {
        expect(flowOf(importMatlab(damaged(source, damage), 'case.m', { dcOnly }).grid).lossMw).not.toBeNaN();
        imported++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^case\.m: lines? \d+/);
      }
    },
  );
  fc.assert(property, { seed: 8, numRuns: 2000, unbiased: true });
  expect(imported).toBeGreaterThan(200);
});
