import { describe, expect, it, vi } from 'vitest';
import { SimulatedClock } from '../../../../electron/clock.ts';
import type { OperatorCommand } from '../../../../electron/protocol/commands.ts';
import { expectDispatchForThePlant, startConsole } from '../../../support/running-console.ts';
import { crashNext, duringNext, misleadNext } from '../solver-hooks.ts';

const lock: OperatorCommand = { type: 'lock-line', lineId: 'C2-D1', note: 'Crew on the line' };
const derate = (limitMw: number): OperatorCommand => ({
  type: 'set-override',
  override: { kind: 'line-derate', elementId: 'D1-E1', limitMw },
});
const STATIC = { settings: { method: 'static' } } as const;

describe('while a dispatch is solved,', () => {
  it('a derate is honoured by the first set-points that are sent', async () => {
    const console = await startConsole(STATIC);
    duringNext('bestDispatch', () => console.command(derate(270)));
    await console.advance(0);
    expect(console.events('command')).toHaveLength(1);
    expect(console.emulator.truth().lines[2].fromMw).toBeLessThanOrEqual(270.001);
    expect(console.events('alarm')).toEqual([]);
  });

  it('a change to local droop sends nothing', async () => {
    const console = await startConsole(STATIC);
    duringNext('bestDispatch', () => console.command({ type: 'change-settings', changes: { method: 'local-droop' } }));
    await console.advance(0);
    expect(console.events('command')).toEqual([]);
    expect(console.state().held).toMatch(/local droop/);
  });

  it('a derate in Monitor is honoured by the dispatch that is shown', async () => {
    const console = await startConsole(STATIC);
    await console.command({ type: 'set-mode', mode: 'monitor' });
    duringNext('bestDispatch', () => console.command(derate(270)));
    await console.advance(5);
    const [first, second] = console.events('dispatch').map(({ dispatch }) => dispatch.lossMw);
    expect(first).toBeCloseTo(second, 4);
  });

  it('changes without end hold the dispatch, and do not keep the cycle busy', async () => {
    const console = await startConsole(STATIC);
    let limitMw = 290;
    const meddle = () =>
      duringNext('bestDispatch', () => (limitMw > 280 && meddle(), console.command(derate(limitMw--))));
    meddle();
    await console.advance(0);
    expect(console.events('command')).toEqual([]);
    expect(console.state().held).toMatch(/overrides changed/);
  });

  it('data that goes stale is not acted on', async () => {
    const console = await startConsole({ settings: { method: 'static', cycleS: 300, staleAfterS: 301 } });
    duringNext('bestDispatch', () => console.clock.advance(302_000));
    await console.advance(0);
    expect(console.events('command')).toEqual([]);
    expect(console.state().held).toMatch(/went stale/);
  });

  it('a converter that drops out keeps it from being sent', async () => {
    const console = await startConsole(STATIC);
    duringNext('bestDispatch', () => console.inject({ kind: 'converter-outage', converterId: 'Cb-C2', active: true }));
    await console.advance(0);
    expect(console.events('command')).toEqual([]);
  });
});

describe('a line is not proposed', () => {
  it.each(['bestDispatch', 'advise'] as const)('that was locked during %s', async (task) => {
    const console = await startConsole({ settings: { raiseAfterCycles: 1 } });
    duringNext(task, () => console.command(lock));
    await console.advance(0);
    expect(console.state().locks).toHaveLength(1);
    expect(console.events('proposal-raised')).toEqual([]);
  });

  it('for a topology that changed during the search', async () => {
    // As in real time, the cycle does not wait for the search.
    const clock = Object.defineProperty(new SimulatedClock(), 'lockstep', { value: false });
    const console = await startConsole({ settings: { raiseAfterCycles: 1 }, clock });
    const answered = Promise.withResolvers();
    const asked = new Promise((resolve) => duringNext('advise', () => (resolve(undefined), answered.promise)));
    await console.advance(0);
    await asked;
    await console.inject({ kind: 'line-trip', lineId: 'B4-B2a' });
    await console.advance(5);
    answered.resolve(undefined);
    let overtakenResults: number | undefined;
    duringNext('advise', () => (overtakenResults = console.events('search').length));
    while (overtakenResults === undefined) await console.advance(5);
    expect(overtakenResults).toBe(0);
  });
});

describe('an approval is refused', () => {
  it.each([
    ['a derate', derate(270), /overrides changed/],
    ['a lock', { ...lock, lineId: 'A1-B4' }, /locks changed/],
  ])('after %s while it is checked', async (_, command, reason) => {
    const console = await startConsole({ settings: { raiseAfterCycles: 1 } });
    await console.advance(0);
    duringNext('assessSwitch', () => console.command(command));
    await expect(console.approve()).rejects.toThrow(reason);
    expect(console.events('decision')).toEqual([]);
  });
});

describe('between two operations', () => {
  async function switchingTwo() {
    const console = await startConsole(STATIC);
    await console.advance(0);
    const operations = ['C2-D1', 'B4-B2a'].map((lineId) => ({ lineId, action: 'open' as const }));
    await console.command({ type: 'request-switch', operations });
    await console.approve('operator');
    const transitions = () => console.events('dispatch').filter(({ dispatch }) => dispatch.purpose === 'transition');
    return { console, transitions, second: console.state().sequence!.operations[1].lineId };
  }

  it.each(['stop-sequence', 'lock-line'] as const)('%s during the solve stops the next transition', async (type) => {
    const { console, transitions, second } = await switchingTwo();
    duringNext('assessSwitch', () => console.command(type === 'lock-line' ? { ...lock, lineId: second } : { type }));
    await console.sequenceEnd();
    expect(console.state().sequence!.outcome).toBe('stopped');
    expect(transitions()).toHaveLength(1);
    expectDispatchForThePlant(console);
  });

  it('Stop waits for no further solve', async () => {
    const { console } = await switchingTwo();
    await console.until(() => console.emulator.meter().switchings === 1);
    await console.command({ type: 'stop-sequence' });
    const planned = vi.fn();
    duringNext('assessSwitch', planned);
    await console.sequenceEnd();
    expect(planned).not.toHaveBeenCalled();
  });

  it('a lock on the second line stops the first from being switched', async () => {
    const { console, second } = await switchingTwo();
    await console.advance(0.1);
    await console.command({ ...lock, lineId: second });
    await console.sequenceEnd();
    expect(console.emulator.meter().switchings).toBe(0);
  });

  it('a solver that crashes is alarmed, and the approved set-points serve', async () => {
    const { console } = await switchingTwo();
    crashNext('assessSwitch');
    await console.sequenceEnd();
    expect(console.state().sequence!.outcome).toBe('completed');
    expect(console.activeAlarms()).toEqual(['replan']);
    await console.advance(20);
    expect(console.activeAlarms()).toEqual([]);
  });

  it('fresh set-points that fail the checks give way to the approved ones', async () => {
    const { console } = await switchingTwo();
    misleadNext('assessSwitch', (grid) => ({
      ...grid,
      buses: grid.buses.map((bus) => ({ ...bus, vMinPu: 1.1, vMaxPu: 1.2 })),
    }));
    await console.sequenceEnd();
    expect(console.state().sequence!.outcome).toBe('completed');
  });

  it('and after them, a crash in working out the saving is alarmed and holds nothing up', async () => {
    const { console } = await switchingTwo();
    crashNext('solve');
    await console.sequenceEnd();
    expect(console.state().alarms).toMatchObject([{ id: 'saving', message: expect.stringMatching(/TypeError/) }]);
    expectDispatchForThePlant(console);
  });
});
