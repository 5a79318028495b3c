import { copyFileSync, chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SimulatedClock } from '../../../../electron/clock.ts';
import { startEmulator } from '../../../../electron/emulator/emulator.ts';
import { openJournalReader } from '../../../../electron/journal/reader.ts';
import { operatingCase } from '../../../../electron/protocol/operating-case.ts';
import { withOperations } from '../../../../solver/case/topology.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { confirmation } from '../../../support/confirmation.ts';
import { scratchFolder } from '../../../support/mtdc.ts';
import { expectDispatchForThePlant, startConsole } from '../../../support/running-console.ts';

/** A console in the middle of opening C2-D1, on a plant that outlives it. */
async function inMidSequence() {
  const clock = new SimulatedClock();
  const rig = await startEmulator({ grid: loadCase('b4-modified'), clock });
  onTestFinished(() => rig.close());
  const first = await startConsole({ clock, link: rig.link });
  await first.command({ type: 'set-mode', mode: 'dispatch' });
  await first.proposed();
  await first.approve();
  await first.advance(0.1);
  return { clock, rig, first };
}

describe('a restart in mid-sequence', () => {
  it.each(['a crash', 'quitting'])('after %s resumes nothing and says what was left', async (how) => {
    const { clock, rig, first } = await inMidSequence();
    let { journalPath } = first;
    if (how === 'a crash') {
      // What a killed process leaves behind: the file and its write-ahead log as they are at this instant.
      journalPath = join(scratchFolder(), 'crashed.sqlite');
      for (const suffix of ['', '-wal']) copyFileSync(first.journalPath + suffix, journalPath + suffix);
    }
    await first.close('Quit');

    const second = await startConsole({ clock, link: rig.link, journalPath });
    await second.command({ type: 'set-mode', mode: 'dispatch' });
    await second.advance(30);
    expect(second.state().alarms).toMatchObject([
      {
        kind: 'sequence',
        priority: 'high',
        message: expect.stringMatching(/Done: nothing. Not confirmed: open C2-D1/),
      },
    ]);
    expect(second.state().sequence).toBeUndefined();
    expect(rig.meter().switchings).toBe(0);
    expect(rig.truth().lossMw).toBeCloseTo(second.state().inEffect!.lossMw, 3);
  });

  it('leaves no transition dispatch in the plant when the console is closed in good order', async () => {
    const { rig, first } = await inMidSequence();
    const ordinary = first.events('dispatch')[0].dispatch;
    expect(rig.truth().lossMw).not.toBeCloseTo(ordinary.lossMw, 2);
    await first.close('Quit');
    expect(rig.truth().lossMw).toBeCloseTo(ordinary.lossMw, 3);
  });
});

it('locks and overrides outlive a restart', async () => {
  const first = await startConsole();
  await first.advance(0);
  await first.command({ type: 'lock-line', lineId: 'C2-D1', note: 'Protection work' });
  await first.command({ type: 'set-override', override: { kind: 'line-derate', elementId: 'A1-B4', limitMw: 250 } });
  await first.close('Quit');
  const second = await startConsole({ journalPath: first.journalPath });
  expect(second.state().locks).toEqual(first.state().locks);
  expect(second.state().overrides).toEqual(first.state().overrides);
});

it('a line that was locked open and is found closed after a restart is alarmed, with its note', async () => {
  const b4 = loadCase('b4-modified');
  const first = await startConsole({ grid: withOperations(b4, [{ lineId: 'C2-D1', action: 'open' }]) });
  await first.advance(0);
  await first.command({ type: 'lock-line', lineId: 'C2-D1', note: 'Crew on the line' });
  await first.close('Quit');
  const second = await startConsole({ journalPath: first.journalPath });
  await second.advance(0);
  expect(second.state().alarms).toMatchObject([
    { message: 'C2-D1 was found closed, though locked open. Operator A had locked it: Crew on the line' },
  ]);
});

it('a journal that cannot be written stops every command, says why, and loses nothing once it can', async () => {
  const console = await startConsole();
  const choice = await console.proposed();
  await console.command({ type: 'select', ...choice });
  const reached: unknown[] = [];
  console.emulator.onCommand((command) => reached.push(command));

  chmodSync(console.journalPath, 0o444);
  await expect(console.command(confirmation(console.state(), choice))).rejects.toThrow(/journal cannot be written/);
  await console.advance(15);
  expect(reached).toEqual([]);
  expect(console.state().alarms).toMatchObject([{ id: 'journal', message: expect.stringMatching(/read-only/) }]);

  chmodSync(console.journalPath, 0o644);
  await console.advance(5);
  expectDispatchForThePlant(console);
  expect(console.activeAlarms()).toEqual([]);
  const reader = openJournalReader(console.journalPath);
  expect([...reader.entries(console.id)].slice(1)).toEqual(console.entries);
  reader.close();
});

describe('an override never widens what the case allows', () => {
  const b4 = withLoads(loadCase('b4-modified'), 300, 400);
  const lowered = {
    ...b4,
    lines: b4.lines.map((line) => (line.id === 'D1-E1' ? { ...line, limitMw: 260 } : line)),
    generators: b4.generators.map((each) => (each.id === 'G-C2' ? { ...each, pMinMw: 150 } : each)),
  };
  const overrides = [
    { kind: 'line-derate', elementId: 'D1-E1', limitMw: 295 },
    { kind: 'generator-pin', elementId: 'G-C2', pMw: 130 },
  ] as const;

  it('when it is carried over to a case that was edited', async () => {
    const first = await startConsole({ grid: b4 });
    for (const override of overrides) await first.command({ type: 'set-override', override });
    await first.close('Quit');
    const second = await startConsole({
      grid: lowered,
      journalPath: first.journalPath,
      settings: { method: 'static' },
    });
    await second.advance(0);
    expect(second.state().overrides).toMatchObject([
      { limitMw: 260, note: expect.stringMatching(/295 MW/) },
      { pMw: 150 },
    ]);
    expect(second.emulator.truth().lines[2].fromMw).toBeLessThanOrEqual(260.001);
  });

  it('when it is found in a stored state, or asked for', async () => {
    const console = await startConsole({ grid: lowered, settings: { method: 'static' } });
    await console.advance(0);
    const stored = { ...console.state(), overrides: overrides.map((each) => ({ ...each, operator: 'A' })) };
    const { lines, generators } = operatingCase(stored, stored.reading!.snapshot);
    expect(lines[2]).toEqual(lowered.lines[2]);
    expect(generators.find(({ id }) => id === 'G-C2')).toMatchObject({ pMinMw: 150, pMaxMw: 150 });
    await expect(console.command({ type: 'set-override', override: overrides[0] })).rejects.toThrow(/cannot be raised/);
  });
});
