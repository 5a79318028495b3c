import { describe, expect, it } from 'vitest';
import { differsNotably } from '../../../../electron/control/switching/proposal-options.ts';
import { exposuresOf } from '../../../../electron/protocol/security.ts';
import { withOperations } from '../../../../solver/case/topology.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { confirmation } from '../../../support/confirmation.ts';
import { expectDispatchForThePlant, type RunningConsole, startConsole } from '../../../support/running-console.ts';

const b4 = loadCase('b4-modified');

describe('an approval', () => {
  it('opens C2-D1 at 571 and 520 MW within 120% and the voltage limits, and the loss falls', async () => {
    const console = await startConsole({ grid: withLoads(b4, 571, 520) });
    await console.proposed();
    const lossBeforeMw = console.emulator.truth().lossMw;
    const from = console.entries.length;
    await console.approve();
    await console.sequenceEnd();

    const { maxLineLoading, minVPu, maxVPu, switchings } = console.emulator.meter();
    expect(maxLineLoading).toBeLessThanOrEqual(1.2);
    expect(minVPu).toBeGreaterThanOrEqual(0.94);
    expect(maxVPu).toBeLessThanOrEqual(1.06);
    expect({ switchings, closed: console.isClosed('C2-D1') }).toEqual({ switchings: 1, closed: false });
    expect(console.state().reading!.lossMw).toBeCloseTo(console.emulator.truth().lossMw, 3);
    expect(console.emulator.truth().lossMw).toBeLessThan(0.95 * lossBeforeMw);
    expectDispatchForThePlant(console);

    const story = console.entries.slice(from).flatMap(({ event }) => {
      if (event.type === 'dispatch') return [event.dispatch.purpose];
      if (event.type === 'command') return [`${event.order.kind} for ${event.proposalId}`];
      return event.type === 'decision' ? [`${event.decision.verdict} by ${event.decision.operator}`] : [];
    });
    expect(story).toEqual([
      'approved by Operator A',
      'transition',
      'set-points for P1',
      'breaker for P1',
      'final',
      'set-points for P1',
    ]);
    await console.advance(60);
    expect(console.state().energy.savedMwh).toBeCloseTo((lossBeforeMw - console.emulator.truth().lossMw) / 60, 2);
    expect(console.events('alarm')).toEqual([]);
  });

  it('honours ramp limits on the way', async () => {
    const converters = b4.converters.map((converter) => ({ ...converter, rampMwPerS: 40 }));
    const console = await startConsole({ grid: { ...b4, converters } });
    await console.advance(30);
    await console.approve();
    await console.sequenceEnd();
    const transitions = console.events('dispatch').filter(({ dispatch }) => dispatch.purpose === 'transition');
    expect(console.state().inEffect!.ramping).toBeUndefined();
    expect(transitions.length).toBeGreaterThan(2);
    expect(console.state().sequence!.outcome).toBe('completed');
    expect(console.emulator.meter().maxLineLoading).toBeLessThanOrEqual(1.2);
  });

  const spoilers: [string, RegExp, (console: RunningConsole) => Promise<unknown>][] = [
    ['its selection has timed out', /timed out/, (console) => console.advance(30)],
    ['its selection was cancelled', /not selected/, (console) => console.command({ type: 'cancel-selection' })],
    ['another operator has taken over', /not selected/, (console) => console.command({ type: 'sign-in', name: 'B' })],
    ['the link is lost', /link .* is lost/, (console) => console.inject({ kind: 'link-loss', active: true })],
    ['the console is in Monitor', /Monitor/, (console) => console.command({ type: 'set-mode', mode: 'monitor' })],
    [
      'the load has moved so that it no longer pays',
      /stale.*saves nothing/,
      (console) => console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: -300 }),
    ],
    [
      'a line has tripped since the last cycle',
      /withdrawn. The topology has changed/,
      (console) => console.inject({ kind: 'line-trip', lineId: 'A1-B4' }),
    ],
    [
      'the proposal was withdrawn',
      /withdrawn. C2-D1 is locked/,
      (console) => console.command({ type: 'lock-line', lineId: 'C2-D1', note: 'No' }),
    ],
  ];
  it.each(spoilers)('is refused, and the refusal logged, when %s', async (_, reason, spoil) => {
    const console = await startConsole();
    const choice = await console.proposed();
    await console.command({ type: 'select', ...choice });
    await spoil(console);
    await expect(console.command(confirmation(console.state(), choice))).rejects.toThrow(reason);
    await console.advance(5);
    expect(console.events('refusal')).toMatchObject([{ command: 'confirm', reason: expect.stringMatching(reason) }]);
    expect(console.events('decision')).toEqual([]);
    expect(console.emulator.meter().switchings).toBe(0);
  });

  it('counts once when it is repeated, at the same instant or later', async () => {
    const console = await startConsole();
    const choice = await console.proposed();
    const confirm = () => console.command(confirmation(console.state(), choice));
    await expect(confirm()).rejects.toThrow(/not selected/);
    await console.command({ type: 'select', ...choice });
    await expect(console.command({ type: 'select', ...choice })).rejects.toThrow(/One selection at a time/);
    const outcomes = await Promise.allSettled([confirm(), confirm()]);
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
    await console.sequenceEnd();
    await expect(confirm()).rejects.toThrow('Proposal P1 was already approved by Operator A.');
    expect(console.events('command').filter(({ order }) => order.kind === 'breaker')).toHaveLength(1);
  });

  it('loses to a rejection that arrives while it is being checked', async () => {
    const console = await startConsole();
    const choice = await console.proposed();
    await console.command({ type: 'select', ...choice });
    const stop = console.subscribe(() => {
      stop();
      setImmediate(() => void console.command({ type: 'reject', proposalId: choice.proposalId }));
    });
    await expect(console.command(confirmation(console.state(), choice))).rejects.toThrow(/already rejected/);
  });
});

