import { expect, test } from 'vitest';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { conductorCaseOf } from '../../../solver/case/poles.ts';
import { describeOperations, nameOperations } from '../../../solver/case/topology.ts';
import { describeViolation, flowViolations } from '../../../solver/model/limits.ts';
import { loadCase } from '../../support/cases.ts';

test('a voltage violation stays in pu, and is written in kV', () => {
  const given = loadCase('b4-modified');
  const grid = conductorCaseOf({ ...given, buses: given.buses.map((bus) => ({ ...bus, vMinPu: 1.1, vMaxPu: 1.2 })) });
  const [violation] = flowViolations(grid, droopFlow(grid, caseSetPoints(grid)));
  expect(violation).toMatchObject({ quantity: 'bus-voltage', limit: 1.1, unit: 'pu', baseKv: 380 });
  expect(describeViolation(violation)).toMatch(/would be 3\d\d\.\d kV against a limit of 418\.0 kV$/);
});

test.each([
  ['bus-voltage', '3', 0.38, 'the voltage of bus 3 would be 418.0 V against a limit of 380.0 V'],
  ['bus-voltage', 'A1', undefined, 'the voltage of A1 would be 1.1000 pu against a limit of 1.0000 pu'],
  ['ac-voltage', '3', 220, 'the voltage of AC bus 3 would be 242.0 kV against a limit of 220.0 kV'],
] as const)('%s at %s on a base of %s kV', (quantity, elementId, baseKv, text) => {
  expect(describeViolation({ quantity, elementId, value: 1.1, limit: 1, unit: 'pu', baseKv })).toBe(text);
});

test("a line whose id is a number is called a line, but not in an option's id", () => {
  const operations = ['1-2', 'A1-B4'].map((lineId) => ({ action: 'open' as const, lineId }));
  expect(nameOperations(operations)).toBe('open line 1-2, open A1-B4');
  expect(describeOperations(operations)).toBe('open 1-2, open A1-B4');
});
