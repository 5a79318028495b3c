import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createHistory, type HistoryOptions } from '../../../electron/app/history.ts';
import { secondLook } from '../../../electron/app/second-look.ts';
import { readProfileFile } from '../../../electron/files/read-profile.ts';
import { Refusal } from '../../../electron/protocol/refusal.ts';
import { loadCase, projectPath } from '../../support/cases.ts';
import { startConsole } from '../../support/running-console.ts';
import { FIXTURE, fixtureCopy, read, realEntries, scratchPath } from '../journal/journals.ts';

function historyOf(options: HistoryOptions) {
  const history = createHistory(options);
  onTestFinished(history.close);
  return history;
}

test('the replayed state equals the live state at every cycle, and after every other entry', async () => {
  const profile = readProfileFile(projectPath('resources/profiles/b4-modified.csv'), loadCase('b4-modified'));
  const console = await startConsole({ profile, noise: 0.01, seed: 3 });
  const live = [console.state()];
  console.subscribe(() => live.push(console.state()));

  await console.until(() => console.state().proposals.length > 0, 200, 5);
  await console.approve();
  await console.sequenceEnd();
  await console.command({ type: 'lock-line', lineId: 'A1-B4', note: 'Work on the tower' });
  await console.inject({ kind: 'link-loss', active: true });
  await console.advance(30);
  await console.inject({ kind: 'link-loss', active: false });
  await console.command({ type: 'change-settings', changes: { margin: 'paper' } });
  await console.until(() => console.state().at.seq > 520, 900, 5);

  const { handlers, sourceOf } = historyOf({ journalPath: console.journalPath });
  const source = sourceOf(console.journalPath, console.id);
  for (const state of live) {
    const moment = await handlers.seek({ source, destination: { to: 'entry', seq: state.at.seq } });
    expect(moment!.state).toEqual(state);
  }
  expect((await handlers.sessions({})).sessions).toMatchObject([{ source, status: 'running', approved: 1 }]);
  expect(await handlers['verify-journal']({})).toMatchObject({ ok: true });
  // Reading it added nothing to it, and so sent nothing.
  expect(read(console.journalPath).session(1).last.seq).toBe(live.at(-1)!.at.seq);
});

test('another journal is opened by its path, and a bad one is refused with the cause', async () => {
  const { handlers } = historyOf({ journalPath: scratchPath() });
  const { own, sessions } = await handlers.sessions({ journalPath: FIXTURE });
  expect([own, sessions.map(({ id }) => id)]).toEqual([false, [2, 1]]);
  expect((await handlers.outline({ source: sessions[1].source })).summary).toEqual(read().sessions()[0]);
  await expect(handlers.sessions({ journalPath: projectPath('package.json') })).rejects.toThrow(
    'not an MTDC Console journal',
  );
  expect(() => handlers.events({ source: '7:1', limit: 1 })).toThrow(Refusal);
});

test('without a dialog, files go into a folder beside the journal and replace nothing', async () => {
  const journalPath = fixtureCopy();
  const { handlers, sourceOf } = historyOf({ journalPath });
  const request = { source: sourceOf(journalPath, 1), format: 'csv' } as const;
  const paths = await Promise.all([handlers['export-session'](request), handlers['export-session'](request)]);
  expect(paths.map((path) => basename(path!))).toEqual(['journal-session-1.csv', 'journal-session-1-2.csv']);
  expect(readFileSync(paths[1]!, 'utf8')).toMatch(/^\ufeffsession,seq,utc/);
});

test('with a dialog, a file goes where the operator says, or nowhere', async () => {
  const answers = [undefined, scratchPath('chosen.sqlite')];
  const { handlers } = historyOf({ journalPath: FIXTURE, chooseSavePath: async () => answers.shift() });
  expect(await handlers['copy-journal']({})).toBeNull();
  expect(read((await handlers['copy-journal']({}))!).verify()).toEqual(read().verify());
});

