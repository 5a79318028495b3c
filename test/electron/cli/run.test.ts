import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { casePath, projectPath } from '../../support/cases.ts';
import { mtdc, scratchFolder } from '../../support/mtdc.ts';

const PROFILE = projectPath('resources/profiles/b4-modified.csv');

function run(...flags: string[]) {
  return mtdc(
    'run',
    casePath('b4-modified'),
    '--profile',
    PROFILE,
    '--journal',
    join(scratchFolder(), 'j.sqlite'),
    ...flags,
  );
}

describe('mtdc run', () => {
  it('is as secure as its case asks, unless told otherwise', async () => {
    const profile = join(scratchFolder(), 'short.csv');
    writeFileSync(profile, 'time_s,Wind-Hub1\n0,1100\n10,1100\n');
    const loadingWith = async (...flags: string[]) => {
      const files = ['--profile', profile, '--journal', join(scratchFolder(), 'j.sqlite')];
      const { stdout } = await mtdc('run', casePath('offshore'), ...files, '--method', 'static', '--json', ...flags);
      return JSON.parse(stdout).maxLineLoading;
    };
    expect(await loadingWith()).toBeLessThan(0.9);
    expect(await loadingWith('--security', 'none')).toBeCloseTo(1, 2);
  });

  it('switches only when told to approve, and then loses less', async () => {
    const [left, approved] = await Promise.all([run('--json'), run('--json', '--approve', 'all', '--speed', 'max')]);
    expect([left.status, approved.status]).toEqual([0, 0]);
    const [without, withSwitching] = [JSON.parse(left.stdout), JSON.parse(approved.stdout)];
    expect(without).toMatchObject({ cycles: 85, switchings: 0 });
    expect(withSwitching).toMatchObject({ cycles: 85, switchings: 3 });
    expect(withSwitching.lossMwh).toBeLessThan(without.lossMwh);
    expect(withSwitching.maxLineLoading).toBeGreaterThan(1);
  });

  it('prints a table, and sends nothing in Monitor', async () => {
    const { status, stdout } = await run('--monitor', '--method', 'static');
    expect(status).toBe(0);
    expect(stdout).toMatch(/Dispatches confirmed +0\n/);
  });

  it.each([
    ['--approve', 'all'],
    ['--speed', '10'],
  ])('refuses %s %s on a rig', async (...flags) => {
    const { status, stderr } = await run('--link', 'rig.json', ...flags);
    expect(status).toBe(2);
    expect(stderr).toMatch(/works only with the emulator/);
  });
});
