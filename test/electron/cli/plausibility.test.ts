import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCaseWithNotes } from '../../../electron/files/read-case.ts';
import { openJournalReader } from '../../../electron/journal/reader.ts';
import { casePath, projectPath } from '../../support/cases.ts';
import { mtdc, scratchFolder } from '../../support/mtdc.ts';

const WARNING = 'Implausible: a DC voltage limit below 0.8 pu or above 1.2 pu';

test('every command warns of a wide voltage band, and a run logs it before its first command', async () => {
  const [grid, profile, journal] = ['wide.json', 'p.csv', 'j.sqlite'].map((name) => join(scratchFolder(), name));
  writeFileSync(grid, readFileSync(casePath('b4-modified'), 'utf8').replace(/"vMaxPu": [\d.]+/, '"vMaxPu": 2'));
  writeFileSync(profile, 'time_s\n0\n5\n');
  const results = await Promise.all([
    mtdc('import', grid),
    mtdc('flow', grid),
    mtdc('solve', grid, '--static'),
    mtdc('run', grid, '--profile', profile, '--journal', journal, '--method', 'static'),
  ]);
  for (const { status, stderr } of results) expect([status, stderr.split(WARNING).length - 1]).toEqual([0, 1]);

  const reader = openJournalReader(journal);
  const events = [...reader.session(1).entries()].map(({ event }) => event);
  reader.close();
  expect(events.filter(({ type }) => type === 'alarm' || type === 'command').slice(0, 2)).toMatchObject([
    { type: 'alarm', change: 'raised', alarm: { kind: 'case', message: expect.stringContaining(WARNING) } },
    { type: 'command' },
  ]);
});

test('an imported file is checked like a case file', () => {
  const { warnings } = readCaseWithNotes(projectPath('test/fixtures/faults/long-line.m'));
  expect(warnings[0]).toContain(WARNING);
});
