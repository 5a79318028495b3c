import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openJournalReader } from '../../../electron/journal/reader.ts';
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

  it('holds each price and each wind for its span, to the end of the last, and replay has them', async () => {
    const [profile, journal] = ['spans.csv', 'j.sqlite'].map((name) => join(scratchFolder(), name));
    writeFileSync(profile, 'time_s,Grid-North:price,Wind-Hub1\n0 - 15,10,1100\n15 - 30,80,1000\n');
    const flags = ['--profile', profile, '--journal', journal, '--method', 'static', '--security', 'none', '--json'];
    expect(JSON.parse((await mtdc('run', casePath('offshore'), ...flags)).stdout).cycles).toBe(7);
    const reader = openJournalReader(journal);
    const session = reader.session(1);
    const seen = [1, 6, 11, 16, 26].map((timeS) => {
      const { prices, reading } = session.stateAt(session.seqAt(1000 * timeS));
      return `${prices?.[0].costPerMwh} ${reading?.snapshot.availableMw[0]}`;
    });
    reader.close();
    expect(seen).toEqual(['10 1100', '10 1100', '10 1100', '80 1000', '80 1000']);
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