describe('a second look, at the end of the cycle that raised the first proposal', () => {
  const state = () => read().stateAt(1, realEntries().find(({ event }) => event.type === 'proposal-raised')!.seq);
  const asRun = { method: 'static', margin: 'verified', lines: [] } as const;

  test('with the method of the day it finds what was dispatched', async () => {
    const { dispatched, again } = await secondLook(state(), { ...asRun, lines: [] });
    expect(dispatched!.lossMw).toBeCloseTo(state().dispatch!.lossMw, 4);
    expect(again!.lossMw).toBeCloseTo(dispatched!.lossMw, 2);
    expect([dispatched!.heldBand, again!.heldBand]).toEqual([1, 1]);
  });

  test('with switching it finds the saving that was proposed', async () => {
    const { handlers, sourceOf } = historyOf({ journalPath: FIXTURE });
    const question = { ...asRun, method: 'topology' as const, lines: [] };
    const { dispatched, again } = await handlers['second-look']({
      source: sourceOf(FIXTURE, 1),
      seq: state().at.seq,
      question,
    });
    expect(again!.openLineIds).toContain('C2-D1');
    expect(dispatched!.lossMw - again!.lossMw).toBeCloseTo(state().proposals[0].options[0].savingMw, 2);
  });

  test('held lines stay as they are held, even where that cuts off a load', async () => {
    const lines = ['D1-E1', 'E1-B1'].map((lineId) => ({ lineId, closed: false }));
    const { again } = await secondLook(state(), { ...asRun, lines });
    expect(again!.openLineIds).toEqual(['D1-E1', 'E1-B1']);
    expect(again!.cutOffMw).toBeCloseTo(state().reading!.snapshot.loadMw[1]!, 6);
  });

  test('local droop optimises nothing', async () => {
    const { status, again, dispatched } = await secondLook(state(), { ...asRun, method: 'local-droop', lines: [] });
    expect(status).toBe('flow');
    expect(again!.lossMw).not.toBeCloseTo(dispatched!.lossMw, 1);
  });

  test('it is refused before the first reading, and for a line that the case lacks', async () => {
    await expect(secondLook(read().stateAt(1, 1), { ...asRun, lines: [] })).rejects.toThrow('no good reading');
    await expect(secondLook(state(), { ...asRun, lines: [{ lineId: 'X', closed: true }] })).rejects.toThrow(
      'no line "X"',
    );
  });
});

describe('a second look', () => {
  test("with the paper's margin finds the emergency dispatch of an overloaded grid", async () => {
    const console = await startConsole({ grid: loadCase('overload'), settings: { method: 'static' } });
    await console.advance(0);
    const { status, again } = await secondLook(console.state(), { method: 'static', margin: 'paper', lines: [] });
    expect([status, again?.violations[0].quantity]).toEqual(['emergency', 'line-flow']);
  });

  test('keeps a converter off that the set-points in force have off', async () => {
    const console = await startConsole({ settings: { method: 'static' } });
    await console.advance(0);
    const { inEffect, grid } = console.state();
    const off = grid.converters.findIndex(({ id }) => id === 'Cb-C2');
    const setPoints = inEffect!.setPoints.with(off, { ...inEffect!.setPoints[off], control: 'off' });
    const state = { ...console.state(), inEffect: { ...inEffect!, setPoints } };
    const { dispatched } = await secondLook(state, { method: 'static', margin: 'none', lines: [] });
    expect([inEffect!.setPoints[off].pDcMw > 1, dispatched!.converterMw[off]]).toEqual([true, 0]);
  });
});

test('a table of the screen is saved beside the journal, whatever its title, with text kept as text', async () => {
  const journalPath = scratchPath();
  const rows = [
    ['Line', 'Flow MW'],
    ['=A1, Süd', -12.5],
    ['B', null],
  ];
  const path = await historyOf({ journalPath }).handlers['save-table']({ title: '../DC lines', rows });
  expect(path).toBe(join(dirname(journalPath), 'exports', 'dc-lines.csv'));
  expect(readFileSync(path!, 'utf8')).toBe(`\ufeffLine,Flow MW\r\n"'=A1, Süd",-12.5\r\nB,\r\n`);
});
