import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { type FaultInjection, NO_FAULTS } from '../../support/faulty-proxy.ts';
import { b4, connected, expectToShow, OPEN_C2_D1, proxied, raisedSetPoints, withEndpoints } from './bench-top.ts';

const TIMEOUT_MS = 200;

describe.each(['modbus', 'frames'] as const)('over %s', (layout) => {
  const bench = (timeoutMs = TIMEOUT_MS) => proxied(withEndpoints(generateLink(b4, layout, 0), { timeoutMs }));

  test('delivery in single bytes changes nothing', async () => {
    const { link, proxy, emulator } = await proxied(withEndpoints(generateLink(b4, layout, 0), { timeoutMs: 30_000 }));
    let chunks = 0;
    // A stream cannot go byte by byte for long, or the proxy itself falls behind.
    proxy.toConsole = () => (layout === 'modbus' || chunks++ % 50 < 5 ? { kind: 'single-bytes' } : NO_FAULTS);
    proxy.toPlant = { kind: 'single-bytes' };
    const plant = await connected(link);
    expect((await plant.sendSetPoints(raisedSetPoints())).outcome).toBe('confirmed');
    expectToShow(await plant.read(), emulator.truth());
  });

  test.each<[string, FaultInjection]>([
    ['a reset in mid-frame', { kind: 'reset', share: 0.4 }],
    ['silence', { kind: 'silence' }],
    ['garbage', { kind: 'garbage', bytes: Buffer.from('GET / HTTP/1.1') }],
    ['a late reply', { kind: 'late', ms: 30 * TIMEOUT_MS }],
  ])('%s yields no values, and the next read recovers', async (_, faultInjection) => {
    const { plant, proxy, emulator } = await bench();
    proxy.toConsole = faultInjection;
    const spoilt = await plant.read();
    expect(spoilt.faults).toHaveLength(1);
    expect(spoilt.busPu).toEqual(b4.buses.map(() => null));
    expect(plant.status()[0].detail).toMatch(/\w+.*\./);

    proxy.toConsole = NO_FAULTS;
    emulator.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: 20 });
    expectToShow(await plant.read(), emulator.truth());
  });

  test('under random faultInjection every value is true or missing, and no command acts twice or against its outcome', async () => {
    const { plant, proxy, emulator, commands, clock } = await bench(60);
    const random = seededRandom(5);
    const faultInjection = (): FaultInjection => {
      const draw = random();
      if (draw < 0.03) return { kind: 'reset', share: random() };
      if (draw < 0.06) return { kind: 'garbage', bytes: Buffer.alloc(1 + Math.floor(9 * random()), 256 * random()) };
      return draw < 0.1 ? { kind: 'late', ms: 5 * random() } : NO_FAULTS;
    };
    [proxy.toConsole, proxy.toPlant] = [faultInjection, faultInjection];

    const outcomes = new Map<number, string>();
    let goodReads = 0;
    for (let round = 1; round <= 40; round++) {
      const setPoints = raisedSetPoints(round / 1000);
      const { outcome } = await plant.sendSetPoints(setPoints);
      outcomes.set(Math.fround(setPoints[0].vPu), outcome);
      await plant.beat();
      clock.advance(1000);
      const [before, snapshot] = [commands.length, await plant.read()];
      if (snapshot.faults.length > 0 || commands.length > before) continue;
      expectToShow(snapshot, emulator.truth());
      goodReads++;
    }
    const taken = commands.map((command) => (command.kind === 'set-points' ? command.setPoints[0].vPu : NaN));
    expect(new Set(taken).size).toBe(taken.length);
    for (const vPu of taken) expect(['confirmed', 'unconfirmed']).toContain(outcomes.get(vPu));
    for (const [vPu, outcome] of outcomes) if (outcome === 'confirmed') expect(taken).toContain(vPu);
    expect(goodReads).toBeGreaterThan(5);
    expect(new Set(outcomes.values()).size).toBeGreaterThan(1);
  });

  test('garbage on the way to the plant commands nothing', async () => {
    const { plant, proxy, commands } = await bench();
    for (const length of [1, 2, 20, 114]) {
      await plant.read();
      const isCommand = (chunk: Buffer) => layout === 'frames' || chunk[7] >= 15;
      proxy.toPlant = (chunk) => (isCommand(chunk) ? { kind: 'garbage', bytes: Buffer.alloc(length, 1) } : NO_FAULTS);
      expect((await plant.sendSetPoints(raisedSetPoints())).outcome).not.toBe('confirmed');
    }
    expect(commands).toEqual([]);
  });

  test('a commit that is swallowed is unconfirmed, and is not sent again', async () => {
    const { plant, proxy, commands } = await bench();
    const writesACount = (request: Buffer) => request[7] === 16 && request.at(-1) !== 0;
    proxy.toPlant = (chunk) => (layout === 'frames' || writesACount(chunk) ? { kind: 'silence' } : NO_FAULTS);
    expect((await plant.operateBreaker(OPEN_C2_D1)).outcome).toBe('unconfirmed');
    proxy.toPlant = NO_FAULTS;
    await plant.read();
    await plant.beat();
    await delay(20);
    expect((await plant.read()).breakers[1]).toBe('closed');
    expect(commands).toEqual([]);
  });
});

test('a Modbus commit whose reply is lost is confirmed by its echo, and acts once', async () => {
  const { plant, proxy, commands } = await proxied(generateLink(b4, 'modbus', 0));
  proxy.toConsole = (reply) => (reply[7] === 16 && commands.length > 0 ? { kind: 'reset', share: 0.5 } : NO_FAULTS);
  expect(await plant.operateBreaker(OPEN_C2_D1)).toEqual({ outcome: 'confirmed' });
  expect(commands).toEqual([{ kind: 'breaker', operation: OPEN_C2_D1 }]);
});
