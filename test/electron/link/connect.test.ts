import { describe, expect, test } from 'vitest';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import type { FramesEndpoint } from '../../../electron/link/map/schema.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { loadCase } from '../../support/cases.ts';
import { BUNDLED_LINKS, bundledLink, onFreePorts } from '../../support/links.ts';
import {
  b4,
  connected,
  expectToShow,
  linked,
  OPEN_C2_D1,
  proxied,
  raisedSetPoints,
  withEndpoints,
} from './bench-top.ts';

const frames = (wiring: Partial<FramesEndpoint>) => onFreePorts(withEndpoints(generateLink(b4, 'frames'), wiring));
const [dial, listen] = [
  { role: 'dial', port: 1 },
  { role: 'listen', port: 1 },
] as const;

describe.each([
  ...BUNDLED_LINKS.map((name) => ({ name, link: () => bundledLink(name, b4) })),
  {
    name: 'Modbus with the low word first',
    link: async () => withEndpoints(generateLink(b4, 'modbus', 0), { wordOrder: 'low-first' }),
  },
  { name: 'one listening socket', link: () => frames({ socket: listen, byteOrder: 'little' }) },
  { name: 'a dialled and a listening socket', link: () => frames({ socket: dial, commandSocket: listen }) },
])('through $name', ({ link }) => {
  test('a read shows the effect of the set-points just sent, at the same instant', async () => {
    const { plant } = await linked({ link: await link() });
    for (const byPu of [0.01, 0.03, 0.02]) {
      expect(await plant.sendSetPoints(raisedSetPoints(byPu))).toEqual({ outcome: 'confirmed' });
      expectToShow(await plant.read(), droopFlow(b4, raisedSetPoints(byPu)), 5e-3);
    }
  });

  test('a breaker is in transit, and then open', async () => {
    const { plant, clock, emulator } = await linked({ link: await link() });
    expect(await plant.operateBreaker(OPEN_C2_D1)).toEqual({ outcome: 'confirmed' });
    expect((await plant.read()).breakers[1]).toBe('in-transit');
    clock.advance(100);
    const snapshot = await plant.read();
    expect(snapshot.breakers).toEqual(b4.lines.map(({ id }) => (id === 'C2-D1' ? 'open' : 'closed')));
    expectToShow(snapshot, emulator.truth());
  });

  test('a lost link fails at once, keeps no command, and is back with the next read', async () => {
    // A wait for this timeout would outlast the test's own.
    const { plant, emulator, commands } = await linked({ link: withEndpoints(await link(), { timeoutMs: 600_000 }) });
    for (let round = 0; round < 5; round++) {
      emulator.inject({ kind: 'link-loss', active: true });
      const lost = await plant.read();
      expect(lost.faults).toEqual(emulator.link.endpoints.map(({ id }) => ({ source: id, quality: 'no-link' })));
      expect(new Set([...lost.busPu, ...lost.lineMw, ...lost.breakers])).toEqual(new Set([null, 'unknown']));
      expect((await plant.sendSetPoints(raisedSetPoints())).outcome).toBe('not-sent');
      expect((await plant.operateBreaker(OPEN_C2_D1)).outcome).toBe('not-sent');
      emulator.inject({ kind: 'link-loss', active: false });
      expect((await plant.read()).faults).toEqual([]);
      await plant.beat();
    }
    await plant.read();
    expect(commands).toEqual([]);
  });

  test('no heartbeat, dispatch or new console closes a line that has tripped', async () => {
    const { plant, clock, emulator, commands } = await linked({ link: await link() });
    emulator.inject({ kind: 'line-trip', lineId: 'C2-D1' });
    await plant.operateBreaker({ lineId: 'C2-D1', action: 'close' });
    clock.advance(100);
    emulator.inject({ kind: 'line-trip', lineId: 'C2-D1' });
    await plant.beat();
    await plant.sendSetPoints(raisedSetPoints());
    await plant.close();
    const taken = commands.length;

    const next = await connected(emulator.link, clock);
    await next.beat();
    await next.read();
    clock.advance(1000);
    expect((await next.read()).breakers[1]).toBe('open');
    expect(commands).toHaveLength(taken);

    expect((await next.operateBreaker({ lineId: 'C2-D1', action: 'close' })).outcome).toBe('confirmed');
    clock.advance(100);
    expect((await next.read()).breakers[1]).toBe('closed');
  });

  test('the plant sees the heartbeat, which commits nothing', async () => {
    const { plant, emulator, commands } = await linked({ link: await link() });
    expect(emulator.heartbeatAgeMs()).toBe(Infinity);
    await plant.beat();
    await expect.poll(() => emulator.heartbeatAgeMs(), { timeout: 60_000 }).toBeLessThan(Infinity);
    expect(commands).toEqual([]);
  });
});

test('reading sends no frame, and no Modbus request but reads', async () => {
  const [stream, modbus] = [
    await proxied(await bundledLink('dspace-frames', b4)),
    await proxied(generateLink(b4, 'modbus', 0)),
  ];
  for (const { plant } of [stream, modbus, stream, modbus]) expect((await plant.read()).faults).toEqual([]);
  expect(stream.proxy.sent).toEqual([]);
  expect(new Set(modbus.proxy.sent.map((request) => request[7]))).toEqual(new Set([2, 4]));
});

test('in lockstep a frame that was on its way before a read is not taken for the answer', async () => {
  const { plant, proxy, emulator } = await proxied(
    withEndpoints(await bundledLink('dspace-frames', b4), { timeoutMs: 30_000 }),
  );
  proxy.toConsole = { kind: 'late', ms: 40 };
  for (const loadMw of [435, 445, 455]) {
    emulator.inject({ kind: 'load-step', loadId: 'D-B1', stepMw: 10 });
    expect((await plant.read()).loadMw[0]).toBe(loadMw);
  }
});

test('a 100-bus map is split into requests within the Modbus limits, and no value is cut', async () => {
  const grid = loadCase('mesh-100');
  const { plant } = await linked({ grid });
  expect(await plant.sendSetPoints(raisedSetPoints(0.01, grid))).toEqual({ outcome: 'confirmed' });
  expectToShow(await plant.read(), droopFlow(grid, raisedSetPoints(0.01, grid)), 0.02);
});

test('the status has each raw value with its place and quality', async () => {
  const { plant } = await linked();
  const [status] = plant.status();
  expect(status).toMatchObject({ id: 'typhoon', protocol: 'modbus', state: 'up' });
  expect(status.ageMs).toBeGreaterThanOrEqual(0);
  expect(status.roundTripMs).toBeGreaterThan(0);
  expect(status.values).toContainEqual({
    signal: 'load D-B1',
    place: 'input 26-27',
    raw: 425,
    value: 425,
    unit: 'MW',
    quality: 'good',
  });
});

test('a link that is closed neither reads nor sends', async () => {
  const { plant, commands } = await linked();
  await plant.close();
  expect((await plant.read()).faults).toHaveLength(1);
  expect((await plant.operateBreaker(OPEN_C2_D1)).outcome).toBe('not-sent');
  expect(commands).toEqual([]);
});
