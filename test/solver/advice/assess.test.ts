import { describe, expect, it } from 'vitest';
import { assessSwitch } from '../../../solver/advice/assess.ts';
import type { SwitchOption } from '../../../solver/advice/switch-option.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { withOperations } from '../../../solver/case/topology.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { loadingAndVoltageOf } from '../../../solver/model/limits.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { bestDispatch } from '../../../solver/problems/best-dispatch.ts';
import { loadCase, withLoads } from '../../support/cases.ts';
import { close, open, OPTIONS, tripped, withLines } from './support.ts';

const b4 = loadCase('b4-modified');
const heavy = withLoads(b4, 571, 520);

/** Takes the steps, and gives the short-term violations that the certificate finds in each state. */
function walk(grid: GridCase, { steps, obstacle }: SwitchOption) {
  expect(obstacle).toBeUndefined();
  let setPoints: SetPoint[] = [];
  return steps.map((step) => {
    if (step.kind === 'dispatch') setPoints = step.setPoints;
    else grid = withOperations(grid, [step.operation]);
    const flow = droopFlow(grid, setPoints);
    const { mismatches, violations } = certify(grid, flow, 'short-term');
    expect(mismatches).toEqual([]);
    expect(step).toMatchObject(loadingAndVoltageOf(grid, flow));
    return violations;
  });
}
const operated = ({ steps }: SwitchOption) => steps.filter((step) => step.kind === 'operate');
const peak = ({ steps }: SwitchOption) => Math.max(...steps.map((step) => step.highestLoading!.share));

