import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { originAt } from '../../../renderer/study/origin.ts';
import { casePath, loadCase, projectPath } from '../../support/cases.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import { attachWindow, idleConsole, standingConsole } from '../../support/open-console.ts';

const grid = loadCase('b4-modified');
const options = { timeLimitS: 60 };

describe('solving a study', () => {
  it('starts where the plant stands, finds the switch, and leaves the session as it was', async () => {
    const { gateway } = await standingConsole();
    const [window, watcher] = [attachWindow(gateway), attachWindow(gateway)];
    await window.ask('command', {
      type: 'set-override',
      override: { kind: 'line-derate', elementId: 'A1-B4', limitMw: 250 },
    });
    await vi.waitFor(async () => expect((await window.state()).inEffect).toBeDefined(), 60_000);
    const before = await window.state();
    const origin = originAt(before, 'the live state')!;
    expect(origin.grid.lines.find(({ id }) => id === 'A1-B4')!.limitMw).toBe(250);

    const held = await watcher.ask('study-solve', {
      grid: origin.grid,
      way: { method: 'held', setPoints: origin.held! },
      options,
    });
    expect(held.state!.point.lossMw).toBeCloseTo(before.inEffect!.lossMw, 2);
    const best = await watcher.ask('study-solve', {
      grid: origin.grid,
      way: { method: 'topology', margin: 'none' },
      options,
    });
    expect(best.state!.layer.lines.filter(({ closed }) => !closed).map(({ id }) => id)).toEqual(['C2-D1']);

    const { inEffect, selection, sequence, reading, grid: liveGrid } = await window.state();
    expect([inEffect, selection, sequence, liveGrid]).toEqual([before.inEffect, undefined, undefined, before.grid]);
    expect(reading!.snapshot.breakers).not.toContain('open');
  });

  it('gives up a search that nobody waits for, and takes the next', async () => {
    const window = attachWindow(idleConsole().gateway);
    const way = { method: 'topology', margin: 'verified' } as const;
    const long = window.request('study-solve', { grid: loadCase('mesh-500'), way, options: { timeLimitS: 240 } });
    await window.ask('study-abandon', { thread: 'optima' });
    expect(await long).toMatchObject({ ok: false });
    expect((await window.ask('study-solve', { grid, way, options })).state).toBeDefined();
  });

  it('refuses a grid that is no valid case, and names the place', async () => {
    const window = attachWindow(idleConsole().gateway);
    const broken = { ...grid, lines: grid.lines.with(0, { ...grid.lines[0], to: 'Nowhere' }) };
    await expect(window.ask('study-solve', { grid: broken, way: { method: 'local-droop' }, options })).rejects.toThrow(
      /lines\[.*\]\.to: unknown bus "Nowhere"/,
    );
    await expect(window.ask('study-save', { grid: broken, path: 'a', replace: true })).rejects.toThrow(/unknown bus/);
  });
});

describe('saving a study', () => {
  it('replaces a case only when told to, keeps a copy and its $schema, and never replaces another file', async () => {
    const window = attachWindow(idleConsole().gateway);
    const [path, other] = ['mine.json', 'link.json'].map((name) => join(scratchFolder(), name));
    const old = JSON.stringify({ $schema: 'case.schema.json', ...grid, name: 'Old' });
    writeFileSync(path, old);
    copyFileSync(projectPath('resources/links/paper-rig.json'), other);

    expect(await window.ask('study-save', { grid, path, replace: false })).toEqual({ saved: false, path });
    expect(readFileSync(path, 'utf8')).toBe(old);
    const { copyPath } = await window.ask('study-save', { grid, path, replace: true });
    expect(readFileSync(copyPath!, 'utf8')).toBe(old);
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({ $schema: 'case.schema.json', ...grid });
    await expect(window.ask('study-save', { grid, path: other, replace: true })).rejects.toThrow(/not replaced/);
  });

  it('makes a new JSON case of an imported or a bundled one', async () => {
    const { gateway, folder } = idleConsole();
    const window = attachWindow(gateway);
    const path = join(scratchFolder(), 'ac-dc.m');
    copyFileSync(projectPath('test/fixtures/formats/ac-dc.m'), path);
    const opened = await window.ask('study-open', { path });
    expect(opened.ownPath).toBeUndefined();
    await expect(window.ask('study-save', { grid: opened.grid, path, replace: true })).rejects.toThrow(/JSON/);

    await window.ask('study-save', { grid: opened.grid, path: 'new', replace: false });
    expect(readCaseFile(join(folder, 'cases', 'new.json'))).toEqual(opened.grid);

    const bundled = casePath('b4-modified');
    expect((await window.ask('study-open', { path: bundled })).ownPath).toBeUndefined();
    await expect(window.ask('study-save', { grid, path: bundled, replace: false })).rejects.toThrow(/bundled/);
  });

  it('is for the window in control', async () => {
    const { gateway } = idleConsole();
    const [, watcher] = [attachWindow(gateway), attachWindow(gateway)];
    const path = join(scratchFolder(), 'mine.json');
    await expect(watcher.ask('study-save', { grid, path, replace: true })).rejects.toThrow(/only watches/);
    expect(existsSync(path)).toBe(false);
  });
});
