import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { UserData } from '../../../electron/app/user-data.ts';
import { conflictIn, DEFAULT_SETTINGS, type Settings, settingsSchema } from '../../../electron/protocol/settings.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import { attachWindow, standingConsole } from '../../support/open-console.ts';

const fileIn = (folder: string) => join(folder, 'settings.json');
const storedIn = (folder: string): Settings => ({
  ...DEFAULT_SETTINGS,
  ...JSON.parse(readFileSync(fileIn(folder), 'utf8')).settings,
});

function folderWith(settings: Partial<Settings>): string {
  const folder = scratchFolder();
  writeFileSync(fileIn(folder), JSON.stringify({ format: 1, settings }));
  return folder;
}

async function start(folder: string, sessionSettings?: Partial<Settings>) {
  const console = await standingConsole({ sessionSettings }, {}, folder);
  const window = attachWindow(console.gateway);
  return { ...console, window, settings: async () => (await window.state()).settings };
}

describe('saved settings', () => {
  it.each([
    [{ staleAfterS: 60 }, { cycleS: 20 }],
    [{ cycleS: 1 }, { staleAfterS: 3 }],
  ])('start without --set %o after a change to %o, which is kept', async (flags, changes) => {
    const folder = scratchFolder();
    const first = await start(folder, flags);
    await first.window.ask('command', { type: 'change-settings', changes });
    expect(await first.settings()).toMatchObject({ ...flags, ...changes });
    await first.close('Done.');
    expect(conflictIn(storedIn(folder))).toBeUndefined();

    const second = await start(folder, {});
    expect(await second.settings()).toEqual({ ...storedIn(folder), ...changes });
    expect(second.workspace().warnings).toEqual([]);
  });

  it('are never stored in conflict, whatever two consoles save in turn', () => {
    const folder = scratchFolder();
    const userData = new UserData(folder, () => undefined);
    const changes = [1, 1.5, 5, 12, 300].flatMap((seconds) => [{ cycleS: seconds }, { staleAfterS: seconds + 0.5 }]);
    for (const change of changes.flatMap((one) => changes.flatMap((other) => [one, other]))) {
      userData.saveSettings(change);
      expect(settingsSchema.parse(storedIn(folder))).toMatchObject(change);
      expect(conflictIn(storedIn(folder))).toBeUndefined();
    }
  });

  it.each([
    [{ cycleS: 20 }, { cycleS: 20, staleAfterS: 48 }, /staleAfterS is 48 s instead of 12 s/],
    [{ cycleS: 20, staleAfterS: 15 }, { cycleS: 20, staleAfterS: 48 }, /staleAfterS is 48 s instead of 15 s/],
    [{ staleAfterS: 3 }, { cycleS: 1, staleAfterS: 3 }, /cycleS is 1 s instead of 5 s/],
    [{ staleAfterS: 1 }, { cycleS: 5, staleAfterS: 12 }, /staleAfterS is 12 s instead of 1 s/],
  ])('open from a file with %o, with a warning and the file untouched', async (stored, used, warning) => {
    const folder = folderWith({ ...stored, lineRestS: 7 });
    const before = readFileSync(fileIn(folder), 'utf8');
    const console = await start(folder);
    expect(await console.settings()).toMatchObject({ ...used, lineRestS: 7 });
    expect(console.workspace().warnings).toEqual([expect.stringMatching(warning)]);
    expect(readFileSync(fileIn(folder), 'utf8')).toBe(before);
  });

  it('give way to a --set that is sound by itself, for that start only', async () => {
    const folder = folderWith({ cycleS: 20, staleAfterS: 60 });
    const console = await start(folder, { staleAfterS: 10 });
    expect(await console.settings()).toMatchObject({ cycleS: 4, staleAfterS: 10 });
    expect(console.workspace().warnings).toEqual([expect.stringMatching(/cycleS is 4 s instead of 20 s/)]);
    expect(storedIn(folder)).toMatchObject({ cycleS: 20, staleAfterS: 60 });
  });

  it('do not stop a reset when another console has changed what --set relied on', async () => {
    const folder = folderWith({ staleAfterS: 60 });
    const console = await start(folder, { cycleS: 20 });
    new UserData(folder, () => undefined).saveSettings({ staleAfterS: 12 });
    await console.window.ask('reset-exercise');
    expect(await console.settings()).toMatchObject({ cycleS: 20, staleAfterS: 48 });
  });

  it.each([{ cycleS: 20, staleAfterS: 10 }, { cycleS: 20 }, { staleAfterS: 1 }])(
    'do not excuse --set %o',
    async (flags) => {
      await expect(start(folderWith({ lineRestS: 7 }), flags)).rejects.toThrow(/--set.*Set staleAfterS above cycleS/);
    },
  );
});
