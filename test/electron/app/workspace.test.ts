import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readSessionFiles } from '../../../electron/app/read-session-files.ts';
import { bundledScenarios } from '../../../electron/app/scenarios.ts';
import { wallClock } from '../../../electron/clock.ts';
import { startEmulator } from '../../../electron/emulator/emulator.ts';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { casePath, loadCase, projectPath } from '../../support/cases.ts';
import { confirmation } from '../../support/confirmation.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import { attachWindow, idleConsole, standingConsole } from '../../support/open-console.ts';

const mesh8 = { casePath: casePath('mesh-8') };

describe('opening another session', () => {
  it('ends the old one, keeps the operator signed in, tells every window and lists the case as recent', async () => {
    const { gateway } = await standingConsole();
    const [window, watcher] = [attachWindow(gateway), attachWindow(gateway)];
    await window.ask('command', { type: 'sign-in', name: 'Relief' });
    await window.ask('open-session', { casePath: `"${mesh8.casePath}"` });

    expect(watcher.lastView().live!.state).toMatchObject({ operator: 'Relief', grid: { buses: { length: 8 } } });
    expect((await window.ask('workspace')).recent.map(({ title }) => title)).toEqual(['mesh-8', 'b4-modified']);
    expect((await window.ask('sessions')).sessions).toHaveLength(2);
  });

  it('leaves the running session alone when any of the new files is bad', async () => {
    const window = attachWindow((await standingConsole()).gateway);
    const profilePath = join(scratchFolder(), 'day.csv');
    writeFileSync(profilePath, 'time_s,Nowhere\n0,1\n');
    const { source } = window.lastView().live!;

    await expect(window.ask('open-session', { ...mesh8, profilePath })).rejects.toThrow(/day\.csv.*Nowhere/);
    await expect(window.ask('open-session', { casePath: 'missing.json' })).rejects.toThrow(/missing\.json/);
    await expect(
      window.ask('open-session', { ...mesh8, scriptPath: profilePath, linkPath: 'rig.json' }),
    ).rejects.toThrow(/emulator/);
    expect((await window.ask('view')).live!.source).toBe(source);
    expect((await window.state()).ended).toBeUndefined();
  });

  it('takes only one of two requests that come at once', async () => {
    const window = attachWindow(idleConsole().gateway);
    const replies = await Promise.all([window.request('open-session', mesh8), window.request('open-session', mesh8)]);
    expect(replies.map(({ ok }) => ok)).toEqual([true, false]);
  });

  it('asks first during a switching sequence, and goes on only on a yes', async () => {
    const confirmInterruption = vi.fn().mockResolvedValueOnce(false).mockResolvedValueOnce(true);
    const { gateway, isSwitching } = await standingConsole({ speed: 1 }, { confirmInterruption });
    const window = attachWindow(gateway);
    const choice = await window.select();
    await window.ask('command', confirmation(await window.state(), choice));

    await expect(window.ask('open-session', mesh8)).rejects.toThrow(/switching sequence is running/);
    expect(isSwitching()).toBe(true);
    await window.ask('open-session', mesh8);
    expect(confirmInterruption).toHaveBeenCalledTimes(2);
    expect((await window.state()).grid.buses).toHaveLength(8);
  });

  it('shows every window the problem when the new session cannot start', async () => {
    const journalPath = join(scratchFolder(), 'notes.sqlite');
    writeFileSync(journalPath, 'Not a journal, but long enough to be taken for one.');
    const window = attachWindow(idleConsole({ journalPath }).gateway);
    await expect(window.ask('open-session', mesh8)).rejects.toThrow(/notes\.sqlite/);
    expect(window.lastView()).toMatchObject({ live: undefined, problem: expect.stringContaining('notes.sqlite') });
  });

  it('probes a rig, and then watches it in Monitor and in real time whatever the speed was', async () => {
    const rig = await startEmulator({ grid: loadCase('b4-modified'), clock: wallClock() });
    onTestFinished(() => rig.close());
    const linkPath = join(scratchFolder(), 'rig.json');
    writeFileSync(linkPath, JSON.stringify(rig.link));
    const window = attachWindow((await standingConsole()).gateway);

    expect(await window.ask('probe-link', { linkPath })).toMatchObject([{ ok: true }]);
    await window.ask('open-session', { casePath: casePath('b4-modified'), linkPath });
    expect(window.lastView().live).toMatchObject({ speed: 1, state: { mode: 'monitor', plant: { kind: 'rig' } } });
  });

  it('offers bundled scenarios whose files all read', async () => {
    const scenarios = bundledScenarios();
    expect(scenarios.map(({ title }) => title)).toEqual([
      'b4-modified',
      'bipole',
      'cigre-b4',
      'mesh-25',
      'mesh-100',
      'offshore',
      'trip-overload',
      'wind-ring',
    ]);
    const inputs = await Promise.all(scenarios.map(({ files }) => readSessionFiles(files)));
    expect(inputs[0].profile).toBeDefined();
    expect(inputs[6].script).toBeDefined();
  });
});

describe('settings', () => {
  it('outlive a restart', async () => {
    const first = await standingConsole();
    await attachWindow(first.gateway).ask('command', { type: 'change-settings', changes: { lineRestS: 90 } });
    await first.close('Restart');
    const second = await standingConsole({}, {}, first.folder);
    expect((await attachWindow(second.gateway).state()).settings.lineRestS).toBe(90);
  });

  it('that are damaged are reported to the screen, and the console starts on the defaults', async () => {
    vi.spyOn(console, 'error').mockImplementationOnce(() => undefined);
    const folder = scratchFolder();
    writeFileSync(join(folder, 'settings.json'), '{"format": 1, "settings": {"cycleS": "fast"}}');
    const window = attachWindow((await standingConsole({}, {}, folder)).gateway);
    expect((await window.ask('workspace')).warnings).toEqual([expect.stringMatching(/settings\.json.*cycleS/)]);
    expect((await window.state()).settings.cycleS).toBe(5);
  });
});

describe('a saved layout', () => {
  const moved = { busId: 'A1', position: { x: 123, y: -45 } };

  it("goes into the user's own case file, unless it names a bus that the case lacks", async () => {
    const own = join(scratchFolder(), 'own.json');
    copyFileSync(casePath('b4-modified'), own);
    const { gateway, folder } = await standingConsole({ files: { casePath: own } });
    const window = attachWindow(gateway);
    await window.ask('save-layout', { positions: [moved] });
    await expect(window.ask('save-layout', { positions: [{ ...moved, busId: 'Z9' }] })).rejects.toThrow(/no bus "Z9"/);
    expect(readCaseFile(own).buses.find(({ id }) => id === 'A1')!.position).toEqual(moved.position);
    expect(existsSync(join(folder, 'layouts'))).toBe(false);
  });

  it.each(['resources/cases/b4-modified.json', 'test/fixtures/formats/five-bus-dc.m'])(
    'of %s goes into the data folder, and is there in the next session',
    async (file) => {
      const files = { casePath: projectPath(file) };
      const before = readFileSync(files.casePath, 'utf8');
      const window = attachWindow((await standingConsole({ files })).gateway);
      const busId = (await window.state()).grid.buses[0].id;
      await window.ask('save-layout', { positions: [{ ...moved, busId }] });
      await window.ask('open-session', files);
      expect((await window.state()).grid.buses[0].position).toEqual(moved.position);
      expect(readFileSync(files.casePath, 'utf8')).toBe(before);
    },
  );
});
