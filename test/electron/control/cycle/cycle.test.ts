import { describe, expect, it } from 'vitest';
import { SimulatedClock } from '../../../../electron/clock.ts';
import { startEmulator } from '../../../../electron/emulator/emulator.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { expectDispatchForThePlant, startConsole } from '../../../support/running-console.ts';
import { onNextWorker } from '../../../support/workers.ts';

const b4 = loadCase('b4-modified');

describe('the cycle', () => {
  it('logs snapshot, dispatch, command and read-back, in that order, every 5 s', async () => {
    const console = await startConsole({ settings: { method: 'static' } });
    await console.advance(10);
    const beside = ['link', 'security', 'remedy'];
    const types = console.entries.map(({ event }) => event.type).filter((type) => !beside.includes(type));
    expect(types).toEqual(Array(3).fill(['snapshot', 'dispatch', 'command', 'read-back']).flat());
    expect(console.entries.at(-1)!.elapsedMs).toBe(10_000);
    expectDispatchForThePlant(console);
    expect(console.state().reading!.lossMw).toBeCloseTo(console.emulator.truth().lossMw, 3);
  });

  it('logs the cycles that it missed', async () => {
    const console = await startConsole();
    await console.advance(0);
    console.clock.advance(21_000);
    await console.advance(0);
    expect(console.events('cycles-missed')).toEqual([{ type: 'cycles-missed', count: 3 }]);
    expect(console.state().cycle).toBe(5);
  });

  it('takes up a shorter period at once', async () => {
    const console = await startConsole({ settings: { method: 'static', cycleS: 300, staleAfterS: 600 } });
    await console.advance(1);
    await console.command({ type: 'change-settings', changes: { cycleS: 5, staleAfterS: 12 } });
    await console.advance(20);
    expect(console.state()).toMatchObject({ cycle: 5, alarms: [] });
  });

  it('starts a rig in Monitor, shows what it would send, and sends only once in Dispatch', async () => {
    const clock = new SimulatedClock();
    const rig = await startEmulator({ grid: b4, clock });
    const commands: unknown[] = [];
    rig.onCommand((command) => commands.push(command));
    const console = await startConsole({ clock, link: rig.link });
    await console.advance(20);
    expect(console.state()).toMatchObject({ mode: 'monitor', plant: { kind: 'rig' }, proposals: [] });
    expect(console.state().dispatch!.setPoints).toHaveLength(b4.converters.length);
    expect(commands).toEqual([]);
    await expect(console.inject({ kind: 'line-trip', lineId: 'C2-D1' })).rejects.toThrow(/emulator only/);

    await console.command({ type: 'set-mode', mode: 'dispatch' });
    await console.advance(5);
    expect(commands).toHaveLength(1);
    await console.close('done');
    await rig.close();
  });

  it('sends nothing under local droop, and logs the change of method', async () => {
    const console = await startConsole();
    await console.command({ type: 'change-settings', changes: { method: 'local-droop', cycleS: 5 } });
    await console.advance(15);
    expect(console.events('command')).toEqual([]);
    expect(console.state().held).toMatch(/local droop/);
    expect(console.events('settings-changed')).toEqual([
      { type: 'settings-changed', changes: { method: 'local-droop' }, operator: 'Operator A' },
    ]);
  });

  it('sends the least bad dispatch as an emergency when none keeps the limits', async () => {
    const console = await startConsole({ grid: loadCase('overload'), settings: { method: 'static' } });
    await console.advance(5);
    const { status, violations, reliefMw } = console.state().inEffect!;
    expect(status).toBe('emergency');
    expect(violations![0]).toMatchObject({ quantity: 'line-flow', limit: 300 });
    expect(reliefMw).toBeGreaterThan(0);
    expect(console.activeAlarms()).toContain('emergency');
    expectDispatchForThePlant(console);
  });

  it('skips the cycle in which its solver dies, says why, and goes on with a new one', async () => {
    const console = await startConsole({ settings: { method: 'static' } });
    onNextWorker((worker) => void worker.terminate());
    await console.advance(0);
    expect(console.events('command')).toEqual([]);
    expect(console.activeAlarms()).toEqual(['solver:not-sent']);
    await console.advance(20);
    expectDispatchForThePlant(console);
    expect(console.activeAlarms()).toEqual([]);
  });

  it('sends nothing if a line trips while the solver is at work', async () => {
    const console = await startConsole({ settings: { method: 'static' } });
    onNextWorker(() => console.emulator.inject({ kind: 'line-trip', lineId: 'A1-B4' }));
    await console.advance(0);
    expect(console.events('command')).toEqual([]);
    expect(console.state().held).toMatch(/topology changed/);
    await console.advance(5);
    expectDispatchForThePlant(console);
  });

  it("moves no set-point faster than its converter's ramp limit, and gets there in the end", async () => {
    const converters = b4.converters.map((converter) => ({ ...converter, rampMwPerS: 4 }));
    const console = await startConsole({
      grid: { ...withLoads(b4, 300, 300), converters },
      settings: { method: 'static' },
    });
    await console.advance(150);
    const dispatches = console.events('dispatch').map(({ dispatch }) => dispatch);
    const generating = [0, 2, 3, 4];
    const steps = dispatches
      .slice(1)
      .flatMap(({ setPoints }, at) => generating.map((k) => setPoints[k].pDcMw - dispatches[at].setPoints[k].pDcMw));
    expect(Math.max(...steps.map(Math.abs))).toBeCloseTo(20, 5);
    expect(dispatches[0].ramping).toBe(true);
    expect(dispatches.at(-1)!.ramping).toBeUndefined();
    expectDispatchForThePlant(console);
  });
});

