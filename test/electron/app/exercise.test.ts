import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { PausableClock, SimulatedClock } from '../../../electron/clock.ts';
import { startEmulator } from '../../../electron/emulator/emulator.ts';
import { casePath, loadCase } from '../../support/cases.ts';
import { confirmation } from '../../support/confirmation.ts';
import { attachWindow, standingConsole } from '../../support/open-console.ts';

const pause = (paused: boolean) => ({ type: 'pause-exercise', paused }) as const;

describe('a pause', () => {
  it('holds the clock and its sleeper, and leaves no jump behind', async () => {
    const clock = new PausableClock(new SimulatedClock(1000));
    await clock.sleep(1000);
    const woke = vi.fn();
    const sleeping = clock.sleep(5000).then(woke);
    clock.pause();
    await delay(50);
    expect([clock.elapsedMs(), woke.mock.calls.length]).toEqual([1000, 0]);
    clock.resume();
    await sleeping;
    expect(clock.elapsedMs()).toBe(1000);
  });

  it('in real time stops the cycle, refuses what needs it, and misses no cycle', async () => {
    const { gateway } = await standingConsole({ speed: undefined, sessionSettings: { cycleS: 1 } });
    const window = attachWindow(gateway);
    await vi.waitFor(async () => expect((await window.state()).inEffect).toBeDefined(), 60_000);
    await window.ask('command', pause(true));
    const before = (await window.ask('view')).live!;
    await delay(2200);
    const after = (await window.ask('view')).live!;
    expect([after.nowMs, after.state.cycle]).toEqual([before.nowMs, before.state.cycle]);
    await expect(window.ask('command', { type: 'set-mode', mode: 'monitor' })).rejects.toThrow(/paused/);

    await window.ask('command', pause(false));
    await vi.waitFor(async () => expect((await window.state()).cycle).toBeGreaterThan(before.state.cycle), 60_000);
    expect((await window.state()).reading!.snapshot.faults).toEqual([]);
  });

  it('is refused while a switch is being made', async () => {
    const window = attachWindow((await standingConsole({ speed: 1 })).gateway);
    const choice = await window.select();
    await window.ask('command', confirmation(await window.state(), choice));
    await expect(window.ask('command', pause(true))).rejects.toThrow(/switching sequence is running/);
  });

  it('starts no switch that was confirmed just behind it', async () => {
    const window = attachWindow((await standingConsole()).gateway);
    const choice = await window.select();
    const confirm = confirmation(await window.state(), choice);
    const [, confirmed] = await Promise.all([window.ask('command', pause(true)), window.request('command', confirm)]);
    expect(confirmed).toEqual({ ok: false, reason: expect.stringMatching(/paused/) });
  });
});

it('a reset, also of a paused exercise, leaves none of its locks or its note, which opening the case again keeps', async () => {
  const window = attachWindow((await standingConsole()).gateway);
  await vi.waitFor(async () => expect((await window.state()).inEffect).toBeDefined(), 60_000);
  await window.ask('command', { type: 'lock-line', lineId: 'A1-B4', note: 'Survey' });
  await window.ask('command', { type: 'leave-note', note: 'Mind the survey' });
  await window.ask('open-session', { casePath: casePath('b4-modified') });
  expect(await window.state()).toMatchObject({ locks: [{ lineId: 'A1-B4' }], note: { operator: 'Trainee' } });

  await window.ask('command', pause(true));
  await window.ask('reset-exercise');
  const { locks, note, paused } = await window.state();
  expect([locks, note, paused]).toEqual([[], undefined, undefined]);
});

it('a rig is neither paused nor reset', async ({ onTestFinished }) => {
  const rig = await startEmulator({ grid: loadCase('b4-modified'), clock: new SimulatedClock() });
  onTestFinished(rig.close);
  const { gateway, folder } = await standingConsole();
  const linkPath = join(folder, 'rig.json');
  writeFileSync(linkPath, JSON.stringify(rig.link));
  const window = attachWindow(gateway);
  await window.ask('open-session', { casePath: casePath('b4-modified'), linkPath });
  await expect(window.ask('command', pause(true))).rejects.toThrow(/Only an exercise on the built-in emulator/);
  await expect(window.ask('reset-exercise')).rejects.toThrow(/Only an exercise on the built-in emulator/);
});
