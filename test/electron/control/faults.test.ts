import { describe, expect, it } from 'vitest';
import type { Fault } from '../../../electron/protocol/faults.ts';
import { isSwitching } from '../../../electron/protocol/state.ts';
import { loadCase, withLoads } from '../../support/cases.ts';
import { confirmation } from '../../support/confirmation.ts';
import { expectDispatchForThePlant, type RunningConsole, startConsole } from '../../support/running-console.ts';

const MOMENTS = ['before', 'during', 'after'] as const;
type Moment = (typeof MOMENTS)[number];

/** Opens C2-D1 with the faults injected before the confirmation, between transition and breaker, or after the end. */
async function switchWith(faults: Fault[], moment: Moment): Promise<RunningConsole> {
  const console = await startConsole();
  const injectAt = async (now: Moment) => {
    if (now === moment) for (const fault of faults) await console.inject(fault);
  };
  const choice = await console.proposed();
  await console.command({ type: 'select', ...choice });
  await injectAt('before');
  await console.command(confirmation(console.state(), choice)).catch(() => undefined);
  await console.advance(0.1);
  await injectAt('during');
  await console.sequenceEnd();
  await injectAt('after');
  await console.advance(20);
  return console;
}

interface Expected {
  alarm: string;
  /** By moment: how the sequence ends, or `refused` if it never starts. */
  outcomes: [string, string, string];
  /** Dispatch stops until the fault is over. */
  holds?: boolean;
}

const step: Fault = { kind: 'load-step', loadId: 'D-B1', stepMw: -60 };
const cases: [string, Fault[], Expected][] = [
  [
    'a line trip',
    [{ kind: 'line-trip', lineId: 'A1-B4' }],
    { alarm: 'trip:A1-B4', outcomes: ['refused', 'failed', 'completed'] },
  ],
  [
    'a trip that splits the grid',
    ['B4-B2a', 'B4-B2b'].map((lineId) => ({ kind: 'line-trip', lineId })),
    { alarm: 'trip:B4-B2b', outcomes: ['refused', 'failed', 'completed'] },
  ],
  [
    'a converter outage',
    [{ kind: 'converter-outage', converterId: 'Cb-E1', active: true }],
    { alarm: 'converter:Cb-E1', outcomes: ['refused', 'failed', 'completed'] },
  ],
  [
    'a frozen measurement',
    [{ kind: 'frozen-measurement', list: 'loadMw', elementId: 'D-B1', active: true }, step],
    { alarm: 'model:load:D-B1', outcomes: ['completed', 'completed', 'completed'] },
  ],
  [
    'link loss',
    [{ kind: 'link-loss', active: true }],
    { alarm: 'stale-data', outcomes: ['refused', 'failed', 'completed'], holds: true },
  ],
  [
    'a load step beyond any dispatch',
    [{ kind: 'load-step', loadId: 'D-E1', stepMw: 200 }],
    { alarm: 'emergency', outcomes: ['refused', 'failed', 'completed'] },
  ],
];

describe.each(cases)('%s', (_, faults, { alarm, outcomes, holds }) => {
  it.each(MOMENTS)('%s a sequence ends in a known state, with its alarm and a dispatch', async (moment) => {
    const console = await switchWith(faults, moment);
    const outcome = console.state().sequence?.outcome ?? 'refused';
    expect(outcome).toBe(outcomes[MOMENTS.indexOf(moment)]);
    expect(console.isClosed('C2-D1')).toBe(outcome !== 'completed');
    expect(console.activeAlarms()).toContain(alarm);

    if (holds) {
      const commands = console.events('command').length;
      await console.advance(10);
      expect(console.events('command')).toHaveLength(commands);
      for (const fault of faults) if ('active' in fault) await console.inject({ ...fault, active: false });
      await console.advance(20);
      expect(console.activeAlarms()).toEqual([]);
    }
    expectDispatchForThePlant(console);
  });
});