describe("an operator's own switch", () => {
  const open = (...lineIds: string[]) =>
    ({ type: 'request-switch', operations: lineIds.map((lineId) => ({ lineId, action: 'open' as const })) }) as const;

  it('gets the same preview and steps, though it costs, and its line then rests', async () => {
    const console = await startConsole({ settings: { method: 'static' } });
    await console.advance(0);
    await console.command(open('B4-B2a'));
    await console.advance(15);
    expect(console.state().proposals[0].options[0].savingMw).toBeLessThan(0);
    await console.approve('operator');
    await console.sequenceEnd();
    expect(console.isClosed('B4-B2a')).toBe(false);

    const close = { type: 'request-switch', operations: [{ lineId: 'B4-B2a', action: 'close' as const }] } as const;
    await expect(console.command(close)).rejects.toThrow(/switching interval for another 59 s/);
    await console.advance(60);
    await expect(console.command(open('B4-B2a'))).rejects.toThrow('B4-B2a is already open.');
    await console.command(close);
    await console.approve('operator');
    await console.sequenceEnd();
    expect(console.isClosed('B4-B2a')).toBe(true);
  });

  it('is carried through from an overload, by way of states that are still overloaded', async () => {
    const operations = ['B1-B4', 'D1-E1'].map((lineId) => ({ lineId, action: 'close' as const }));
    const grid = withOperations(
      withLoads(b4, 554, 558),
      operations.map((each) => ({ ...each, action: 'open' })),
    );
    const console = await startConsole({ grid, settings: { method: 'static' } });
    await console.advance(5);
    expect(console.state().inEffect!.status).toBe('emergency');
    await console.command({ type: 'request-switch', operations });
    await console.approve('operator');
    await console.sequenceEnd();
    expect(console.state().sequence).toMatchObject({ outcome: 'completed', stepsDone: 5 });
  });

  it('cannot be approved if it would island part of the grid, or break more current than the breaker may', async () => {
    const lines = b4.lines.map((line) => (line.id === 'E1-B1' ? { ...line, interruptLimitKa: 0.01 } : line));
    const console = await startConsole({ grid: { ...b4, lines }, settings: { method: 'static' } });
    await console.advance(0);
    for (const request of [open('B4-B2a', 'B4-B2b'), open('E1-B1')]) {
      await console.command(request);
      expect(console.state().proposals[0].options[0].obstacle).toBeDefined();
      await expect(console.approve('operator')).rejects.toThrow(/no safe switching sequence/);
    }
    await expect(console.command(open('X'))).rejects.toThrow('There is no line X.');
  });
});

