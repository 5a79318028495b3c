import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { type GridCase, rebased } from '../../../solver/case/case.ts';
import { implausibleData, plausibilityWarnings } from '../../../solver/case/plausibility.ts';
import { loadCase, projectPath } from '../../support/cases.ts';
import { formatFixturePath } from '../../support/formats.ts';

const offshore = loadCase('offshore');
const checksFailedBy = (grid: GridCase) => implausibleData(grid).map(({ check }) => check);

function onBase(grid: GridCase, baseMva: number): GridCase {
  return { ...grid, baseMva, converters: grid.converters.map((each) => rebased(each, baseMva / grid.baseMva)) };
}

function withFirst(grid: GridCase, list: string, fields: object): GridCase {
  const elements = grid[list as 'buses'];
  return { ...grid, [list]: elements.with(0, { ...elements[0], ...fields }) };
}

test.each([
  ...readdirSync(projectPath('resources/cases')).map((name) => `resources/cases/${name}`),
  'docs/tutorial/triangle.json',
])('%s is plausible on any base', (path) => {
  const grid = readCaseFile(projectPath(path));
  for (const baseMva of [1, 100, 10_000]) expect(implausibleData(onBase(grid, baseMva))).toEqual([]);
});

test('a DC voltage band may reach from 0.8 to 1.2 pu, and no further', () => {
  expect(implausibleData(withFirst(offshore, 'buses', { vMinPu: 0.8, vMaxPu: 1.2 }))).toEqual([]);
  const { id } = offshore.buses[0];
  expect(plausibilityWarnings(withFirst(offshore, 'buses', { vMinPu: 0.79, vMaxPu: 2 }))).toEqual([
    expect.stringContaining(`limit below 0.8 pu or above 1.2 pu ("${id}" has 0.79 pu, "${id}" has 2 pu).`),
  ]);
});

test.each([
  ['short-term-voltage-band', 'buses', { shortTermVMaxPu: 110 }],
  ['base-voltage', 'buses', { baseKv: 525_000 }],
  ['converter-rating', 'buses', { baseKv: 0.525 }],
  ['dc-voltage-set-point', 'converters', { setVPu: 525 }],
  ['ac-voltage', 'converters', { vAcMaxPu: 105 }],
  ['line-resistance', 'lines', { resistanceOhm: 1500 }],
  ['high-line-rating', 'lines', { limitMw: 2_000_000 }],
  ['high-line-rating', 'lines', { limitMw: undefined, limitKa: 1900 }],
  ['low-line-rating', 'lines', { limitMw: 2 }],
  ['current-limit', 'converters', { pMaxMw: 2_100_000 }],
  ['loss-noLoad', 'converters', { lossAPu: 3 }],
  ['loss-linear', 'converters', { lossBPu: 0.3 }],
  ['loss-resistive', 'converters', { rPu: 0.5 }],
  ['reactance', 'converters', { xPu: 15 }],
  ['droop', 'converters', { droopPu: 5 }],
  ['droop', 'converters', { droopPu: 1e-6 }],
  ['dead-band', 'converters', { deadBandPu: 0.5 }],
])('%s finds a slip in one of the %s on any base: %j', (check, list, fields) => {
  const grid = withFirst(offshore, list, fields);
  for (const baseMva of [1, 10_000]) expect(checksFailedBy(onBase(grid, baseMva))).toContain(check);
});

test('one line may be a bus tie, but not all of them', () => {
  expect(checksFailedBy(withFirst(offshore, 'lines', { resistanceOhm: 1e-4 }))).toEqual([]);
  const lines = offshore.lines.map((line) => ({ ...line, resistanceOhm: line.resistanceOhm / 1000 }));
  expect(checksFailedBy({ ...offshore, lines })).toEqual(['line-resistance']);
});

test('an AC network is checked too', () => {
  const grid = readCaseFile(formatFixturePath('ac-dc.m'));
  expect(checksFailedBy(grid)).toEqual([]);
  expect(checksFailedBy(withFirst(grid, 'acLoads', { pMw: 90_000 }))).toEqual(['load']);
  expect(checksFailedBy(withFirst(grid, 'acBranches', { tap: 98 }))).toEqual(['ac-voltage']);
});
