import { expect, it } from 'vitest';
import { inOperation } from '../../../electron/emulator/emulated-case.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { flowViolations } from '../../../solver/model/limits.ts';
import { loadCase } from '../../support/cases.ts';

const violatedAtStart = (grid: GridCase) => flowViolations(grid, droopFlow(grid, caseSetPoints(grid)), 'short-term');

it.each(['mesh-25', 'mesh-50'])('starts %s within the limits that sharing its load by size breaks', (name) => {
  expect(violatedAtStart(loadCase(name))).not.toEqual([]);
  expect(violatedAtStart(inOperation(loadCase(name)))).toEqual([]);
});

it('leaves alone a case that holds, one with set-points of its own, and one that no dispatch can save', () => {
  const mesh = loadCase('mesh-25');
  const withOwn = { ...mesh, converters: mesh.converters.with(0, { ...mesh.converters[0], setVPu: 1 }) };
  const hopeless = { ...mesh, lines: mesh.lines.map((line) => ({ ...line, limitMw: 10 })) };
  for (const grid of [loadCase('b4-modified'), withOwn, hopeless]) expect(inOperation(grid)).toBe(grid);
});
