import { expect, test } from 'vitest';
import { gapLabel, gapText, statusName } from '../../../renderer/proposals/optimality.ts';
import { loadCase } from '../../support/cases.ts';

const [dc, ac] = [{}, { wholeCase: loadCase('b4-modified') }];

test('with AC networks, Optimal and the gap are said of the DC layer alone', () => {
  expect(statusName(ac, 'optimal')).toBe('Optimal in the DC layer');
  expect(gapLabel(ac)).toMatch(/DC/);
  expect(gapText(ac, 0)).toMatch(/DC layer.*local.*no proven bound/);
  expect(gapText(ac, 0)).not.toMatch(/proves the optimum/);
});

test('what claims no optimum, and every label of a DC case, is unqualified', () => {
  expect([statusName(ac, 'feasible'), statusName(ac, 'emergency')]).toEqual(['Feasible', 'Emergency']);
  expect([statusName(dc, 'optimal'), gapLabel(dc)]).toEqual(['Optimal', 'Solver time · gap']);
  expect(gapText(dc, 0)).toMatch(/^Proven gap of the search: 0.00%.*no other topology can be better/);
});
