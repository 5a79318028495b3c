import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readCaseWithNotes } from '../../../../electron/files/read-case.ts';
import { acDcFlow } from '../../../../solver/analysis/power-flow/ac-dc-flow.ts';
import { formatCase } from '../../../../solver/case/formats/format-case.ts';
import { InputError } from '../../../../solver/case/formats/input-error.ts';
import { importPandapower } from '../../../../solver/case/formats/pandapower/import-pandapower.ts';
import { isPandapowerNet, Net } from '../../../../solver/case/formats/pandapower/net.ts';
import { parseCase } from '../../../../solver/case/formats/parse-case.ts';
import { projectPath } from '../../../support/cases.ts';

// Made and solved with pandapower 3.5.6; its empty tables and standard types are left out.
const path = projectPath('test/fixtures/formats/pandapower-net.json');
const text = readFileSync(path, 'utf8');

type Table = { columns: string[]; index: unknown[]; data: unknown[][] };

function withTable(name: string, change: (table: Table) => void) {
  const net = JSON.parse(text);
  const table = JSON.parse(net._object[name]?._object ?? '{"columns":["in_service"],"index":[0],"data":[[true]]}');
  change(table);
  net._object[name] = { _class: 'DataFrame', _object: JSON.stringify(table) };
  return JSON.stringify(net);
}

const withCell = (name: string, column: string, value: unknown, row = 0) =>
  withTable(name, ({ columns, data }) => (data[row][columns.indexOf(column)] = value));

describe('a pandapower network', () => {
  const { grid } = readCaseWithNotes(path);

  it("has pandapower's own power flow", () => {
    const [flow, net] = [acDcFlow(grid)!, new Net(text, path)];
    expect(flow.notes).toEqual([]);
    net.rows('res_bus_dc').forEach((row, at) => expect(flow.buses[at].vPu).toBeCloseTo(row.value('vm_pu'), 5));
    const pairs = net.rows('bus').flatMap((row, at) => {
      const bus = flow.acBuses!.find(({ id }) => id === row.raw('name'));
      return bus ? [{ bus, result: net.rows('res_bus')[at] }] : [];
    });
    expect(pairs).toHaveLength(7);
    for (const { bus, result } of pairs) {
      expect(bus.vPu, bus.id).toBeCloseTo(result.value('vm_pu'), 6);
      expect(bus.angleDeg, bus.id).toBeCloseTo(result.value('va_degree'), 3);
    }
    // All but the hundredths of a megawatt by which the loss in r_dc_ohm differs.
    expect(flow.generators[0].pMw).toBeCloseTo(net.rows('res_ext_grid')[0].value('p_mw'), 1);
  });

  it("has the same flow behind a vector group's 150°", () => {
    const source = withTable('trafo', ({ columns, data }) =>
      data.forEach((row) => (row[columns.indexOf('shift_degree')] = 150)),
    );
    const [before, after] = [grid, importPandapower(source).grid].map((each) => acDcFlow(each)!.acBuses![2]);
    expect(after.vPu).toBeCloseTo(before.vPu, 7);
    expect(after.angleDeg).toBeCloseTo(before.angleDeg - 120, 5);
  });

  it('keeps its names, limits and costs, and is a case file once imported', () => {
    expect(grid.lines[0]).toMatchObject({ id: 'N-S', resistanceOhm: 4, poles: 1, limitKa: 1.5 });
    expect(grid.acBranches!.map(({ id }) => id).slice(0, 4)).toEqual(['N-S', 'Spare', 'line 2', 'line 3']);
    expect(grid.acGenerators).toMatchObject([
      { id: 'Interconnection', pMinMw: -900, pMaxMw: 900, costPerMwh: 60 },
      { id: 'CHP', pMinMw: 20, pMaxMw: 150, fixedCostPerH: 100, costPerMwh: 35, costPerMw2h: 0.1 },
      { id: 'Wind', pMinMw: 240, pMaxMw: 240 },
    ]);
    expect(parseCase(formatCase(grid))).toEqual(grid);
    expect(isPandapowerNet(formatCase({ ...grid, note: '"_class": "pandapowerNet"' }))).toBe(false);
  });

  it('draws its DC loads', () => {
    const { dcInjections } = importPandapower(withCell('load_dc', 'in_service', true)).grid;
    expect(dcInjections).toEqual([{ id: 'Electrolyser', bus: 'S', pMw: -15 }]);
  });

  it("may hold Python's NaN", () => {
    expect(importPandapower(text.replace('"f_hz"', '"spare": [NaN, -Infinity], "f_hz"')).grid).toEqual(grid);
  });

  it.each([
    [withTable('svc', () => undefined), 'Left out: elements that are not modelled (svc 0).'],
    [withCell('load', 'const_z_p_percent', 40), 'draws constant power (Town).'],
    [withCell('line_dc', 'g_us_per_km', 1), 'g_us_per_km (N-S).'],
    [withCell('poly_cost', 'cq1_eur_per_mvar', 1), 'reactive power (poly_cost 0).'],
  ])('warns of what changes the answer, %#', (source, warning) => {
    expect(importPandapower(source).warnings.join('\n')).toContain(warning);
  });

  it.each([
    ['trafo3w 0, in_service: a trafo3w is not modelled', withTable('trafo3w', () => undefined)],
    ['vsc 0, control_mode_dc: must be one of vm_pu, p_mw', withCell('vsc', 'control_mode_dc', 'vm_pu_diff_p')],
    ['vsc 0, bus_dc: there is no bus_dc 7', withCell('vsc', 'bus_dc', 7)],
    ['line_dc 0, length_km: must be a number, but is "far"', withCell('line_dc', 'length_km', 'far')],
    ['trafo 0, tap_dependency_table: tap changers with a table', withCell('trafo', 'tap_dependency_table', true)],
    ['table "bus": two rows have the same index', withTable('bus', ({ index }) => (index[1] = 0))],
    ['has no DC grid', withTable('bus_dc', (table) => Object.assign(table, { index: [], data: [] }))],
  ])('is refused with: %s', (message, source) => {
    expect(() => importPandapower(source)).toThrow(`net.json: ${message}`);
  });

  it('is read or refused by name, whatever a cell holds', () => {
    const cell = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom(0, -1, 1, 2, 1e308, 1e-308, null, false));
    const tables = fc.constantFrom(...new Net(text, path).tableNames());
    fc.assert(
      fc.property(tables, fc.nat(), fc.nat(), cell, (name, row, column, value) => {
        const source = withTable(
          name,
          ({ columns, data }) => (data[row % data.length][column % columns.length] = value),
        );
        try {
          importPandapower(source);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { seed: 3, numRuns: 400 },
    );
  });
});
