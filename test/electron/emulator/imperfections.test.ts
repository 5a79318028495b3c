import { describe, expect, test } from 'vitest';
import { SimulatedClock } from '../../../electron/clock.ts';
import { Plant, type PlantOptions } from '../../../electron/emulator/plant.ts';
import { ORDINARY_PLANT } from '../../../electron/protocol/imperfections.ts';
import { b4, linked, raisedSetPoints } from '../link/bench-top.ts';

function started(imperfections: PlantOptions['imperfections'], seed = 1) {
  const clock = new SimulatedClock();
  const plant = new Plant({ grid: b4, clock, imperfections, seed });
  return { clock, plant, raise: () => plant.dispatch(new Map(raisedSetPoints(0.02).entries())) };
}

describe('an imperfect emulator', () => {
  test('has resistances within their spread, which the seed decides', () => {
    const ratios = (seed: number) =>
      started({ rSpread: 0.15, rScale: 1.2 }, seed)
        .plant.now()
        .grid.lines.map(({ resistanceOhm }, index) => resistanceOhm / b4.lines[index].resistanceOhm / 1.2 - 1);
    expect(Math.max(...ratios(1).map(Math.abs))).toSatisfy((most: number) => most > 0.08 && most <= 0.15);
    expect(ratios(1)).toEqual(ratios(1));
    expect(ratios(1)).not.toEqual(ratios(2));
  });

  test('loses in its stations what it is told to', () => {
    const extraMw = started({ stationLoss: 0.01 }).plant.now().flow.lossMw - started({}).plant.now().flow.lossMw;
    // 6 × 2.4 MW standing, 0.3% of 1,850 MW carried, and the square terms.
    expect(extraMw).toBeCloseTo(14.4 + 5.3 + 2.6, 0);
  });

  test('follows set-points with its lag, and settles off them by its sensors', () => {
    const { plant, clock, raise } = started({ lag: 2, sensorOffset: 0.002 });
    const vPu = () => plant.now().flow.buses[0].vPu;
    const before = vPu();
    raise();
    expect(vPu()).toBe(before);
    clock.advance(1000);
    expect((vPu() - before) / 0.02).toSatisfy((share: number) => share > 0.39 && share < 0.64);
    clock.advance(30_000);
    expect(vPu() - before).toBeCloseTo(0.02, 3);
    expect(Math.abs(before - started({}).plant.now().flow.buses[0].vPu)).toBeGreaterThan(1e-5);
  });

  test('shows each reading late by up to its skew', () => {
    const { plant, clock, raise } = started({ skew: 1 });
    const raised = () => b4.buses.filter((_, bus) => plant.measure(plant.now(), 'busPu', bus) > 1.01).length;
    clock.advance(5000);
    raise();
    expect(raised()).toBe(0);
    clock.advance(500);
    expect(raised()).toSatisfy((count: number) => count > 0 && count < b4.buses.length);
    clock.advance(500);
    expect(raised()).toBe(b4.buses.length);
  });

  test('has meters within their class, whose noise has the stated deviation', () => {
    const { plant, clock } = started({ meterError: 1, meterNoise: 1 });
    const truthMw = plant.now().flow.lines[2].fromMw;
    const errors = Array.from({ length: 400 }, () => {
      clock.advance(100);
      return plant.measure(plant.now(), 'lineMw', 2) - truthMw;
    });
    const mean = errors.reduce((sum, error) => sum + error) / errors.length;
    expect(Math.abs(mean)).toBeLessThan(0.004 * Math.abs(truthMw) + 0.3);
    expect(Math.hypot(...errors.map((error) => error - mean)) / 20).toBeCloseTo(0.3, 1);
  });

  test('reads and meters the same however often it is looked at', () => {
    const [watched, alone] = [0, 1].map(() => started(ORDINARY_PLANT));
    for (const { raise } of [watched, alone]) raise();
    for (let step = 0; step < 20; step++) {
      watched.clock.advance(130);
      watched.plant.measure(watched.plant.now(), 'lineMw', 0);
    }
    alone.clock.advance(20 * 130);
    const seen = ({ plant }: typeof alone) => [plant.meter(), plant.measure(plant.now(), 'lineMw', 0)];
    expect(seen(watched)).toEqual(seen(alone));
  });

  test('shows failed meters and a wrong indication over the link, and mends them', async () => {
    const { plant, emulator } = await linked();
    const before = await plant.read();
    const faults = [
      { kind: 'dead-measurement', list: 'lineMw', elementId: 'A1-C2', reads: 'nan' },
      { kind: 'dead-measurement', list: 'loadMw', elementId: 'D-B1', reads: 'zero' },
      { kind: 'misscaled-measurement', list: 'loadMw', elementId: 'D-E1', factor: -1 },
      { kind: 'wrong-indication', lineId: 'C2-D1' },
    ] as const;
    for (const fault of faults) emulator.inject({ ...fault, active: true });
    expect(await plant.read()).toMatchObject({
      lineMw: before.lineMw.with(0, null),
      loadMw: [0, -480],
      breakers: before.breakers.with(1, 'open'),
      faults: [{ source: 'line-flow A1-C2', quality: 'not-a-number' }],
    });
    emulator.inject({ kind: 'imperfect-plant', active: true });
    expect(emulator.truth().lossMw).toBeGreaterThan(20);
    for (const fault of [...faults, { kind: 'imperfect-plant' } as const]) emulator.inject({ ...fault, active: false });
    expect(await plant.read()).toEqual(before);
  });
});