describe('a breaker', () => {
  const breakerCommands = (console: RunningConsole) =>
    console.events('command').filter(({ order }) => order.kind === 'breaker');
  const stuck: Fault = { kind: 'stuck-breaker', lineId: 'C2-D1', active: true };
  const slow = (operatingTimeS: number): Fault => ({
    kind: 'slow-breaker',
    lineId: 'C2-D1',
    operatingTimeS,
    active: true,
  });

  it.each(['before', 'during'] as const)('stuck %s a sequence stops it and is not commanded again', async (moment) => {
    const console = await switchWith([stuck], moment);
    expect(console.state().sequence).toMatchObject({
      outcome: 'failed',
      reason: expect.stringMatching(/did not open/),
    });
    expect(console.activeAlarms()).toContain('breaker-failure:C2-D1');
    expectDispatchForThePlant(console);

    await console.inject({ ...stuck, active: false });
    await console.advance(60);
    expect(breakerCommands(console)).toHaveLength(1);
    expect(console.isClosed('C2-D1')).toBe(true);
  });

  it.each([stuck, slow(12)])('with a $kind fault after a sequence disturbs nothing', async (fault) => {
    const console = await switchWith([fault], 'after');
    expect(console.activeAlarms()).toEqual([]);
    expectDispatchForThePlant(console);
  });

  it('that is slow but in time completes the sequence', async () => {
    const console = await switchWith([slow(2)], 'before');
    expect(console.state().sequence!.outcome).toBe('completed');
    expect(console.events('alarm')).toEqual([]);
  });

  it.each(['before', 'during'] as const)('too slow %s a sequence is followed once it has arrived', async (moment) => {
    const console = await switchWith([slow(12)], moment);
    expect(console.state().sequence!.outcome).toBe('failed');
    expect(console.events('dispatch-held')).toMatchObject([{ reason: 'The position of C2-D1 is not known.' }]);
    expect(console.state().locks).toMatchObject([{ lineId: 'C2-D1', closed: false, cause: 'breaker-failure' }]);
    expect(breakerCommands(console)).toHaveLength(1);
    expect(console.emulator.meter().maxLineLoading).toBeLessThanOrEqual(1.2);
    expectDispatchForThePlant(console);
  });
});

describe('a sequence', () => {
  it('rides through a small load step', async () => {
    const console = await switchWith([{ ...step, stepMw: -20 }], 'during');
    expect(console.state().sequence!.outcome).toBe('completed');
    expectDispatchForThePlant(console);
  });

  it.each([
    { type: 'stop-sequence' },
    { type: 'lock-line', lineId: 'C2-D1', note: 'Not now' },
    { type: 'set-mode', mode: 'monitor' },
  ] as const)('stops short of its breaker on $type', async (command) => {
    const console = await startConsole();
    await console.proposed();
    await console.approve();
    await console.advance(0.1);
    expect(isSwitching(console.state())).toBe(true);
    await console.command(command);
    await console.sequenceEnd();
    expect(console.state().sequence!.outcome).toBe('stopped');
    expect(console.isClosed('C2-D1')).toBe(true);
    expect(console.state().inEffect!.purpose).toBe('final');
    expect(console.activeAlarms()).toEqual([]);
  });

  it('is left in its transition, with an alarm, by an operator who asks for Monitor twice', async () => {
    const console = await startConsole();
    await console.proposed();
    await console.approve();
    await console.advance(0.1);
    const commands = console.events('command').length;
    await Promise.all([0, 1].map(() => console.command({ type: 'set-mode', mode: 'monitor' })));
    await console.sequenceEnd();
    expect(console.events('command')).toHaveLength(commands);
    expect(console.events('mode-changed')).toHaveLength(1);
    expect(console.activeAlarms()).toEqual(['transition-left']);
  });
});

describe('a trip that cuts a load off', () => {
  it('does not stop the dispatch of the other grids in the case', async () => {
    const grid = loadCase('cigre-b4');
    const console = await startConsole({ grid, settings: { method: 'static' } });
    await console.advance(0);
    await console.inject({ kind: 'line-trip', lineId: grid.lines.find(({ id }) => /A1.*C2/.test(id))!.id });
    await console.advance(10);
    expect(console.activeAlarms()).toContain('de-energised');
    expectDispatchForThePlant(console);
  });

  it('leaves the rest dispatched, and the operator can restore supply after releasing the line', async () => {
    const console = await startConsole({ grid: withLoads(loadCase('b4-modified'), 425, 200) });
    await console.advance(5);
    for (const lineId of ['D1-E1', 'E1-B1']) await console.inject({ kind: 'line-trip', lineId });
    await console.advance(10);
    expect(console.emulator.meter().unservedMwh).toBeCloseTo((200 * 10) / 3600, 6);
    expect(console.activeAlarms()).toEqual(expect.arrayContaining(['de-energised', 'trip:D1-E1', 'trip:E1-B1']));
    expectDispatchForThePlant(console);

    const close = { type: 'request-switch', operations: [{ lineId: 'D1-E1', action: 'close' as const }] } as const;
    await expect(console.command(close)).rejects.toThrow('D1-E1 is locked: D1-E1 tripped.');
    await console.command({ type: 'release-line', lineId: 'D1-E1' });
    await console.command(close);
    await console.approve('operator');
    await console.sequenceEnd();
    await console.advance(15);
    expect(console.emulator.truth().cutOffMw).toBe(0);
    expect(console.activeAlarms()).toEqual(['trip:E1-B1']);
  });
});
