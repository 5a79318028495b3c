import { describe, expect, it } from 'vitest';
import { reduce } from '../../../electron/protocol/reducer.ts';
import { casePath } from '../../support/cases.ts';
import { attachWindow, idleConsole, standingConsole } from '../../support/open-console.ts';

describe('the gateway', () => {
  it('refuses whatever its schemas do not describe', async () => {
    const window = attachWindow(idleConsole().gateway);
    const refused: [verb: unknown, request: unknown, reason: RegExp][] = [
      ['open-breaker', {}, /no such request/],
      ['constructor', {}, /no such request/],
      [['view'], {}, /no such request/],
      ['view', { extra: 1 }, /not valid/],
      ['command', null, /not valid/],
      ['command', { type: 'set-mode', mode: 'auto' }, /not valid: mode/],
      ['command', { type: 'sign-in', name: ' ' }, /not valid: name/],
      ['command', { type: 'change-settings', changes: { cycleS: 0 } }, /not valid: changes.cycleS/],
      ['save-layout', { positions: [{ busId: 'A1', position: { x: NaN, y: 0 } }] }, /not valid/],
    ];
    for (const [verb, request, reason] of refused) {
      expect(await window.request(verb, request)).toEqual({ ok: false, reason: expect.stringMatching(reason) });
    }
  });

  it("gives a rule's refusal as the reply's reason", async () => {
    const window = attachWindow(idleConsole().gateway);
    const reply = await window.request('command', { type: 'cancel-selection' });
    expect(reply).toEqual({ ok: false, reason: 'No session is running. Open a case first.' });
  });

  it('lets a second window watch and look into the journal, and act on nothing', async () => {
    const { gateway } = await standingConsole();
    const [first, second] = [attachWindow(gateway), attachWindow(gateway)];
    expect([first.lastView().inControl, second.lastView().inControl]).toEqual([true, false]);
    for (const [verb, request] of [
      ['command', { type: 'set-mode', mode: 'monitor' }],
      ['open-session', { casePath: casePath('mesh-8') }],
      ['probe-link', { linkPath: 'rig.json' }],
      ['save-layout', { positions: [] }],
    ]) {
      expect(await second.request(verb, request)).toEqual({ ok: false, reason: expect.stringMatching(/only watches/) });
    }
    expect((await second.ask('sessions')).sessions).toHaveLength(1);
  });

  it('never gives a wall display control, even when it is the only window, and tells it everything', async () => {
    const { gateway } = await standingConsole();
    const wall = attachWindow(gateway, { wall: true });
    const desk = attachWindow(gateway);
    await desk.ask('command', { type: 'sign-in', name: 'Night shift' });
    expect(JSON.stringify(wall.pushes.at(-1))).toContain('Night shift');
    desk.detach();
    for (const [verb, request] of [
      ['take-control', {}],
      ['command', { type: 'set-mode', mode: 'monitor' }],
      ['reset-exercise', {}],
      ['copy-journal', {}],
    ]) {
      expect(await wall.request(verb, request)).toEqual({ ok: false, reason: expect.stringMatching(/only shows/) });
    }
    expect(await wall.ask('view')).toMatchObject({ wall: true, inControl: false });
  });

  it('moves control to the window that takes it, tells both, and drops the selection', async () => {
    const { gateway } = await standingConsole();
    const [first, second] = [attachWindow(gateway), attachWindow(gateway)];
    const choice = await first.select();
    await second.ask('take-control');
    expect([first.lastView().inControl, second.lastView().inControl]).toEqual([false, true]);
    await expect(first.ask('command', { type: 'confirm', ...choice })).rejects.toThrow(/only watches/);
    await expect(second.ask('command', { type: 'confirm', ...choice })).rejects.toThrow(/not selected/);
  });

  it('passes control on when its holder goes, and hears no more from that window', async () => {
    const { gateway } = idleConsole();
    const [first, second, third] = [attachWindow(gateway), attachWindow(gateway), attachWindow(gateway)];
    first.detach();
    expect([second.lastView().inControl, third.lastView().inControl]).toEqual([true, false]);
    await expect(first.ask('take-control')).rejects.toThrow(/no longer connected/);
  });

  it('pushes entries that fold, with no gap and no repeat, into the state that a new window gets', async () => {
    const { gateway } = await standingConsole({ speed: 200 });
    const window = attachWindow(gateway);
    await expect.poll(async () => (await window.state()).cycle, { timeout: 60_000 }).toBeGreaterThan(3);
    const latest = attachWindow(gateway).lastView().live!.state;

    let state = window.lastView().live!.state;
    for (const entry of window.pushes.flatMap((push) => (push.kind === 'entries' ? push.entries : []))) {
      expect(entry.seq).toBe(state.at.seq + 1);
      state = reduce(state, entry);
    }
    expect(state).toEqual(latest);
  });
});
