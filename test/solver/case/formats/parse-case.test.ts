import { describe, expect, test } from 'vitest';
import { formatCase } from '../../../../solver/case/formats/format-case.ts';
import { importMatlab } from '../../../../solver/case/formats/matlab/import-matlab.ts';
import { parseCase } from '../../../../solver/case/formats/parse-case.ts';
import { edited, formatFixture, refusalOf } from '../../../support/formats.ts';

const text = formatFixture('case-format-1.json');

describe('the frozen case of format 1', () => {
  const grid = parseCase(text);

  test('gets its defaults, and keeps what it gives', () => {
    expect(grid.lines).toEqual([
      { id: 'L1', from: 'North', to: '2', resistanceOhm: 2, poles: 1, closed: true, switchable: true },
      JSON.parse(text).lines[1],
    ]);
    expect(grid.converters[0]).toEqual(JSON.parse(text).converters[0]);
    expect(grid.converters[1].inService).toBe(true);
    expect(parseCase({ ...JSON.parse(text), dcInjections: undefined }).dcInjections).toEqual([]);
  });

  test('gains no field that it does not have', () => {
    expect(Object.keys(grid).filter((field) => !(field in JSON.parse(text)))).toEqual([]);
  });

  test('has its numeric ids taken as text', () => {
    expect([grid.buses[1].id, grid.converters[1].bus, grid.dcInjections[0].bus]).toEqual(['2', '2', '2']);
  });

  test('reads the same from an object, and after it is written out', () => {
    expect(parseCase(JSON.parse(text))).toEqual(grid);
    const awkward = { ...grid, name: 'a,\n  "b": [c]' };
    expect(parseCase(formatCase(awkward))).toEqual(awkward);
  });
});

test.each([
  ['"to": 2', '"to": "Norht"', 'line 12, lines["L1"].to: unknown bus "Norht"; did you mean "North"?'],
  ['"converter": "C2"', '"converter": "Nowhere"', 'line 20, loads["D2"].converter: unknown converter "Nowhere"'],
  ['"id": "L2"', '"id": "L1"', 'line 13, lines["L1"].id: duplicate id'],
  ['"id": "North"', '"id": "2"', 'line 9, buses["2"].id: duplicate id'],
  ['"baseKv": 320', '"baseKv": 200', 'line 12, lines["L1"].to: a line cannot join different voltage levels'],
  ['"to": 2', '"to": "North"', 'lines["L1"].to: both ends are at the same bus'],
  ['"vMinPu": 0.95', '"vMinPu": 1.1', 'line 8, buses["North"].vMinPu: 1.1 is above vMaxPu, which is 1.05'],
  ['"pMinMw": 0', '"pMinMw": 551', 'generators["G1"].pMinMw: 551 is above pMaxMw, which is 550'],
  ['"limitMw": 500', '"limitMw": 700', 'lines["L2"].limitMw: 700 is above shortTermLimitMw'],
  ['"resistanceOhm": 2', '"resistanceOhm": 0', 'line 12, lines["L1"].resistanceOhm: must be positive, but is 0'],
  ['"limitMw"', '"limitMW"', 'line 13, lines["L2"].limitMW: unknown field; did you mean "limitMw"?'],
  ['"resistanceOhm"', '"resistance"', 'lines["L1"].resistance: unknown field; did you mean "resistanceOhm"?'],
  ['"baseMva"', '"__proto__": {}, "baseMva"', '__proto__: unknown field'],
  [', "pMw": 280', '', 'line 20, loads["D2"].pMw: is missing'],
  ['"pMw": 280', '"pMw": "280"', 'loads["D2"].pMw: must be a number, not "280"'],
  ['"pMw": 280', '"pMw": 1e999', 'loads["D2"].pMw: must be a number, not Infinity'],
  ['"id": "D2"', '"id": null', 'loads[0].id: must be text or a number, not null'],
  ['"id": "D2"', '"id": "D\\n2"', 'id: must not hold a tab, a line break'],
  ['"voltage"', '"slack"', 'converters["C1"].control: must be "droop" or "power" or "voltage", not "slack"'],
  ['"format": 1', '"format": 2, "future": true', 'line 3, format: must be 1, not 2'],
  ['"poles": 2', '"poles": 2, "pol\\u0065s": 1', '"poles" is given twice, first on line 13'],
  ['"baseMva": 1000,', '"baseMva": 1000', 'line 7, column 3: syntax error at "\\"buses\\"": a comma is missing'],
  ['"pMw": 280', '"pMw": 280,', 'line 20, column 56: syntax error'],
  [/"loads"[^]*/, '"loads": [', 'line 20, column 13: syntax error: the file ends before the document does'],
])('a case with %s changed to %s is refused with its place and cause', (from, to, message) => {
  const refusal = refusalOf(() => parseCase(edited(text, from, to), 'grid.json'));
  expect(refusal).toMatch(/^grid\.json: line \d+/);
  expect(refusal).toContain(message);
});

test.each([
  'limitKw',
  'limit_kva',
  'limitMvar',
  'limitA',
  'limitPu',
  'resistancePu',
  'closingLimitV',
  'interruptLimitMw',
])('the field %s is given no suggestion in another unit', (field) => {
  expect(refusalOf(() => parseCase(edited(text, '"limitMw"', `"${field}"`)))).toMatch(/unknown field; the fields here/);
});

