import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runClosedLoop } from '../../../electron/app/closed-loop.ts';
import type { Measurement } from '../../../electron/control/estimation/measurement.ts';
import { unsafeAfter } from '../../../electron/control/switching/operation-check.ts';
import { readProfileFile } from '../../../electron/files/read-profile.ts';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import type { OperatorCommand } from '../../../electron/protocol/commands.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase, Line } from '../../../solver/case/case.ts';
import { type Operation, withOperations } from '../../../solver/case/topology.ts';
import { loadCase, projectPath, withLoads } from '../../support/cases.ts';
import { confirmation } from '../../support/confirmation.ts';
import { onFreePorts } from '../../support/links.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import { type RunningConsole, startConsole } from '../../support/running-console.ts';
import { snapshotOf } from '../../support/snapshots.ts';
import { duringNext } from './solver-hooks.ts';

const b4 = loadCase('b4-modified');
const light = withLoads(b4, 300, 300);
const open = (lineId: string): Operation => ({ lineId, action: 'open' });
const request = (...operations: Operation[]): OperatorCommand => ({ type: 'request-switch', operations });
const withLine = (grid: GridCase, id: string, changes: Partial<Line>): GridCase => ({
  ...grid,
  lines: grid.lines.map((line) => (line.id === id ? { ...line, ...changes } : line)),
});
const loadStep = (console: RunningConsole, loadId: string, stepMw: number) =>
  console.inject({ kind: 'load-step', loadId, stepMw });
const transitions = (console: RunningConsole) =>
  console.events('dispatch').filter(({ dispatch }) => dispatch.purpose === 'transition');

async function requested(grid: GridCase, ...operations: Operation[]) {
  const console = await startConsole({ grid, settings: { method: 'static' } });
  await console.advance(0);
  await console.command(request(...operations));
  return console;
}

async function expectFailure(console: RunningConsole, reason: RegExp) {
  await console.sequenceEnd();
  expect(console.state().sequence).toMatchObject({ outcome: 'failed', reason: expect.stringMatching(reason) });
  expect(console.events('command').filter(({ order }) => order.kind === 'breaker')).toEqual([]);
}

describe('a breaker is not commanded if, since the transition dispatch,', () => {
  it.each([
    ['its current has passed what it may interrupt', 'open', { interruptLimitKa: 0.2 }, /may interrupt 0.2 kA/],
    [
      'the voltage across it has passed what it may close on',
      'close',
      { closed: false, closingLimitKv: 0.3 },
      /close on/,
    ],
  ] as const)('%s', async (_, action, duty, reason) => {
    const console = await requested(withLine(light, 'B4-B2a', duty), { lineId: 'B4-B2a', action });
    await console.approve('operator');
    await console.advance(0.1);
    await loadStep(console, 'D-B1', 260);
    await expectFailure(console, reason);
  });

  it('the load has made the far side unsafe', async () => {
    const console = await requested(b4, open('C2-D1'));
    await console.approve('operator');
    await console.advance(0.1);
    await loadStep(console, 'D-E1', 200);
    await expectFailure(console, /not safe to open C2-D1: the flow/);
  });

  it('another line has moved, however harmlessly', async () => {
    const console = await requested(light, open('C2-D1'));
    await console.approve('operator');
    await console.advance(0.1);
    await console.inject({ kind: 'line-trip', lineId: 'B4-B2a' });
    await expectFailure(console, /B4-B2a moved/);
  });

  it('a converter has tripped, however harmlessly', async () => {
    const console = await requested(light, open('C2-D1'));
    await console.approve('operator');
    await console.advance(0.1);
    await console.inject({ kind: 'converter-outage', converterId: 'Cb-B2', active: true });
    await expectFailure(console, /Cb-B2 tripped/);
  });
});

it('no transition dispatch is sent for an operation that has become unsafe', async () => {
  const console = await requested(b4, open('C2-D1'));
  await console.approve('operator');
  await loadStep(console, 'D-E1', 200);
  await expectFailure(console, /not safe to open C2-D1/);
  expect(transitions(console)).toEqual([]);
});

it('an operation that would split the grid is unsafe, though each part could stand alone', () => {
  const grid = withOperations(light, [open('B4-B2b')]);
  const setPoints = caseSetPoints(grid);
  const measurement = { snapshot: snapshotOf(grid, setPoints), grid, physical: grid } as Measurement;
  expect(unsafeAfter(measurement, open('B4-B2a'), setPoints, { rating: 'short-term', tolerated: [] })).toMatch(/island/);
});

