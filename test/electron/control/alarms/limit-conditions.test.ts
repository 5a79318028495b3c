import { expect, it } from 'vitest';
import { limitConditions } from '../../../../electron/control/alarms/limit-conditions.ts';
import { DEFAULT_SETTINGS } from '../../../../electron/protocol/settings.ts';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import { conductorCaseOf } from '../../../../solver/case/poles.ts';
import { loadCase } from '../../../support/cases.ts';

const bipole = loadCase('bipole');
const onePoleOut = { ...bipole, converters: bipole.converters.with(0, { ...bipole.converters[0], inService: false }) };
const flow = droopFlow(conductorCaseOf(onePoleOut), caseSetPoints(onePoleOut));
const [loaded] = flow.returns!.toSorted((one, other) => Math.abs(other.ka) - Math.abs(one.ka));

it.each([
  [1.0, undefined],
  [1.1, { priority: 'medium', delayed: true }],
  [1.3, { priority: 'high', delayed: false, message: expect.stringContaining('short-term limit') }],
])('a return at %s times its rating is alarmed as a line would be', (loading, expected) => {
  const lines = bipole.lines.map((line) => ({ ...line, returnLimitKa: Math.abs(loaded.ka) / loading }));
  const readings = {
    busPu: flow.buses.map(({ vPu }) => vPu),
    lineMw: flow.lines.map(({ fromMw }) => fromMw),
    converterMw: flow.converters.map(({ pDcMw }) => pDcMw),
  };
  const grid = conductorCaseOf({ ...onePoleOut, lines });
  const [alarm] = new Map(limitConditions(grid, readings, DEFAULT_SETTINGS, () => false)).get(`return:${loaded.id}`)!;
  expect(alarm).toEqual(expected && expect.objectContaining(expected));
});
