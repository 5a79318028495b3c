import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SimulatedClock, wallClock } from '../../../electron/clock.ts';
import { Plant, type PlantOptions } from '../../../electron/emulator/plant.ts';
import { readScriptFile } from '../../../electron/emulator/script.ts';
import { readProfileFile } from '../../../electron/files/read-profile.ts';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import { driverOf } from '../../../electron/link/drivers.ts';
import { Refusal } from '../../../electron/protocol/refusal.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import { caseAt } from '../../../solver/case/profile.ts';
import { carriedMw } from '../../../solver/model/elements/line.ts';
import { projectPath } from '../../support/cases.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import {
  b4,
  connected,
  emulated,
  expectToShow,
  linked,
  OPEN_C2_D1,
  raisedSetPoints,
  serve,
  withEndpoints,
} from '../link/bench-top.ts';

const profile = readProfileFile(projectPath('resources/profiles/b4-modified.csv'), b4);
const script = readScriptFile(projectPath('test/fixtures/scripts/every-fault-1.json'), b4);
const C2_D1 = 1;

function started(options: Partial<PlantOptions> = {}) {
  const clock = new SimulatedClock();
  return { clock, plant: new Plant({ grid: b4, clock, ...options }) };
}

describe('the meter', () => {
  test('agrees with a fine sum over the profile', () => {
    const { plant, clock } = started({ profile });
    const stepS = 0.1;
    let [lossMwh, overloadedS] = [0, 0];
    for (let step = 0.5; step < 420 / stepS; step++) {
      const flow = droopFlow(caseAt(b4, profile, step * stepS), caseSetPoints(b4));
      lossMwh += (flow.lossMw * stepS) / 3600;
      if (flow.lines.some((line) => carriedMw(line) > 300.03)) overloadedS += stepS;
    }
    clock.advance(420_000);
    expect(plant.meter().lossMwh).toBeCloseTo(lossMwh, 6);
    expect(overloadedS).toBeGreaterThan(10);
    expect(Math.abs(plant.meter().overloadedS - overloadedS)).toBeLessThan(0.3);
  });

  test.each([0, 1e-12])('sees each span of a profile hold to its end, with noise of %d', (noise) => {
    const columns = new Map([['D-B1', Float64Array.of(300, 500, 400)]]);
    const spans = { timeS: Float64Array.of(0, 4.07, 12), heldUntilS: 20, columns };
    const { plant, clock } = started({ profile: spans, noise });
    const lossMws = [4.07, 7.93, 8].reduce(
      (sum, lengthS, row) => sum + lengthS * droopFlow(caseAt(b4, spans, spans.timeS[row]), caseSetPoints(b4)).lossMw,
      0,
    );
    clock.advance(20_000);
    expect(plant.meter().lossMwh).toBeCloseTo(lossMws / 3600, 9);
  });

  test('reads exactly the same however often the plant is looked at', () => {
    const [watched, alone] = [0, 1].map(() => started({ profile, script, noise: 0.05 }));
    for (let step = 0; step < 200; step++) {
      watched.clock.advance(777);
      watched.plant.meter();
    }
    alone.clock.advance(200 * 777);
    expect(watched.plant.meter()).toEqual(alone.plant.meter());
  });

  test('catches an excursion of 50 ms that nobody saw', () => {
    const step = (atS: number, stepMw: number) => ({
      atS,
      fault: { kind: 'load-step', loadId: 'D-E1', stepMw } as const,
    });
    const { plant, clock } = started({ script: { format: 1, events: [step(2, 400), step(2.05, -400)] } });
    clock.advance(5000);
    expect(plant.meter().maxLineLoading).toBeGreaterThan(1.3);
    expect(plant.meter().overloadedS).toBeCloseTo(0.05, 9);
  });

  test('forgets the extremes from before the first dispatch, but not the loss', async () => {
    const { plant, clock, emulator } = await linked();
    clock.advance(3_600_000);
    const { lossMw } = emulator.truth();
    await plant.sendSetPoints(raisedSetPoints(0.07));
    clock.advance(1000);
    await plant.sendSetPoints(raisedSetPoints(0.02));
    expect(emulator.meter()).toMatchObject({ lossMwh: expect.closeTo(lossMw, 2), outsideVoltageS: 1 });
    expect(emulator.meter().minVPu).toBeGreaterThan(1.01);
    emulator.resetExtremes();
    expect(emulator.meter().maxVPu).toBeLessThan(1.03);
  });
});

test('noise is seeded, stays within its share, and is in the physics', async () => {
  const loadsOver = (seed: number) => {
    const { plant, clock } = started({ noise: 0.05, seed });
    return Array.from({ length: 200 }, () => (clock.advance(7000), plant.now().grid.loads[0].pMw / 425 - 1));
  };
  const shares = loadsOver(1);
  expect(shares).toEqual(loadsOver(1));
  expect(shares).not.toEqual(loadsOver(2));
  expect(Math.max(...shares.map(Math.abs))).toBeLessThanOrEqual(0.05);
  expect(Math.max(...shares) - Math.min(...shares)).toBeGreaterThan(0.05);

  const { plant, clock } = await linked({ noise: 0.05 });
  clock.advance(12_345);
  const { loadMw, converterMw } = await plant.read();
  expect(loadMw[0]).not.toBe(425);
  expect(converterMw[1]! + loadMw[0]!).toBeCloseTo(-0.05, 1);
});

