import { expect, test } from 'vitest';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { withOperations } from '../../../solver/case/topology.ts';
import { whatIf } from '../../../solver/study/what-if.ts';
import { loadCase, projectPath, withLoads } from '../../support/cases.ts';

const grid = loadCase('b4-modified');
const options = { timeLimitS: 60 };
const STATIC = { method: 'static', margin: 'none' } as const;
const opened = (from: GridCase, ...lineIds: string[]) =>
  withOperations(
    from,
    lineIds.map((lineId) => ({ lineId, action: 'open' })),
  );

test.each([
  ['a DC grid', grid],
  ['a bipole', loadCase('bipole')],
  ['an AC/DC grid', readCaseFile(projectPath('test/fixtures/formats/ac-dc.m'))],
])('the flow on an optimum’s set-points gives its DC voltages again, on %s', (_, each) => {
  const { point, setPoints } = whatIf(each, STATIC, options).state!;
  const held = whatIf(each, { method: 'held', setPoints }, options).state!;
  held.point.buses.forEach(({ vPu }, bus) => expect(vPu).toBeCloseTo(point.buses[bus].vPu, 4));
});

test('an outage has the figures that opening that line by hand gives', () => {
  const { setPoints, contingencies } = whatIf(grid, STATIC, options).state!;
  const byHand = whatIf(opened(grid, 'D1-E1'), { method: 'held', setPoints }, options).state!;
  const { highestLoading } = contingencies!.find(({ outage }) => outage.id === 'D1-E1')!;
  expect(highestLoading!.share).toBeCloseTo(byHand.highestLoading!.share, 6);
  expect(byHand.violations).toContainEqual(expect.objectContaining({ quantity: 'line-flow', elementId: 'E1-B1' }));
});

test('a held set-point does not keep a converter in that the study takes out', () => {
  const { setPoints } = whatIf(grid, STATIC, options).state!;
  const converters = grid.converters.map((each) => ({ ...each, inService: each.id !== 'Cb-E1' }));
  const { state } = whatIf({ ...grid, converters }, { method: 'held', setPoints }, options);
  expect(state!.cutOffMw).toBeCloseTo(grid.loads.find(({ converter }) => converter === 'Cb-E1')!.pMw);
});

test('load that is cut off is counted, and a search closes a line to feed it', () => {
  const cut = opened(grid, 'D1-E1', 'E1-B1');
  expect(whatIf(cut, STATIC, options).state!.cutOffMw).toBeGreaterThan(0);
  expect(whatIf(cut, { method: 'topology', margin: 'none' }, options).state!.cutOffMw).toBe(0);
});

test('a DC load is counted with the load behind the converter of its dead bus', () => {
  const cut = opened(grid, 'D1-E1', 'E1-B1');
  const cutOffMw = (each: GridCase) => whatIf(each, STATIC, options).state!.cutOffMw;
  expect(cutOffMw({ ...cut, dcInjections: [{ id: 'Smelter', bus: 'E1', pMw: -7 }] })).toBeCloseTo(cutOffMw(cut) + 7);
});

test('where no dispatch keeps the limits, those in the way are named', () => {
  const { status, state } = whatIf(withLoads(grid, 700, 700), STATIC, options);
  expect(status).toBe('emergency');
  expect(state!.violations.map(({ quantity }) => quantity)).toContain('line-flow');
});
