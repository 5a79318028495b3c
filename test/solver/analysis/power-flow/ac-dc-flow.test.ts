import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { acDcFlow } from '../../../../solver/analysis/power-flow/ac-dc-flow.ts';
import { shareReactivePower } from '../../../../solver/analysis/power-flow/reactive-sharing.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { certify } from '../../../../solver/certificate/certify.ts';
import { AC_SLACK, acLine, HOLDS_DC_VOLTAGE, LINK, linkWith, netGrid, vsc } from '../../../support/pandapower.ts';

function flowOf(grid: GridCase) {
  const flow = acDcFlow(grid)!;
  expect(certify(grid, flow).mismatches).toEqual([]);
  return flow;
}

describe('generators that hold one voltage', () => {
  const withRanges = (...ranges: number[][]) => ({
    ...LINK,
    gen: ranges.map(([min_q_mvar, max_q_mvar]) => ({ bus: 2, p_mw: 5, vm_pu: 1.02, min_q_mvar, max_q_mvar })),
  });

  it('stand at the same fraction of their ranges', () => {
    const grid = netGrid(withRanges([-90, 10], [0, 50]));
    const flow = flowOf(grid);
    const [one, other] = flow.generators.slice(1).map(({ qMvar }) => qMvar!);
    expect((one + 90) / 100).toBeCloseTo(other / 50, 9);
    expect(certify(grid, flow).violations).toEqual([]);
  });

  it('exceed ranges of zero equally', () => {
    const fixedAt = (mvar: number) => ({ qMinMvar: mvar, qMaxMvar: mvar });
    expect(shareReactivePower([fixedAt(5), fixedAt(-1)], 10)).toEqual([8, 2]);
  });

  it('give the total, and keep their limits wherever the total allows it', () => {
    const limit = (min: number, max: number) => fc.option(fc.integer({ min, max }), { nil: undefined });
    const units = fc.array(fc.record({ qMinMvar: limit(-99, 5), qMaxMvar: limit(5, 99) }), { minLength: 1 });
    const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
    fc.assert(
      fc.property(units, fc.integer({ min: -300, max: 300 }), (ranges, totalMvar) => {
        const shares = shareReactivePower(ranges, totalMvar);
        expect(sum(shares)).toBeCloseTo(totalMvar, 8);
        const floors = ranges.map(({ qMinMvar = -Infinity }) => qMinMvar);
        const ceilings = ranges.map(({ qMaxMvar = Infinity }) => qMaxMvar);
        const isWithin = shares.every((share, at) => share > floors[at] - 1e-8 && share < ceilings[at] + 1e-8);
        expect(isWithin).toBe(totalMvar >= sum(floors) && totalMvar <= sum(ceilings));
      }),
      { seed: 1 },
    );
  });

  it('give it up at their limits only if the case says so, and a slack never does', () => {
    const ext_grid = [{ ...LINK.ext_grid[0], min_q_mvar: 0, max_q_mvar: 0 }];
    const grid = netGrid({ ...withRanges([-1, 1], [0, 2]), ext_grid });
    expect(flowOf(grid).acBuses![2].vPu).toBeCloseTo(1.02, 9);
    const { acBuses, generators, notes } = flowOf({ ...grid, enforceQLimits: true });
    expect(generators.slice(1).map(({ qMvar }) => qMvar)).toEqual([expect.closeTo(1, 9), expect.closeTo(2, 9)]);
    expect(acBuses![0].vPu).toBeCloseTo(1.01, 9);
    expect(notes).toEqual(['At a reactive limit, and not holding the voltage: gen 0, gen 1.']);
  });
});

describe('converters that control one quantity', () => {
  const twoHolders = netGrid(linkWith({ vsc: [vsc(0, 0, HOLDS_DC_VOLTAGE)] }));

  it.each([1, 0.25])('share the power that holds a DC voltage, with ratings of 1 to %d', (ratio) => {
    const [first, middle, last] = twoHolders.converters;
    const rated = { ...last, pMinMw: ratio * last.pMinMw, pMaxMw: ratio * last.pMaxMw };
    const { converters } = flowOf({ ...twoHolders, converters: [first, middle, rated] });
    expect(converters[2].pDcMw / converters[0].pDcMw).toBeCloseTo(ratio, 7);
  });

  it('hold the DC voltage of the first, with a note', () => {
    const [first, middle, last] = twoHolders.converters;
    const { buses, notes } = flowOf({ ...twoHolders, converters: [first, middle, { ...last, setVPu: 1 }] });
    expect(buses[0].vPu).toBeCloseTo(1.02, 9);
    expect(notes).toEqual(['vsc 2 holds the DC voltage of its bus at the set-point of vsc 0.']);
  });

  it('share the load of an island that they form at one bus', () => {
    const converters = [LINK.vsc[0], vsc(2, 1, AC_SLACK), vsc(2, 0, AC_SLACK)];
    for (const state of flowOf(netGrid({ ...LINK, line: [acLine(0, 1)], vsc: converters })).converters.slice(1))
      expect(state).toMatchObject({ pGridMw: expect.closeTo(20, 6), qGridMvar: expect.closeTo(5, 6) });
  });
});
