import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { secondLook } from '../../../../electron/app/second-look.ts';
import { SimulatedClock } from '../../../../electron/clock.ts';
import { startEmulator } from '../../../../electron/emulator/emulator.ts';
import { openJournalReader } from '../../../../electron/journal/reader.ts';
import { benefitOf } from '../../../../electron/protocol/benefit.ts';
import type { Profile } from '../../../../solver/case/profile.ts';
import { loadCase } from '../../../support/cases.ts';
import { startConsole } from '../../../support/running-console.ts';

const grid = loadCase('offshore');
const settings = { margin: 'none', security: 'none', maxOperations: 1, raiseAfterCycles: 1 } as const;

test('a switch that ends curtailment is proposed for its money, though it raises the loss, and carried out', async () => {
  const console = await startConsole({ grid, settings });
  await console.proposed();
  const [option] = console.state().proposals[0].options;
  expect(option.id).toBe('open South-West');
  expect(option.savingMw).toBeLessThan(0);
  expect(option.savingPerH).toBeCloseTo(452_815.3 - 420_253.7, -1);
  expect(benefitOf(option).lessCurtailedMw).toBeCloseTo(533, 0);

  await console.advance(10);
  expect(console.events('proposal-withdrawn')).toEqual([]);
  expect(console.state().reading?.economics?.costPerH).toBeCloseTo(-420_253.7, -1);
  const waitedH = console.clock.elapsedMs() / 3_600_000;
  expect(console.state().account?.costPassedUp).toBeCloseTo(waitedH * option.savingPerH!, 0);
  await console.approve();
  await console.sequenceEnd();
  await console.advance(10);
  const { reading, account } = console.state();
  expect(reading?.economics?.costPerH).toBeCloseTo(-452_815.3, -1);
  expect(reading?.economics?.curtailedMw).toBeCloseTo(0, 1);
  expect(account?.costSaved).toBeGreaterThan(0);

  await console.close('Done.');
  const db = new Sqlite(console.journalPath, { readonly: true });
  expect(db.prepare('SELECT round(less_curtailed_mw) FROM decision_costs').pluck().all()).toEqual([533]);
  expect(db.prepare("SELECT summary FROM events WHERE type = 'decision'").pluck().get()).toMatch(
    /saving 32,56\d €\/h, with 53\d\.\d MW less curtailed and [\d.]+ MW more loss/,
  );
  db.close();
});

test('once rejected, it comes back early when its benefit doubles, whatever its loss', async () => {
  const profile: Profile = {
    timeS: Float64Array.of(0, 9, 10),
    columns: new Map([['Wind-Hub4', Float64Array.of(1450, 1450, 1850)]]),
  };
  const console = await startConsole({ grid, settings, profile });
  await console.command({ type: 'reject', proposalId: (await console.proposed()).proposalId });
  await console.advance(1);
  expect(console.state().proposals).toEqual([]);
  expect((await console.proposed()).optionId).toBe('open South-West');
});

test('a rig follows the profile’s schedule, which is logged only when it changes, and replay has it', async () => {
  const clock = new SimulatedClock();
  const rig = await startEmulator({ grid, clock });
  const profile: Profile = {
    timeS: Float64Array.of(0, 9, 10),
    columns: new Map(),
    schedules: new Map([['Grid-North', Float64Array.of(-1300, -1300, -900)]]),
    prices: new Map([['Grid-North', Float64Array.of(74, 74, 20)]]),
  };
  const console = await startConsole({
    grid,
    clock,
    link: rig.link,
    profile,
    settings: { ...settings, method: 'static' },
  });
  await console.command({ type: 'set-mode', mode: 'dispatch' });
  await console.advance(20);
  expect(console.events('prices').map(({ prices }) => prices)).toEqual([
    [{ id: 'Grid-North', costPerMwh: 74, scheduleMw: -1300 }],
    [{ id: 'Grid-North', costPerMwh: 20, scheduleMw: -900 }],
  ]);
  expect(rig.truth().generators.find(({ id }) => id === 'Grid-North')?.pMw).toBeCloseTo(-900, 0);
  await console.close('Done.');
  await rig.close();

  const reader = openJournalReader(console.journalPath);
  const replayed = reader.session(console.id).stateAt(Infinity);
  reader.close();
  const { again, dispatched } = await secondLook(replayed, { method: 'static', margin: 'none', lines: [] });
  expect(again?.costPerH).toBeCloseTo(dispatched!.costPerH!, -1);
});
