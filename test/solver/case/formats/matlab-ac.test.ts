import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { acDcFlow } from '../../../../solver/analysis/power-flow/ac-dc-flow.ts';
import { formatCase } from '../../../../solver/case/formats/format-case.ts';
import { InputError } from '../../../../solver/case/formats/input-error.ts';
import { importMatlab } from '../../../../solver/case/formats/matlab/import-matlab.ts';
import { parseCase } from '../../../../solver/case/formats/parse-case.ts';
import { damaged, damages, edited, formatFixture, refusalOf } from '../../../support/formats.ts';

const source = formatFixture('ac-dc.m');
const { grid, warnings } = importMatlab(source);
const changed = (from: string | RegExp, to: string) => importMatlab(edited(source, from, to));
const GENCOST = /mpc\.gencost = [^;]*;[^\]]*\];/;

describe('a file with an AC network', () => {
  test('has its buses and loads, without the isolated one', () => {
    const limits = { vMinPu: 0.9, vMaxPu: 1.1 };
    expect(grid.acBuses).toEqual([
      { id: '1', baseKv: 400, ...limits, reference: true, area: '1', startVPu: 1.02 },
      { id: '2', baseKv: 400, ...limits, area: '1', shuntMw: 2, shuntMvar: 15, startVPu: 0.99, startAngleDeg: -3 },
      { id: '3', baseKv: 220, vMinPu: 0.95, vMaxPu: 1.05, area: '1', startVPu: 1 },
      { id: '7', baseKv: 150, ...limits, reference: true, area: '2', startVPu: 1 },
    ]);
    expect(grid.acLoads).toEqual([
      { id: 'Load2', bus: '2', pMw: 90, qMvar: 30 },
      { id: 'Load3', bus: '3', pMw: -10, qMvar: 0 },
      { id: 'Load7', bus: '7', pMw: 40, qMvar: 5 },
    ]);
  });

  test('has its branches, with no limit for a rating of 0 or angles of 0 or ±360', () => {
    const line = { from: '1', to: '2', rPu: 0.01, xPu: 0.1, bPu: 0.02 };
    expect(grid.acBranches).toEqual([
      { id: '1-2', ...line, inService: true, limitMva: 150, angleMinDeg: -30, angleMaxDeg: 30 },
      { id: '1-2_2', ...line, inService: false },
      {
        id: '2-3',
        from: '2',
        to: '3',
        inService: true,
        rPu: -0.001,
        xPu: -0.02,
        tap: 0.98,
        shiftDeg: 5,
        limitMva: 100,
      },
    ]);
    expect(changed('-30  30', '0 30').grid.acBranches![0]).toMatchObject({ angleMinDeg: 0, angleMaxDeg: 30 });
  });

  test('has its generators with their costs, holding no voltage at a load bus', () => {
    const [slack, atLoadBus, off] = grid.acGenerators!;
    expect(grid.acGenerators).toHaveLength(3);
    expect(slack).toEqual({
      id: 'Gen1',
      bus: '1',
      inService: true,
      pMinMw: 10,
      pMaxMw: 300,
      setPMw: 100,
      setQMvar: 0,
      setVPu: 1.02,
      fixedCostPerH: 100,
      costPerMwh: 20,
      costPerMw2h: 0.02,
    });
    expect(atLoadBus).toEqual({
      id: 'Gen2',
      bus: '2',
      inService: true,
      pMinMw: 0,
      pMaxMw: 50,
      qMinMvar: -40,
      qMaxMvar: 40,
      setPMw: 20,
      setQMvar: 5,
      costPoints: [
        { pMw: 0, costPerH: 0 },
        { pMw: 20, costPerH: 500 },
        { pMw: 50, costPerH: 1700 },
      ],
    });
    expect(off).toMatchObject({ inService: false, costPerMwh: 30, higherCostTerms: [1e-4, 1e-7] });
  });

  test('has whole stations, without the parts that a flag removes', () => {
    const [slack, droop, scheduled] = grid.converters;
    expect(slack).toMatchObject({ pMinMw: -150, pMaxMw: 200, qMinMvar: -60, qMaxMvar: 40, rPu: 0.002, xPu: 0.04 });
    expect(slack.iMaxPu).toBeCloseTo(Math.hypot(2, 0.6), 8);
    const transformer = { transformerRPu: 0.001, transformerXPu: 0.05 };
    expect(slack.ac).toEqual({
      bus: '1',
      tap: 1.02,
      ...transformer,
      filterBPu: 0.03,
      vConvMinPu: 0.9,
      setPMw: 0,
      setQMvar: -5,
    });
    expect(droop).toMatchObject({ control: 'droop', droopPu: 0.02, deadBandPu: 0.005 });
    expect(droop.ac).toEqual({ bus: '3', vConvMinPu: 0.9, setPMw: -20, setQMvar: 0, droopSetPAcMw: -20 });
    expect(scheduled).toMatchObject({ control: 'power', rPu: 0, xPu: 0 });
    expect(scheduled.ac).toEqual({ bus: '7', ...transformer, vConvMinPu: 0.9, setPMw: 40, setQMvar: 5, setVPu: 1.03 });
    expect(grid.loads).toEqual([]);
  });

  test('takes the set-point of droop on AC power from Pacset', () => {
    const wider = edited(edited(source, 'Qacmin', 'Qacmin Pacset'), /(?<=-[45]0);/g, ' -33;');
    expect(importMatlab(wider).grid.converters.map(({ ac }) => ac?.droopSetPAcMw)).toEqual([
      undefined,
      33,
      undefined,
      undefined,
    ]);
  });

  test('has a DC generator over its whole range, though it is under power control', () => {
    expect(grid.generators).toEqual([
      { id: 'Gdc1', converter: 'Cdc1', pMinMw: 5, pMaxMw: 60, fixedCostPerH: 3, costPerMwh: 8, costPerMw2h: 0.01 },
    ]);
    expect(grid.converters[3]).toMatchObject({ control: 'power', setPDcMw: 15, lossAPu: 0 });
  });

  test('has a DC/DC stage, in ohms at its from bus', () => {
    expect(grid.lines[1]).toMatchObject({ id: '2-3', dcDcStage: true, resistanceOhm: (0.02 * 320 ** 2) / 100 });
  });

  test('keeps a schedule beyond the rating, and its controls where none holds the voltage', () => {
    expect(changed('3 7 1 2  40', '3 7 1 2 400').grid.converters[2]).toMatchObject({
      pMaxMw: 100,
      ac: { setPMw: 400 },
    });
    const { converters } = changed(/(?<=^ {2}(1 1|2 3)) [24](?= 1 +-?\d+ +-?\d 0 1 )/gm, ' 1').grid;
    expect(converters.map(({ control }) => control)).toEqual(['power', 'power', 'power', 'power']);
  });

  test('is written as a case file that reads the same', () => expect(parseCase(formatCase(grid))).toEqual(grid));

  test('warns of no more than what it changed', () => {
    expect(warnings).toEqual([
      expect.stringMatching(/DC\/DC stage .*\(2-3\)/),
      expect.stringMatching(/isolated AC buses .*\(9\)/),
    ]);
  });

  test.each([
    ['braces', /= \[\n([^\]]*)\];/g, '= {\n$1}'],
    ['no struct', /mpc\./g, ''],
    ['the generator columns of version 2', /(?<= 100 [01] +\d+ +\d+);/g, `${' 0'.repeat(11)};`],
    ['the columns of a solved case', /(?<=-\d+ +\d+|0 {4}0 {3}0);(?=[^%]*gencost)(?![^%]*mpc\.branch =)/g, ' 9 9 9 9;'],
    ['cost rows of their own lengths', '20 100 0 0 0', '20 100'],
    ['a repeated cost point', '3 0 0 20 500 50 1700', '4 0 0 20 500 50 1700 50 1700'],
    ['a table of the same name in a struct of its own', /$/, 'mpc.reserves.gen = [1 2];'],
  ])('reads the same with %s', (_, from, to) => expect(changed(from, to).grid).toEqual(grid));

  test.each(['', ' 90 10 -89 -9'])('has no angle limits in version 1, with "%s" after the status', (results) => {
    const version1 = edited(source, "version = '2'", "version = '1'").replace(/mpc\.branch = [^\]]*/, (table) =>
      table.replace(/ +\S+ +\S+;/g, `${results};`),
    );
    const { angleMinDeg, angleMaxDeg, limitMva } = importMatlab(version1).grid.acBranches![0];
    expect([angleMinDeg, angleMaxDeg, limitMva]).toEqual([undefined, undefined, 150]);
  });

  test('gives a generator with no limit more than the grid can use', () => {
    expect(changed('1 300 10;', '1 Inf 10;').grid.acGenerators![0].pMaxMw).toBeGreaterThan(1000);
  });

  test('has the lower hull of a cost that is not convex, and says so', () => {
    const reading = changed('20 500 50 1700', '20 900 50 1700');
    expect(reading.grid.acGenerators![1].costPoints!.map(({ pMw }) => pMw)).toEqual([0, 50]);
    expect(reading.warnings.join()).toMatch(/lower convex hull \(Gen2\)/);
    expect(changed('20 500 50 1700', '10 333.333333333 30 1000').warnings).toEqual(warnings);
  });

  test('has no costs at all without gencost, and says that the least loss is sought', () => {
    const reading = changed(GENCOST, '');
    expect(JSON.stringify(reading.grid)).not.toMatch(/cost/i);
    expect(reading.warnings).toContain('Assumed: there is no gencost, so the least loss is sought.');
  });

  test.each([
    ['dcline = []', 'dcline = [1 2 1 10]', /not modelled \(dcline\)/],
    [/$/, 'mpc.storage = [\n1 0 0];', /not modelled \(storage\)/],
    ['2 10 0 0 0 0 0;', `2 10 0;${'2 0 0 2 1 0;'.repeat(4)}`, /costs of reactive power/],
    ['3 7 1 2  40', '3 9 1 2  40', /converters at isolated AC buses \(C3\)/],
  ])('warns when %s becomes %s', (from, to, warning) => expect(changed(from, to).warnings.join('\n')).toMatch(warning));
});

