import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { SimulatedClock } from '../../../electron/clock.ts';
import { Recorder } from '../../../electron/control/recorder.ts';
import { openJournal } from '../../../electron/journal/journal.ts';
import { describeEvent } from '../../../electron/protocol/describe.ts';
import { DEFAULT_SETTINGS } from '../../../electron/protocol/settings.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import { loadCase } from '../../support/cases.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import { snapshotOf } from '../../support/snapshots.ts';
import { read } from '../journal/journals.ts';

it('a long failure of the journal drops readings first, says so, and leaves a journal that verifies and replays', () => {
  const grid = loadCase('b4-modified');
  const path = join(scratchFolder(), 'journal.sqlite');
  const journal = openJournal(path);
  onTestFinished(() => journal.close());
  const clock = new SimulatedClock();
  const plant = { kind: 'rig', name: 'Rig' } as const;
  const header = { softwareVersion: '1', grid, plant, link: {}, settings: DEFAULT_SETTINGS, mode: 'dispatch' } as const;
  const recorder = new Recorder(journal.beginSession(), clock, header, 10);
  const snapshot = snapshotOf(grid, caseSetPoints(grid));

  chmodSync(path, 0o444);
  for (let cycle = 1; cycle <= 100; cycle++) {
    clock.advance(5000);
    recorder.note({ type: 'snapshot', cycle, snapshot, lossMw: 7 });
  }
  for (let turn = 1; turn <= 13; turn++) recorder.note({ type: 'signed-in', operator: `Operator ${turn}` });
  expect(recorder.state).toMatchObject({ cycle: 100, operator: 'Operator 13' });

  chmodSync(path, 0o644);
  recorder.commit({ type: 'mode-changed', mode: 'monitor', operator: 'Operator 13' });
  const reader = read(path);
  const events = [...reader.entries(1)].map(({ event }) => event);
  expect(events.map(({ type }) => type)).toEqual([
    'session-started',
    ...Array(10).fill('snapshot'),
    ...Array(10).fill('signed-in'),
    'entries-dropped',
    'mode-changed',
  ]);
  expect(describeEvent(events.at(-2)!)!.text).toMatch(/from 55 s into the session: 90 snapshot, 3 signed-in$/);
  expect(reader.stateAt(1, events.length)).toEqual(recorder.state);
  expect(reader.verify().findings).toEqual([]);
});