describe('overrides', () => {
  it.each(['Cb-A1', 'Cb-E1'])('take %s out under ramp limits by moving the others first', async (elementId) => {
    const converters = b4.converters.map((converter) => ({ ...converter, rampMwPerS: 10 }));
    const console = await startConsole({
      grid: { ...withLoads(b4, 300, 400), converters },
      settings: { method: 'static' },
    });
    await console.advance(30);
    await console.command({ type: 'set-override', override: { kind: 'converter-out', elementId } });
    await console.advance(60);
    expect(console.events('dispatch-held')).toEqual([]);
    expect(console.emulator.truth().converters.find(({ id }) => id === elementId)!.pDcMw).toBe(0);
    expect(console.state().reading!.lossMw).toBeCloseTo(console.emulator.truth().lossMw, 3);
  });

  it('pin a generator, derate a line and take a converter out, until they are cleared', async () => {
    const console = await startConsole({ grid: withLoads(b4, 300, 300), settings: { method: 'static' } });
    const overrides = [
      { kind: 'generator-pin', elementId: 'G-B2', pMw: 77 },
      { kind: 'line-derate', elementId: 'D1-E1', limitMw: 200 },
      { kind: 'converter-out', elementId: 'Cb-C2' },
    ] as const;
    for (const override of overrides) await console.command({ type: 'set-override', override });
    await console.advance(10);
    await console.inject({ kind: 'load-step', loadId: 'D-B1', stepMw: 20 });
    const { generators, lines, converters } = console.emulator.truth();
    expect(generators[1].pMw).toBeCloseTo(77, 2);
    expect(lines[2].fromMw).toBeLessThan(210);
    expect(converters[3].pDcMw).toBe(0);

    for (const { kind, elementId } of overrides) await console.command({ type: 'clear-override', kind, elementId });
    await console.advance(10);
    expect(console.emulator.truth().converters[3].pDcMw).toBeGreaterThan(100);
    expect(console.activeAlarms()).toEqual([]);
    expectDispatchForThePlant(console);
  });

  it('never black out the grid, however many converters are taken out', async () => {
    const console = await startConsole({ settings: { method: 'static' } });
    await console.advance(0);
    const takeOut = (elementId: string) =>
      console.command({ type: 'set-override', override: { kind: 'converter-out', elementId } });
    for (const elementId of ['Cb-A1', 'Cb-C2', 'Cb-D1']) await takeOut(elementId);
    await expect(takeOut('Cb-B2')).rejects.toThrow(/would be without supply/);
    await console.advance(10);
    expect(console.emulator.truth().deadBusIds).toEqual([]);
    expectDispatchForThePlant(console);
  });

  it('are refused where they make no sense, and without a name', async () => {
    const console = await startConsole({ operator: undefined });
    const pin = (elementId: string, pMw: number) =>
      console.command({ type: 'set-override', override: { kind: 'generator-pin', elementId, pMw } });
    await expect(pin('G-C2', 200)).rejects.toThrow(/Sign in first/);
    await console.command({ type: 'sign-in', name: 'Operator B' });
    await expect(pin('G-C2', 50)).rejects.toThrow('G-C2 can be pinned from 120 to 600 MW.');
    await expect(pin('G-X', 50)).rejects.toThrow('There is no generator G-X.');
    expect(console.events('refusal')).toHaveLength(3);
    expect(console.state().overrides).toEqual([]);
  });
});