test.each([
  ['limit_mw', 'limitMw'],
  ['limtKa', 'limitKa'],
  ['vAcMin', 'vAcMinPu'],
  ['lossA', 'lossAPu'],
])('the field %s is taken for %s', (typed, field) => {
  const misspelt = edited(text, field.startsWith('limit') ? '"limitMw"' : `"${field}"`, `"${typed}"`);
  expect(refusalOf(() => parseCase(misspelt))).toContain(`did you mean "${field}"?`);
});

const acText = formatCase(importMatlab(formatFixture('ac-dc.m')).grid);

test.each([
  [', "dcDcStage": true', '', 'if it is a DC/DC stage, give it "dcDcStage": true'],
  ['"id": "Gen2"', '"id": "Gdc1"', 'acGenerators["Gdc1"].id: duplicate id: one of the generators is also called'],
  ['"loads": []', '"loads": [{"id": "Load2", "converter": "Cdc1", "pMw": 1}]', 'acLoads["Load2"].id: duplicate id'],
  [
    '"loads": []',
    '"loads": [{"id": "D", "converter": "C1", "pMw": 1}]',
    '"C1" is joined to an AC bus, so it has no loads',
  ],
  ['"converter": "Cdc1"', '"converter": "C1"', 'so it has no generators of its own; use acGenerators'],
  ['"ac": {"bus": "7"', '"ac": {"bus": "8"', 'converters["C3"].ac.bus: unknown AC bus "8"'],
  ['"Load7", "bus": "7"', '"Load7", "bus": "8"', 'acLoads["Load7"].bus: unknown AC bus "8"'],
  ['"Gen1", "bus": "1"', '"Gen1", "bus": "8"', 'acGenerators["Gen1"].bus: unknown AC bus "8"'],
  ['"to": "3", "inService"', '"to": "2", "inService"', 'acBranches["2-3"].to: both ends are at the same bus'],
  ['"rPu": -0.001, "xPu": -0.02', '"rPu": 0, "xPu": 0', 'rPu and xPu cannot both be 0'],
  ['"angleMinDeg": -30', '"angleMinDeg": 31', 'angleMinDeg: 31 is above angleMaxDeg'],
  ['"vConvMinPu": 0.9', '"vConvMinPu": 1.2', 'ac.vConvMinPu: 1.2 is above vConvMaxPu'],
  ['"costPerMw2h": 0.01', '"costPerMw2h": -0.01', 'generators["Gdc1"].costPerMw2h: must not be negative'],
  ['"costPerMwh": 8', '"deviationCostPerMwh": -8', 'deviationCostPerMwh: must not be negative'],
  ['"costPerH": 500', '"costPerH": 900', 'costPoints[1]: the cost must be convex'],
  ['"pMw": 20, "costPerH"', '"pMw": 0, "costPerH"', 'costPoints[1].pMw: must be above the one before'],
  ['"vMaxPu": 1.05', '"vMaxPu": 1.05, "shortTermVMaxPu": 1.04', 'vMaxPu: 1.05 is above shortTermVMaxPu'],
  ['"vMaxPu": 1.05', '"vMaxPu": 1.05, "shortTermVMinPu": 0.96', 'shortTermVMinPu: 0.96 is above vMinPu'],
  ['"limitMw": 200', '"limitKa": 2, "shortTermLimitKa": 1', 'limitKa: 2 is above shortTermLimitKa'],
  [
    '"deadBandPu": 0.005',
    '"droopSegments": [{"beyondPu": 0.02, "droopPu": 1}, {"beyondPu": 0.01, "droopPu": 1}]',
    'droopSegments[1].beyondPu: must be above the one before',
  ],
  ['"baseMva"', '"security": "n-2", "baseMva"', 'security: must be "none" or "n-1"'],
])('an AC/DC case with %s changed to %s is refused', (from, to, message) => {
  expect(refusalOf(() => parseCase(edited(acText, from, to)))).toContain(message);
});

test('an AC generator may have a concave polynomial cost', () => {
  expect(parseCase(edited(acText, '"costPerMw2h": 0.02', '"costPerMw2h": -0.02')).acGenerators![0].costPerMw2h).toBe(
    -0.02,
  );
});

test.each(['null', '[]', '7'])('the document %s is not a case', (document) => {
  expect(refusalOf(() => parseCase(document))).toContain('line 1: must be an object');
});

test('input beyond a limit is refused with that limit', () => {
  expect(refusalOf(() => parseCase('['.repeat(1e6)))).toContain('nesting is limited to 32 levels');
  expect(refusalOf(() => parseCase(`[${'{},'.repeat(1e6)}{}]`))).toContain('limited to 100,000 objects');
  expect(refusalOf(() => parseCase(`{"lines": [${'0,'.repeat(1e6)}0]}`))).toContain('limited to 100,000 entries');
  const buses = Array.from({ length: 5001 }, (_, id) => ({ id, baseKv: 1, vMinPu: 1, vMaxPu: 1 }));
  expect(refusalOf(() => parseCase({ ...parseCase(text), buses }))).toContain('buses: is limited to 5,000 entries');
});