describe('the steps of a switch', () => {
  it('open C2-D1 at 571 and 520 MW within every limit, where either optimum alone would not', () => {
    const opened = withOperations(heavy, [open('C2-D1')]);
    for (const [planned, actual] of [
      [heavy, opened],
      [opened, heavy],
    ]) {
      const flow = droopFlow(actual, bestDispatch(planned, OPTIONS)!.setPoints);
      expect(loadingAndVoltageOf(actual, flow).highestLoading!.share).toBeGreaterThan(1.2);
    }
    const option = assessSwitch(heavy, [open('C2-D1')], OPTIONS);
    expect(option.steps).toMatchObject([{ purpose: 'transition' }, { kind: 'operate' }, { purpose: 'final' }]);
    expect(walk(heavy, option).flat()).toEqual([]);
    expect(peak(option)).toBeLessThan(1.1);
    expect(option.savingShare).toBeCloseTo(0.1, 2);
    expect(option.after!.worstOutage!.highestLoading!.share).toBeGreaterThan(1.2);
  });

  it('leave as much headroom as a random search over set-points can find', () => {
    const option = assessSwitch(heavy, [open('C2-D1')], OPTIONS);
    const grids = [heavy, withOperations(heavy, [open('C2-D1')])];
    const random = seededRandom(1);
    let [best, least] = [bestDispatch(heavy, OPTIONS)!.setPoints, Infinity];
    for (let trial = 0; trial < 3000; trial++) {
      const reachMw = 300 * random() ** 3;
      const setPoints = best.map((point) => ({ ...point, pDcMw: point.pDcMw + reachMw * (random() - 0.5) }));
      const stresses = grids.map((grid) => loadingAndVoltageOf(grid, droopFlow(grid, setPoints)));
      const share = Math.max(...stresses.map(({ highestLoading }) => highestLoading!.share));
      if (share < least && stresses.every((stress) => stress.lowestVoltage!.vPu > 1.02))
        [best, least] = [setPoints, share];
    }
    expect(least).toBeLessThan(1.2);
    expect(peak(option)).toBeLessThan(least + 0.005);
  });

  it('unload a line altogether where that costs no headroom', () => {
    expect(operated(assessSwitch(heavy, [open('A1-C2')], OPTIONS))[0].interruptedKa).toBeLessThan(0.001);
  });

  it('give up headroom to keep the current that a breaker may interrupt, and say when they cannot', () => {
    const limitedTo = (interruptLimitKa: number) => withLines(heavy, { interruptLimitKa }, 'C2-D1');
    expect(operated(assessSwitch(heavy, [open('C2-D1')], OPTIONS))[0].interruptedKa).toBeGreaterThan(0.42);
    const option = assessSwitch(limitedTo(0.42), [open('C2-D1')], OPTIONS);
    expect(walk(limitedTo(0.42), option).flat()).toEqual([]);
    expect(operated(option)[0].interruptedKa).toBeLessThanOrEqual(0.42);
    expect(assessSwitch(limitedTo(0.05), [open('C2-D1')], OPTIONS)).toMatchObject({
      steps: [],
      obstacle: expect.stringMatching(/safe to open C2-D1: at best, it would carry/),
    });
  });

  it('close only on the voltage that the breaker allows', () => {
    const limitedTo = (closingLimitKv: number) => withLines(b4, { closed: false, closingLimitKv }, 'A1-B1a');
    const option = assessSwitch(limitedTo(2.2), [close('A1-B1a')], OPTIONS);
    expect(operated(option)[0].acrossKv).toBeLessThanOrEqual(2.2);
    expect(operated(assessSwitch(limitedTo(20), [close('A1-B1a')], OPTIONS))[0].acrossKv).toBeGreaterThan(2.2);
    const radial = withLines(withLoads(b4, 425, 250), { closed: false }, 'D1-E1');
    const fedFromB1 = { ...radial, generators: radial.generators.filter(({ id }) => id === 'G-A1') };
    expect(assessSwitch(fedFromB1, [close('D1-E1')], { ...OPTIONS, closingLimitPu: 0.001 }).obstacle).toMatch(
      /kV across its breaker, which may close on 0.38 kV/,
    );
  });

  it('may energise a dead bus', () => {
    const grid = withLines(withLoads(b4, 425, 250), { closed: false }, 'D1-E1', 'E1-B1');
    const option = assessSwitch(grid, [close('D1-E1')], OPTIONS);
    expect(option.relieves).toMatchObject([{ quantity: 'unserved-load', elementId: 'Cb-E1' }]);
    expect(walk(grid, option).map((violations) => violations.length)).toEqual([1, 0, 0]);
  });

  it('join two live islands at a small voltage difference', () => {
    const grid = withLines(withLoads(b4, 425, 250), { closed: false }, 'C2-D1', 'E1-B1');
    const option = assessSwitch(grid, [close('E1-B1')], OPTIONS);
    expect(walk(grid, option).flat()).toEqual([]);
    expect(operated(option)[0].acrossKv).toBeLessThan(0.1);
  });

  it('close before they open', () => {
    const grid = withLines(b4, { closed: false }, 'A1-C2');
    const option = assessSwitch(grid, [open('C2-D1'), close('A1-C2')], OPTIONS);
    expect(operated(option).map(({ operation }) => operation)).toEqual([close('A1-C2'), open('C2-D1')]);
    expect(walk(grid, option).flat()).toEqual([]);
  });

  it('take another order where the given one is not safe', () => {
    // Of two circuits the first to open carries 0.17 kA, and the second 0.25 kA.
    const fedFromA1 = { ...withLoads(b4, 200, 0), generators: b4.generators.slice(0, 1) };
    const grid = withLines(fedFromA1, { interruptLimitKa: 0.2 }, 'A1-B1b');
    const operations = [open('A1-B1a'), open('A1-B1b')];
    const option = assessSwitch(grid, operations, OPTIONS);
    expect(walk(grid, option).flat()).toEqual([]);
    expect(operated(option).map(({ operation }) => operation)).toEqual(operations.toReversed());
  });

  it('pass through a limit that is broken already, without making it worse', () => {
    const grid = tripped(withLoads(loadCase('trip-overload'), 280, 280, 280), 'B1-B4');
    const option = assessSwitch(grid, [open('E1-B1')], OPTIONS);
    const states = walk(grid, option);
    expect(states[0]).not.toEqual([]);
    expect(peak(option)).toBeLessThan(option.before.highestLoading!.share + 0.002);
    expect(states.at(-1)).toEqual([]);
  });

  it.each([
    ['Opening B4-B2a and B4-B2b would island part of the grid.', b4, [open('B4-B2a'), open('B4-B2b')]],
    ['C2-D1 is already closed.', b4, [close('C2-D1')]],
    ['C2-D1 may not be switched.', withLines(b4, { switchable: false }, 'C2-D1'), [open('C2-D1')]],
    ['Even with the best dispatch afterwards, the flow on E1-B1 would be 48', b4, [open('D1-E1')]],
  ])('are refused with "%s"', (words, grid, operations) => {
    expect(assessSwitch(grid, operations, OPTIONS)).toMatchObject({
      steps: [],
      obstacle: expect.stringContaining(words),
    });
  });

  it('claim no saving and no relief for cutting load off', () => {
    const option = assessSwitch(tripped(b4, 'D1-E1'), [open('E1-B1')], OPTIONS);
    expect(option).toMatchObject({
      savingMw: 0,
      relieves: [],
      obstacle: 'Opening E1-B1 would island part of the grid.',
    });
    expect(option.after).toBeUndefined();
  });

  it('keep every limit for random switches on a larger grid', () => {
    const mesh = loadCase('mesh-12');
    const random = seededRandom(4);
    let planned = 0;
    for (let trial = 0; trial < 20; trial++) {
      const grid = withLoads(mesh, ...mesh.loads.map(({ pMw }) => pMw * (0.7 + 0.3 * random())));
      const { id } = mesh.lines[Math.floor(random() * mesh.lines.length)];
      const option = assessSwitch(grid, [open(id)], { ...OPTIONS, margin: 'none' });
      if (option.obstacle) continue;
      planned++;
      expect(walk(grid, option).flat()).toEqual([]);
    }
    expect(planned).toBeGreaterThan(12);
  });
});

describe('the best dispatch', () => {
  it('switches off an island that cannot be supplied, and optimises the rest', () => {
    const grid = tripped(b4, 'D1-E1', 'E1-B1');
    const best = bestDispatch(grid, OPTIONS)!;
    expect(best).toHaveProperty('status', 'optimal');
    expect(best.setPoints.filter(({ control }) => control === 'off')).toMatchObject([{ id: 'Cb-E1' }]);
    expect(droopFlow(grid, best.setPoints)).toMatchObject({
      deadBusIds: ['E1'],
      lossMw: expect.closeTo(best.lossMw, 4),
    });
  });

  it('is an emergency dispatch where no other keeps the limits', () => {
    expect(bestDispatch(loadCase('overload'), OPTIONS)).toHaveProperty('violations.0.quantity', 'line-flow');
  });

  it('does not exist where generation cannot meet the load', () => {
    expect(bestDispatch(withLoads(b4, 5000, 480), OPTIONS)).toBeUndefined();
  });
});