describe('a switch that leaves a station on one line', () => {
  it('moves no breaker until that is acknowledged, and logs it', async () => {
    const console = await startConsole();
    const choice = await console.proposed();
    await console.command({ type: 'select', ...choice });
    await expect(console.command({ type: 'confirm', ...choice })).rejects.toThrow(/leaves C2 on A1-C2 alone/);
    expect([console.events('decision'), console.isClosed('C2-D1')]).toEqual([[], true]);
    await console.approve();
    expect(console.events('decision')[0].decision.acknowledged).toContainEqual(
      expect.objectContaining({ outage: { kind: 'line', id: 'A1-C2' }, islandedBusIds: ['C2'] }),
    );
  });

  it('is withdrawn, and not advised again, once no line may be left open', async () => {
    const console = await startConsole();
    await console.proposed();
    await console.command({ type: 'change-settings', changes: { maxOpenLines: 0 } });
    expect(console.state().proposals).toEqual([]);
    await console.advance(15);
    expect(console.state().proposals).toEqual([]);
  });
});

describe('an acknowledged risk', () => {
  /** Opening E1-B1 leaves the load at E1 at the end of a spur of two lines. */
  async function requested(loadMw: number) {
    const console = await startConsole({ grid: withLoads(b4, 300, loadMw), settings: { method: 'static' } });
    await console.advance(0);
    await console.command({ type: 'request-switch', operations: [{ lineId: 'E1-B1', action: 'open' }] });
    const shownMw = () =>
      exposuresOf(console.state().proposals[0].options[0]).flatMap(({ cutOffMw }) => cutOffMw || []);
    const step = (stepMw: number) => console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw });
    expect(shownMw()).toEqual([loadMw, loadMw]);
    return { console, shownMw, step };
  }

  it('that has grown by the fresh check is refused, shown, and acknowledged again', async () => {
    const { console, shownMw, step } = await requested(100);
    await step(100);
    await expect(console.approve('operator')).rejects.toThrow(/200.0 MW on D1-E1 alone.* 100.0 MW .*acknowledge/);
    expect([console.events('decision'), console.state().selection, shownMw()[0]]).toEqual([[], undefined, 200]);
    await console.approve('operator');
    expect(console.events('decision')[0].decision.acknowledged![0].cutOffMw).toBeCloseTo(200);
  });

  it.each([
    [100, 5],
    [100, -60],
    [4, 1],
  ])('of %i MW still holds after a change of %i MW', async (loadMw, stepMw) => {
    const { console, step } = await requested(loadMw);
    await step(stepMw);
    await console.approve('operator');
    expect(console.events('decision')[0].decision.acknowledged![0].cutOffMw).toBeCloseTo(loadMw + stepMw);
  });

  it('is kept up to date on the screen, even where no other figure moves notably', async () => {
    const { console } = await requested(100);
    const [shown] = console.state().proposals[0].options;
    const risks = shown.risks!.map((risk) => (risk.kind === 'single-fed' ? { ...risk, cutOffMw: 108 } : risk));
    expect(differsNotably([shown], [{ ...shown, risks }], b4)).toBe(true);
  });
});