test.each([
  ['  3 2 -10', '  2 2 -10', 'line 12, bus row 3, bus_i: AC bus 2 is listed twice, first on line 11'],
  ['  3 2 -10', '  3 5 -10', 'line 12, bus row 3, type: must be 1 or 2 or 3 or 4, but is 5'],
  ['0.99 -3 400', '0.99 400', 'line 11, bus: this row has 12 values, and needs 13'],
  [/(?<=^ {2}\d \d .* 1 1)\.(?=\d+ +0\.9\d?;)/gm, ',', 'a decimal mark must be a point'],
  ['1.05 0.95;', '0.95 1.05;', 'line 12, bus row 3, Vmin: 1.05 is above Vmax'],
  ['  2  20 5', '  8  20 5', 'line 18, gen row 2, bus: there is no AC bus 8'],
  ['1 300 10;', '1 3 10;', 'line 17, gen row 1, Pmin: 10 is above Pmax'],
  ['2 3 -0.001', '2 2 -0.001', 'line 25, branch row 3, tbus: both ends are at AC bus 2'],
  ['0.02 150', '0.02 -150', 'line 23, branch row 1, rateA: must be positive'],
  ['  2 0 0 2 10 0 0 0 0 0;\n', '', 'line 31, gencost row 3, model: the table ends here, but there are 4 generators'],
  ['2 0 0 3 0.02', '2 0 0 9 0.02', 'line 29, gencost row 1, n: 9 values must follow, but only 6 do'],
  ['2 0 0 3 0.02', '2 0 0 1e8 0.02', 'line 29, gencost row 1, n: must be a whole number up to 1,000'],
  ['20 500 50', '60 500 50', 'line 30, gencost row 2, n: the points must rise in power, but 50 follows 60'],
  ['3 7 1 2  40', '3 8 1 2  40', 'line 48, convdc row 3, busac_i: there is no AC bus 8'],
  [/$/, 'mpc.bus(:, 3) = 0;', 'bus: is set by MATLAB code'],
  ['mpc.branch = [', `mpc.branch = [${'1;'.repeat(20_001)}`, 'a table is limited to 20,000 rows'],
])('a fault in the AC network, %s changed, is refused with its place, but not under dcOnly', (from, to, message) => {
  const faulty = edited(source, from, to);
  const refusal = refusalOf(() => importMatlab(faulty));
  expect(refusal).toContain(message);
  expect(refusal).toContain('--dc-only');
  expect(importMatlab(faulty, 'case.m', { dcOnly: true })).toMatchObject({ grid: { loads: [{ id: 'D3' }] } });
});

test('an AC/DC file damaged at random gives a case that can be flowed and saved, or a refusal that names a line', () => {
  const figures = [...source.matchAll(/(?<= )-?\d[\d.e-]*(?=[ ;])/g)];
  const wrongFigures = fc.array(
    fc.tuple(
      fc.constantFrom(...figures),
      fc.constantFrom(...'0 1 2 3 4 -1 0.5 9 1e-30 1e9 -1e9 Inf -Inf NaN'.split(' ')),
    ),
    { minLength: 1, maxLength: 3 },
  );
  const texts = fc.oneof(
    damages.map((each) => damaged(source, each)),
    wrongFigures.map((each) =>
      damaged(
        source,
        each.toSorted(([a], [b]) => b.index - a.index).map(([at, figure]) => [at.index, at[0].length, figure]),
      ),
    ),
  );
  let imported = 0;
  const property = fc.property(texts, (text) => {
    try {
      const { grid: read } = importMatlab(text);
      expect(acDcFlow(read)?.lossMw).not.toBeNaN();
      const saved = formatCase(read);
      expect(formatCase(parseCase(saved))).toBe(saved);
      imported++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^case\.m: lines? \d+/);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 1500, unbiased: true });
  expect(imported).toBeGreaterThan(300);
});
