import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SimulatedClock, wallClock } from '../../../electron/clock.ts';
import { startEmulator } from '../../../electron/emulator/emulator.ts';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import type { LinkFile } from '../../../electron/link/link-file.ts';
import { loadCase, withLoads } from '../../support/cases.ts';
import { bundledLink, onFreePorts } from '../../support/links.ts';
import { type RunningConsole, startConsole } from '../../support/running-console.ts';
import { duringNext } from './solver-hooks.ts';

const b4 = withLoads(loadCase('b4-modified'), 300, 300);
const settings = { method: 'static' } as const;
const DISPATCH = { type: 'set-mode', mode: 'dispatch' } as const;
const MONITOR = { type: 'set-mode', mode: 'monitor' } as const;

/** The generated Modbus map, less the signals whose kind matches. */
function linkWithout(kinds: RegExp): Promise<LinkFile> {
  const link = generateLink(b4, 'modbus', 0);
  const endpoints = link.endpoints.map((each) => ({
    ...each,
    signals: each.signals.filter(({ kind }) => !kinds.test(kind)),
  }));
  return onFreePorts({ ...link, endpoints } as LinkFile);
}
const LINKS = {
  'full read-back': () => linkWithout(/^$/),
  'an echo alone': () => linkWithout(/^applied/),
  'applied set-points alone': () => linkWithout(/echo/),
  'no read-back': () => linkWithout(/^applied|echo/),
  'the bundled Modbus file': () => bundledLink('typhoon-modbus', b4),
};

async function startRig(...options: Parameters<typeof startEmulator>) {
  const rig = await startEmulator(...options);
  onTestFinished(() => rig.close());
  return rig;
}

describe('after the plant restarts', () => {
  const grid = { ...b4, converters: b4.converters.map((converter) => ({ ...converter, rampMwPerS: 4 })) };

  async function settled(link: LinkFile) {
    const clock = new SimulatedClock();
    let rig = await startRig({ grid, clock, link });
    const console = await startConsole({ grid, clock, link, settings });
    await console.command(DISPATCH);
    await console.until(() => console.state().inEffect && !console.state().inEffect!.ramping, 300, 5);
    const powers = () => rig.truth().converters.map(({ pDcMw }) => pDcMw);
    let restartedAt: number[];
    return {
      console,
      async restart() {
        await rig.close();
        rig = await startRig({ grid, clock, link });
        restartedAt = powers();
      },
      largestMoveMw: () => Math.max(...powers().map((mw, index) => Math.abs(mw - restartedAt[index]))),
    };
  }

  it.each(['full read-back', 'an echo alone', 'no read-back'] as const)(
    'the ramp starts from where it stands, with %s',
    async (name) => {
      const { console, restart, largestMoveMw } = await settled(await LINKS[name]());
      await restart();
      await console.advance(5);
      expect(largestMoveMw()).toBeCloseTo(20, 0);
      expect(console.state().alarms.flatMap(({ id, kind }) => (kind === 'security' ? [] : [id]))).toEqual(
        name === 'no read-back' ? [] : ['set-points-lost'],
      );
      expect(console.activeAlarms()).toEqual([]);
    },
  );

  it('and so it does if that happens during a solve', async () => {
    const { console, restart, largestMoveMw } = await settled(await LINKS['full read-back']());
    duringNext('bestDispatch', restart);
    await console.advance(5);
    expect(largestMoveMw()).toBeCloseTo(20, 0);
  });

  it('an outage is not taken for another console where there is no echo', async () => {
    const link = await LINKS['applied set-points alone']();
    const clock = new SimulatedClock();
    const rig = await startRig({ grid: b4, clock, link });
    const console = await startConsole({ grid: b4, clock, link, settings });
    await console.command(DISPATCH);
    await console.advance(0);
    await rig.close();
    await console.advance(5);
    await startRig({ grid: b4, clock, link });
    await console.advance(5);
    expect(console.state().mode).toBe('dispatch');
    expect(console.events('command')).toHaveLength(2);
  });
});

describe('of two consoles on one plant', () => {
  async function pair(link: LinkFile) {
    await startRig({ grid: b4, clock: new SimulatedClock(), link });
    const first = await startConsole({ grid: b4, link, settings });
    const second = await startConsole({ grid: b4, link, settings });
    await second.command({ type: 'set-override', override: { kind: 'generator-pin', elementId: 'G-B2', pMw: 77 } });
    await first.command(DISPATCH);
    return { first, second };
  }
  const sent = (console: RunningConsole) => console.events('command').length;

  it('the second cannot enter Dispatch until the first has left it', async () => {
    const { first, second } = await pair(await LINKS['full read-back']());
    await first.advance(0);
    await second.advance(0);
    expect(second.state().alarms).toMatchObject([{ id: 'other-console', priority: 'low' }]);
    await expect(second.command(DISPATCH)).rejects.toThrow(/Another console is commanding.*12 s/);

    await first.command(MONITOR);
    await second.advance(12);
    await second.command(DISPATCH);
    await second.advance(5);
    expect([sent(second), second.activeAlarms()]).toEqual([1, []]);
  });

  it.each(['the bundled Modbus file', 'an echo alone', 'applied set-points alone'] as const)(
    'the one that sees the other command gives way, with %s',
    async (name) => {
      const { first, second } = await pair(await LINKS[name]());
      await second.command(DISPATCH);
      for (let cycle = 0; cycle < 4; cycle++) for (const each of [first, second]) await each.advance(cycle && 5);
      expect([sent(first), sent(second)]).toEqual([4, 0]);
      expect(second.state()).toMatchObject({ mode: 'monitor', alarms: [{ id: 'other-console', priority: 'high' }] });
      expect(first.events('alarm')).toEqual([]);
    },
  );

  it('the one that is overtaken during its solve sends nothing', async () => {
    const { first, second } = await pair(await LINKS['full read-back']());
    await second.command(DISPATCH);
    duringNext('bestDispatch', () => second.advance(0));
    await first.advance(0);
    expect([sent(first), sent(second)]).toEqual([0, 1]);
  });

  it('the one that is overtaken in a sequence moves no breaker', async () => {
    const link = await LINKS['full read-back']();
    const rig = await startRig({ grid: b4, clock: new SimulatedClock(), link });
    const first = await startConsole({ grid: b4, link, settings });
    await first.command(DISPATCH);
    await first.advance(0);
    await first.command({ type: 'request-switch', operations: [{ lineId: 'B4-B2a', action: 'open' }] });
    await first.approve('operator');
    await first.advance(0.1);
    const second = await startConsole({ grid: b4, link, settings });
    await second.command(DISPATCH);
    await second.advance(0);
    await first.sequenceEnd();
    expect(first.state().sequence).toMatchObject({ outcome: 'stopped', reason: expect.stringMatching(/Another/) });
    expect(first.events('command').filter(({ order }) => order.kind === 'breaker')).toEqual([]);
    expect(rig.meter().switchings).toBe(0);
  });
});

it('the heartbeat goes on while the solver works, and stops in Monitor', async () => {
  const console = await startConsole({ settings, clock: wallClock() as SimulatedClock });
  const solving = Promise.withResolvers();
  duringNext('bestDispatch', () => solving.promise);
  const running = console.run(0);
  await vi.waitUntil(() => console.emulator.heartbeatAgeMs() < Infinity, 8000);
  expect(console.events('dispatch')).toEqual([]);

  await console.command(MONITOR);
  solving.resolve(undefined);
  await Promise.all([running, delay(1300)]);
  expect(console.emulator.heartbeatAgeMs()).toBeGreaterThan(1200);
});
