import { describe, expect, it } from 'vitest';
import { advise } from '../../../solver/advice/advise.ts';
import { type AdviceOptions, losesRedundancy } from '../../../solver/advice/switch-option.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { describeOperations, withOperations } from '../../../solver/case/topology.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { bestDispatch } from '../../../solver/problems/best-dispatch.ts';
import { loadCase, withLoads } from '../../support/cases.ts';
import { close, open, OPTIONS, tripped, withLines } from './support.ts';

const b4 = loadCase('b4-modified');
const opened = withOperations(b4, [open('C2-D1')]);

function offered(grid: GridCase, options: Partial<AdviceOptions> = {}) {
  return advise(grid, { ...OPTIONS, ...options }).options.map(({ operations }) => describeOperations(operations));
}

describe('advice', () => {
  it.each([
    [b4, 425, 480, 'open C2-D1'],
    [opened, 425, 480, undefined],
    [opened, 571, 520, undefined],
    [opened, 838, 150, 'close C2-D1'],
    [b4, 838, 150, undefined],
    [b4, 577, 520, 'open C2-D1'],
  ])('stays the same under noise in stretch %# of the demo', (grid, b1Mw, e1Mw, expected) => {
    const random = seededRandom(b1Mw);
    for (let trial = 0; trial < 4; trial++) {
      const noisy = withLoads(grid, ...[b1Mw, e1Mw].map((mw) => mw * (0.98 + 0.04 * random())));
      expect(offered(noisy)[0]).toBe(expected);
    }
  });

  it('offers another corridor as an alternative, and never a line that is locked', () => {
    expect(offered(b4)).toEqual(['open C2-D1', 'open A1-C2']);
    expect(offered(withLines(b4, { switchable: false }, 'C2-D1'))).toEqual(['open A1-C2']);
  });

  it('offers nothing below either threshold', () => {
    expect(offered(b4, { minSavingShare: 0.05 })).toEqual([]);
    expect(offered(b4, { minSavingMw: 0.25 })).toEqual([]);
  });

  it('does not swap two lines for the saving of one', () => {
    const grid = withOperations(withLoads(b4, 425, 480), [open('A1-C2')]);
    expect(offered(grid, { minSavingShare: 0.005 })).toContain('close A1-C2, open C2-D1');
    expect(offered(grid)).toEqual([]);
  });

  it('has no operation that adds less than the threshold', () => {
    const grid = loadCase('mesh-12');
    const options = { ...OPTIONS, margin: 'paper', minSavingShare: 0.03 } as const;
    const advice = advise(grid, options);
    expect(advice.options.some(({ operations }) => operations.length > 1)).toBe(true);
    for (const { operations, before, after } of advice.options) {
      for (const dropped of operations) {
        const others = operations.filter((operation) => operation !== dropped);
        const { lossMw } = bestDispatch(withOperations(grid, others), options)!;
        expect(lossMw - after!.lossMw).toBeGreaterThan(0.03 * before.lossMw);
      }
    }
  });

  it('offers a single operation that has most of the saving, after one that leaves no station on one line', () => {
    const { options } = advise(loadCase('mesh-8'), {
      ...OPTIONS,
      margin: 'paper',
      minSavingMw: 0,
      minSavingShare: 0.001,
    });
    expect(options.slice(0, 2).map(({ operations }) => operations.length)).toEqual([1, 2]);
    expect(options.slice(0, 2).map(losesRedundancy)).toEqual([false, true]);
    const singlesMw = options.filter(({ operations }) => operations.length === 1).map(({ savingMw }) => savingMw);
    expect(options[0].savingMw).toBeGreaterThan(0.5 * options[1].savingMw);
    expect(Math.max(...singlesMw)).toBeGreaterThan(0.9 * options[1].savingMw);
  });

  it('keeps within the most operations allowed', () => {
    expect(offered(loadCase('overload'), { maxOperations: 3 })[0].split(', ')).toHaveLength(3);
    for (const option of offered(loadCase('overload'), { maxOperations: 1 })) expect(option).not.toContain(',');
    expect(offered(b4, { maxOperations: 0 })).toEqual([]);
  });

  it('relieves an overload after a trip, though it costs', () => {
    const grid = loadCase('trip-overload');
    expect(offered(grid)).toEqual([]);
    const [option] = advise(tripped(grid, 'B1-B4'), OPTIONS).options;
    expect(option).toMatchObject({ operations: [open('E1-B1')], after: { violations: [] } });
    expect(option.relieves.map(({ elementId }) => elementId)).toContain('D1-E1');
    expect(option.obstacle).toBeUndefined();
    expect(option.savingMw).toBeLessThan(0);
  });

  it('relieves one overload where nothing can relieve another', () => {
    const grid = tripped(loadCase('trip-overload'), 'B1-B4');
    const [option] = advise(withLines(grid, { limitMw: 40 }, 'B4-B2a', 'B4-B2b'), OPTIONS).options;
    expect(option.operations).toEqual([open('E1-B1')]);
    expect(option.after!.violations.map(({ elementId }) => elementId)).toEqual(['B4-B2a', 'B4-B2b']);
  });

  it('restores a load that is cut off', () => {
    const grid = withLines(tripped(withLoads(b4, 425, 250), 'D1-E1'), { closed: false }, 'E1-B1');
    expect(advise(grid, OPTIONS).options[0]).toMatchObject({
      operations: [close('E1-B1')],
      relieves: [{ quantity: 'unserved-load' }],
    });
  });

  it('goes on beside an island that no closing can reach', () => {
    expect(offered(tripped(withLoads(b4, 200, 480), 'B4-B2a', 'B4-B2b'))[0]).toBe('open C2-D1');
    expect(advise(tripped(b4, 'D1-E1', 'E1-B1'), OPTIONS).gap).toBeLessThan(0.02);
  });

  it('judges the proposed options afresh, in their order', () => {
    const { proposed } = advise(b4, { ...OPTIONS, proposed: [[open('A1-B4')], [open('C2-D1')]] });
    expect(proposed.map(({ worthwhile }) => worthwhile)).toEqual([false, true]);
    expect(proposed[1].option.savingMw).toBeCloseTo(0.21, 1);
  });

  it('offers nothing unchecked, wherever the deadline falls', () => {
    const counts = [1, 30, 100, 300, 1000, 1e6].map((readings) => {
      let nowMs = 0;
      const { options } = advise(b4, { ...OPTIONS, timeLimitS: readings, now: () => (nowMs += 1000) });
      for (const option of options) expect(option.steps).toHaveLength(3);
      return options.length;
    });
    expect([counts[0], counts.at(-1)]).toEqual([0, 2]);
  });
});