describe('a breaker', () => {
  test('carries on for its operating time, and then counts as a switching', () => {
    const { plant, clock } = started();
    plant.operate(C2_D1, false);
    clock.advance(99);
    expect([plant.now().flow.lines[C2_D1].closed, plant.meter().switchings]).toEqual([true, 0]);
    clock.advance(1);
    expect([plant.now().flow.lines[C2_D1].closed, plant.meter().switchings]).toEqual([false, 1]);
  });

  test('that is stuck forgets its command, also once it is freed', () => {
    const { plant, clock } = started();
    plant.inject({ kind: 'stuck-breaker', lineId: 'C2-D1', active: true });
    plant.operate(C2_D1, false);
    plant.inject({ kind: 'stuck-breaker', lineId: 'C2-D1', active: false });
    clock.advance(60_000);
    expect(plant.now().flow.lines[C2_D1].closed).toBe(true);
  });

  test('that trips while it closes stays open', () => {
    const { plant, clock } = started();
    plant.inject({ kind: 'line-trip', lineId: 'C2-D1' });
    plant.operate(C2_D1, true);
    plant.inject({ kind: 'line-trip', lineId: 'C2-D1' });
    clock.advance(1000);
    expect([plant.now().flow.lines[C2_D1].closed, plant.meter().switchings]).toEqual([false, 0]);
  });

  test('moves in real time too', async () => {
    const { emulator } = await emulated({ clock: wallClock() });
    const plant = await connected(emulator.link);
    await plant.operateBreaker(OPEN_C2_D1);
    await expect.poll(async () => (await plant.read()).breakers[C2_D1], { timeout: 60_000 }).toBe('open');
  });
});

test('a script of format 1 brings each fault at its time, as the console sees it', async () => {
  const { plant, clock, emulator } = await linked({ script });
  const readAt = (timeS: number) => (clock.advance(timeS * 1000 - clock.elapsedMs()), plant.read());
  expect((await readAt(9.999)).loadMw[0]).toBe(425);
  expect((await readAt(10)).loadMw[0]).toBe(475);
  expect(await readAt(26)).toMatchObject({
    loadMw: { 0: 475 },
    converterMw: { 1: expect.closeTo(-425, 0) },
    faults: [],
  });
  expect((await readAt(30)).loadMw[0]).toBe(425);
  expect((await readAt(40)).breakers[6]).toBe('open');
  expect(await readAt(50)).toMatchObject({ converterAvailable: { 2: false }, converterMw: { 2: 0 } });
  expect((await readAt(60)).converterMw[2]).toBeGreaterThan(100);
  expect((await readAt(70)).faults).toEqual([{ source: 'typhoon', quality: 'no-link' }]);
  expectToShow(await readAt(80), emulator.truth());

  await plant.operateBreaker(OPEN_C2_D1);
  await plant.operateBreaker({ lineId: 'A1-B4', action: 'close' });
  expect((await readAt(83.9)).breakers).toMatchObject({ 1: 'closed', 6: 'in-transit' });
  expect((await readAt(84)).breakers).toMatchObject({ 1: 'closed', 6: 'closed' });
});

test('a bus that a trip cuts off reads 0 pu as good data, and its load still shows', async () => {
  const { plant, emulator } = await linked();
  for (const lineId of ['D1-E1', 'E1-B1']) emulator.inject({ kind: 'line-trip', lineId });
  expect(await plant.read()).toMatchObject({ busPu: { 6: 0 }, loadMw: { 1: 480 }, faults: [] });
  expect(emulator.meter().minVPu).toBeGreaterThan(0.9);
});

test('a fault for an unknown element is refused, injected or scripted', async () => {
  const { emulator } = await emulated();
  const fault = { kind: 'line-trip', lineId: 'C2-D2' } as const;
  expect(() => emulator.inject(fault)).toThrow(Refusal);
  const path = join(scratchFolder(), 'drill.json');
  writeFileSync(path, JSON.stringify({ format: 1, events: [{ atS: 1, fault }] }));
  expect(() => readScriptFile(path, b4)).toThrow(
    /drill\.json: .*events\[0\]\.fault: the case has no "C2-D2" among its lines; did you mean "C2-D1"/,
  );
});

test("a real rig's link file is served on loopback", async () => {
  const { emulator } = await emulated({ link: withEndpoints(generateLink(b4), { host: 'rig.invalid', port: 502 }) });
  const [{ host, port }] = driverOf(emulator.link.endpoints[0]).sockets;
  expect([host, port > 1023]).toEqual(['127.0.0.1', true]);
});

test('a busy port is an error that names it', async () => {
  const port = await serve(() => undefined);
  await expect(emulated({ link: generateLink(b4, 'modbus', port) })).rejects.toThrow(
    `127.0.0.1:${port}: the port is in use`,
  );
});
