import { expect, test } from 'vitest';
import { stateShowing } from '../../../renderer/diagram/calculated-state.ts';
import { exceptionsOf } from '../../../renderer/wall/exceptions.ts';
import type { OperatingPoint } from '../../../solver/case/operating-point.ts';
import { loadCase } from '../../support/cases.ts';
import { stateAfter } from '../../support/staged-events.ts';

test('voltages and overloads are listed in the one ranking', () => {
  const grid = loadCase('b4-modified');
  const flowsMw: Record<string, number> = { 'C2-D1': 330, 'D1-E1': 480 };
  const point = {
    buses: grid.buses.map(({ id, vMaxPu }) => ({ vPu: id === 'A1' ? vMaxPu + 0.03 : 1 })),
    lines: grid.lines.map(({ id }) => ({ fromMw: flowsMw[id] ?? 0 })),
    converters: grid.converters.map(() => ({ pDcMw: 0 })),
  } as OperatingPoint;
  const exceptions = exceptionsOf(stateShowing(stateAfter(grid), grid, point), false);
  expect(exceptions.map(({ element }) => element)).toEqual(['Line D1-E1', 'Bus A1', 'Line C2-D1']);
});
