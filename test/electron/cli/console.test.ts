import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { consoleOptions } from '../../../electron/cli/console-flags.ts';
import { awaitAddress } from '../../e2e/support/served-console.ts';
import { CLI_SOURCE, mtdc, scratchFolder } from '../../support/mtdc.ts';
import { tinyPageFolder } from '../../support/tiny-page.ts';

describe('mtdc console', () => {
  it('runs the demo with its profile by default, and any bundled scenario by name', () => {
    expect(consoleOptions(undefined, {}).files.profilePath).toMatch(/wind-ring\.csv$/);
    expect(consoleOptions('b4-modified', {}).files.profilePath).toMatch(/b4-modified\.csv$/);
    expect(consoleOptions('trip-overload', {}).files.scriptPath).toMatch(/trip-overload\.json$/);
    expect(consoleOptions(undefined, { link: 'rig.json' }).files.profilePath).toBeUndefined();
    expect(() => consoleOptions('mesh-26', {})).toThrow(/mesh-26.*mesh-25, mesh-100/);
  });

  it.each([{ link: 'rig.json' }, { profile: 'day.csv' }, { script: 'trip.json' }])(
    "takes %o with no case to be of the paper's grid",
    (flag) => {
      expect(consoleOptions(undefined, flag).files.casePath).toMatch(/b4-modified\.json$/);
    },
  );

  it.each([{ speed: 2 }, { noise: 0.1 }, { script: 'trip.json' }])('refuses %o with a real link', (flag) => {
    expect(() => consoleOptions(undefined, { link: 'rig.json', ...flag })).toThrow(/only with the emulator/);
    expect(() => consoleOptions(undefined, { link: 'rig.json', emulate: true, ...flag })).not.toThrow();
  });

  it('exits with 2 on a bad case, before it makes any file', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'bad.json'), '{"format": 1,');
    vi.stubEnv('MTDC_DATA_DIR', folder);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { status, stdout, stderr } = await mtdc('console', join(folder, 'bad.json'));
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^mtdc: .*bad\.json.*\n$/);
    expect(readdirSync(folder)).toEqual(['bad.json']);
  });

  it('says in one line why it has no window, serves on loopback, shuts out a second console and ends cleanly', async () => {
    const folder = scratchFolder();
    const command = [process.execPath, CLI_SOURCE, 'console', '--renderer', tinyPageFolder()];
    const env = { DISPLAY: ':0', MTDC_ELECTRON: join(folder, 'none') };
    const served = await awaitAddress(command, folder, { env });
    onTestFinished(() => void served.process.kill('SIGKILL'));
    expect(served.output()).toMatch(
      /^MTDC_ELECTRON names no file.*browser instead\.\n.*http:\/\/127\.0\.0\.1:\d+\/\?token=\w{48}\n$/,
    );
    expect((await fetch(served.url)).status).toBe(200);

    await expect(awaitAddress(command, folder, { env })).rejects.toThrow(/mtdc: .*journal\.sqlite.*[aA]nother console/);
    expect(await served.stop('SIGINT')).toBe(0);
    expect((await mtdc('sessions', served.journalPath)).stdout).not.toMatch(/interrupted|running/i);
  });
});