describe('a selection is refused', () => {
  it('on data that is old', async () => {
    const console = await requested(light, open('C2-D1'));
    console.clock.advance(13_000);
    await expect(console.command({ type: 'select', ...console.choice('operator') })).rejects.toThrow(/no fresh data/);
  });

  it('on data that is bad', async () => {
    const console = await requested(light, open('C2-D1'));
    await console.inject({ kind: 'link-loss', active: true });
    await console.advance(5);
    await expect(console.command({ type: 'select', ...console.choice('operator') })).rejects.toThrow(/no fresh data/);
  });

  it('where there is no safe way', async () => {
    const console = await requested(light, open('B4-B2a'), open('B4-B2b'));
    await expect(console.command({ type: 'select', ...console.choice('operator') })).rejects.toThrow(
      /no safe switching sequence/,
    );
  });
});

describe('an approval is stale if on fresh data', () => {
  it('no dispatch keeps the limits afterwards', async () => {
    const console = await requested(withLoads(b4, 300, 500), open('C2-D1'));
    await loadStep(console, 'D-E1', 110);
    await expect(console.approve('operator')).rejects.toThrow(/stale: on fresh data no dispatch is feasible/);
  });

  it('there is no safe way any more', async () => {
    const console = await requested(withLine(light, 'E1-B1', { interruptLimitKa: 0.2 }), open('E1-B1'));
    await loadStep(console, 'D-E1', 250);
    await expect(console.approve('operator')).rejects.toThrow(/On fresh data there is no safe switching sequence/);
  });

  it('its selection is cancelled while it is checked', async () => {
    const console = await requested(light, open('C2-D1'));
    duringNext('assessSwitch', () => console.command({ type: 'cancel-selection' }));
    await expect(console.approve('operator')).rejects.toThrow(/not selected/);
  });
});

it('the desk refuses what the case, the method, the mode or the moment forbids', async () => {
  const console = await requested(withLine(light, 'A1-B4', { switchable: false }), open('C2-D1'));
  const refuses = (command: OperatorCommand, reason: RegExp) =>
    expect(console.command(command)).rejects.toThrow(reason);
  const another = request(open('B4-B2a'));
  const choice = console.choice('operator');
  await refuses(request(open('A1-B4')), /not switchable/);
  await refuses(request(open('B4-B2a'), open('B4-B2a')), /named twice/);
  await refuses({ type: 'change-settings', changes: { cycleS: 12 } }, /must stay fresh/);
  await refuses({ type: 'select', ...choice, optionId: 'open B4-B2a' }, /does not offer/);
  await console.command({ type: 'select', ...choice });
  await refuses(another, /Cancel the selection first/);

  await console.command(confirmation(console.state(), choice));
  await refuses(another, /sequence is under way/);
  await refuses({ type: 'change-settings', changes: { settleS: 1 } }, /cannot change during/);
  await refuses({ type: 'set-override', override: { kind: 'converter-out', elementId: 'Cb-B2' } }, /cannot change/);
  await console.sequenceEnd();

  await console.command({ type: 'change-settings', changes: { method: 'local-droop' } });
  await refuses(another, /local droop only/);
  await console.command({ type: 'set-mode', mode: 'monitor' });
  await refuses(another, /in Monitor/);
  await console.close('Quit');
  await refuses({ type: 'set-mode', mode: 'dispatch' }, /session has ended/);
});

describe('a confirmation is refused', () => {
  it('whose selection has timed out since the last cycle', async () => {
    const console = await requested(light, open('C2-D1'));
    await console.command({ type: 'select', ...console.choice('operator') });
    console.clock.advance(30_000);
    await expect(console.command(confirmation(console.state(), console.choice('operator')))).rejects.toThrow(
      /timed out/,
    );
  });

  it('of another option than the one selected', async () => {
    const console = await startConsole({ grid: withLoads(b4, 571, 520), settings: { raiseAfterCycles: 1 } });
    await console.advance(0);
    const [{ id: proposalId, options }] = console.state().proposals;
    await console.command({ type: 'select', proposalId, optionId: options[0].id });
    await expect(console.command({ type: 'confirm', proposalId, optionId: options[1].id })).rejects.toThrow(
      /not selected/,
    );
  });
});

it('a breaker command that cannot be sent ends the sequence, and blames no breaker', async () => {
  const console = await requested(light, open('C2-D1'));
  await console.approve('operator');
  console.subscribe(([{ event }]) => {
    if (event.type === 'command' && event.order.kind === 'breaker') {
      console.emulator.inject({ kind: 'link-loss', active: true });
    }
  });
  await console.sequenceEnd();
  expect(console.state()).toMatchObject({
    sequence: { reason: expect.stringMatching(/could not be sent/) },
    locks: [],
  });
});

it('only a person may approve a switch on a rig', async () => {
  const link = await onFreePorts(generateLink(b4, 'modbus', 0));
  const profile = readProfileFile(projectPath('resources/profiles/b4-modified.csv'), b4);
  const journalPath = join(scratchFolder(), 'journal.sqlite');
  const run = runClosedLoop({ grid: b4, link, profile, journalPath, approve: 'all' });
  await expect(run).rejects.toThrow(/Only a person/);
});
