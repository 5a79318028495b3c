import { describe, expect, it } from 'vitest';
import { generateLink } from '../../../../electron/link/commissioning/generate.ts';
import type { Fault } from '../../../../electron/protocol/faults.ts';
import { ORDINARY_PLANT } from '../../../../electron/protocol/imperfections.ts';
import { DEFAULT_SETTINGS, settingsFor } from '../../../../electron/protocol/settings.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import {
  type ConsoleOptions,
  expectDispatchForThePlant,
  type RunningConsole,
  startConsole,
} from '../../../support/running-console.ts';
import { without, withSignals } from '../../link/bench-top.ts';
import { crashNext } from '../solver-hooks.ts';

const b4 = withLoads(loadCase('b4-modified'), 571, 520);
const modbus = generateLink(b4, 'modbus', 0);
const active = true;
const D1_E1 = { list: 'lineMw', elementId: 'D1-E1' } as const;

/** With no search, which these tests do not need. */
const started = (options: ConsoleOptions = {}) =>
  startConsole({ grid: b4, ...options, settings: { method: 'static', ...options.settings } });

/** The plant's own meter over the cycles after the first 40 s. */
async function steadily(console: RunningConsole) {
  await console.advance(40);
  console.emulator.resetExtremes();
  await console.advance(15);
  return console.emulator.meter();
}

async function opening(console: RunningConsole, lineId = 'C2-D1') {
  await console.command({ type: 'request-switch', operations: [{ lineId, action: 'open' }] });
  console.emulator.resetExtremes();
  await console.approve('operator');
}

const highAlarms = (console: RunningConsole) =>
  console.state().alarms.filter(({ priority, kind }) => priority === 'high' && kind !== 'loading');
const commands = (console: RunningConsole) => console.events('command').length;

describe('an ordinary plant', () => {
  it('is held within its limits with a stuck meter, and switched within what the proposal allowed for', async () => {
    const console = await started({ imperfections: ORDINARY_PLANT, seed: 2 });
    await console.advance(3);
    await console.inject({ kind: 'frozen-measurement', ...D1_E1, active });
    const { maxLineLoading, outsideVoltageS } = await steadily(console);
    expect([maxLineLoading <= 1.01, maxLineLoading > 0.97, outsideVoltageS]).toEqual([true, true, 0]);
    expect(console.events('dispatch-held')).toEqual([]);
    expect(console.state().reading!.snapshot.replaced).toMatchObject([{ ...D1_E1, cause: 'stuck' }]);
    expect(console.state().alarms.find(({ kind }) => kind === 'model')).toMatchObject({
      priority: 'medium',
      message: expect.stringMatching(/^The flow on D1-E1 is stuck at/),
    });
    const { lossMw, lossSigmaMw } = console.state().reading!;
    expect(Math.abs(lossMw! - console.emulator.truth().lossMw)).toBeLessThan(2 * lossSigmaMw!);

    await opening(console);
    const allowed = console
      .state()
      .sequence!.steps.map(({ highestLoading }) => highestLoading!.share + (highestLoading!.uncertainty ?? 0));
    await console.sequenceEnd();
    expect(console.state().sequence!.outcome).toBe('completed');
    expect(console.emulator.meter().maxLineLoading).toBeLessThan(Math.max(...allowed));
    expect(Math.max(...allowed)).toBeLessThan(1.2);
    expect(highAlarms(console)).toEqual([]);
  });

  it('needs no flow meters', async () => {
    const link = without(modbus, 'line-flow');
    const console = await started({ link, emulate: true, imperfections: { meterError: 1, meterNoise: 1 } });
    await console.advance(20);
    const raised = console.events('alarm').length;
    expect((await steadily(console)).maxLineLoading).toBeLessThan(1.01);
    expect(console.events('dispatch-held')).toEqual([]);
    expect(
      console
        .events('alarm')
        .slice(raised)
        .filter(({ change }) => change === 'raised'),
    ).toEqual([]);
  });

  it('has its converters’ sensor offsets learned, corrected, logged and reset', async () => {
    const console = await started({ imperfections: { sensorOffset: 0.002 }, seed: 3 });
    const { maxLineLoading, outsideVoltageS } = await steadily(console);
    expect([maxLineLoading < 1.001, outsideVoltageS]).toEqual([true, 0]);
    const { inEffect, learned } = console.state();
    const trueOffsetPu = inEffect!.setPoints[0].vPu - console.emulator.truth().buses[0].vPu;
    expect(Math.abs(trueOffsetPu)).toBeGreaterThan(3e-4);
    expect(learned!.converters[0].sensorOffsetPu).toBeCloseTo(trueOffsetPu, 4);
    await console.command({ type: 'reset-learning' });
    expect(console.state().learned).toBeUndefined();
    expect(console.events('learning-reset')).toMatchObject([{ operator: 'Operator A' }]);
  });

  it('is brought to its first dispatch in steps, so that uneven lags do not overload a line', async () => {
    const grid = loadCase('b4-modified');
    const console = await started({ grid, imperfections: { lag: 2, meterNoise: 1 }, seed: 8 });
    await console.advance(30);
    expect(console.emulator.meter().maxLineLoading).toBeLessThan(1.2);
    expect(console.state().inEffect!.ramping).toBeUndefined();
    expect(console.state().energy.savedMwh).toBeCloseTo(0, 6);
  });

  it('gives up its back-off rather than call an emergency', async () => {
    const console = await started({ grid: withLoads(b4, 425, 594), imperfections: { meterNoise: 3 } });
    await console.advance(40);
    expect(console.state().learned!.lines[2].backOffMw).toBeGreaterThan(2);
    expect(console.events('dispatch').map(({ dispatch }) => dispatch.status)).not.toContain('emergency');
  });
});

describe('the margin for fluctuation', () => {
  it('follows wandering loads', async () => {
    const console = await started({ noise: 0.05 });
    await console.advance(20);
    console.emulator.resetExtremes();
    await console.advance(100);
    expect(console.emulator.meter().overloadedS).toBeLessThan(5);
  });

  it('is nothing for a step and a ramp', async () => {
    const profile = { timeS: [0, 20, 60], columns: new Map([['D-E1', [400, 400, 520]]]) };
    const console = await started({ profile });
    await console.advance(5);
    await console.inject({ kind: 'load-step', loadId: 'D-B1', stepMw: -30 });
    await console.advance(60);
    expect(console.events('learned')).toEqual([]);
    expect(console.emulator.truth().lines[2].fromMw).toBeCloseTo(300, 2);
  });
});

describe('a signal', () => {
  it('that gives no number stops neither the dispatch nor the alarms of the others', async () => {
    const console = await started();
    await console.advance(5);
    await console.inject({ kind: 'dead-measurement', list: 'lineMw', elementId: 'A1-C2', reads: 'nan', active });
    await console.advance(5);
    expectDispatchForThePlant(console);
    expect(console.state().alarms.find(({ id }) => id === 'bad-values')).toMatchObject({ priority: 'medium' });

    // Now with no estimate at all.
    await console.inject({ kind: 'wrong-indication', lineId: 'B4-B2a', active });
    await console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: 200 });
    await console.advance(5);
    expect(console.state().held).toBeDefined();
    expect(console.state().alarms.find(({ id }) => id === 'loading:D1-E1')).toMatchObject({ priority: 'high' });
  });

  it.each([
    ['scale', { scale: 1.5 }],
    ['sign', { sign: -1 }],
    ['unit', { scale: 1000 }],
  ])('with a wrong %s stops the dispatch until it is taken out', async (_, wrong) => {
    const { emulator, clock } = await started({ settings: { method: 'local-droop' } });
    const link = withSignals(emulator.link, (signals) =>
      signals.map((each) => (each.kind === 'line-flow' && each.element === 'D1-E1' ? { ...each, ...wrong } : each)),
    );
    const console = await started({ link, clock });
    await console.command({ type: 'set-mode', mode: 'dispatch' });
    await console.advance(10);
    expect(commands(console)).toBe(0);
    expect(highAlarms(console)[0].message).toMatch(/(flow on|line-flow) D1-E1/);

    await console.command({ type: 'override-signal', ...D1_E1, note: 'Rewired' });
    await console.advance(5);
    expect(commands(console)).toBe(1);
    expect(console.state().reading!.snapshot.replaced).toMatchObject([{ ...D1_E1, cause: 'taken-out' }]);
    await console.command({ type: 'restore-signal', ...D1_E1 });
    await console.advance(5);
    expect(commands(console)).toBe(1);
  });

  it('can be entered where too few are left, within reason', async () => {
    const link = without(modbus, ...b4.buses.slice(1).map(({ id }) => `bus-voltage ${id}`));
    const console = await started({ link, emulate: true });
    const voltage = { list: 'busPu', elementId: 'A1' } as const;
    await console.advance(5);
    await console.inject({ kind: 'dead-measurement', ...voltage, reads: 'nan', active });
    await console.advance(5);
    expect(console.state().held).toMatch(/^Too few good signals are left to observe the voltage of A1/);
    await expect(console.command({ type: 'override-signal', ...voltage, value: 400 })).rejects.toThrow('-19 to 570 kV');
    await console.command({ type: 'override-signal', ...voltage, value: 1.058 });
    await console.advance(5);
    expect(console.state().held).toBeUndefined();
  });

  it('of a breaker that is wrong stops the dispatch until its position is entered, and bars switching it', async () => {
    const console = await started();
    await console.advance(5);
    await console.inject({ kind: 'wrong-indication', lineId: 'A1-B1a', active });
    const sent = commands(console);
    await console.advance(15);
    expect(commands(console)).toBe(sent);
    expect(highAlarms(console).map(({ message }) => message)).toContain(
      'The breaker of A1-B1a reads open, but the line carries power.',
    );
    const breaker = { list: 'breakers', elementId: 'A1-B1a' } as const;
    await expect(console.command({ type: 'override-signal', ...breaker })).rejects.toThrow('enter its position');
    await console.command({ type: 'override-signal', ...breaker, value: 'closed' });
    await console.advance(5);
    expectDispatchForThePlant(console);
    await console.command({ type: 'release-line', lineId: 'A1-B1a' });
    await expect(opening(console, 'A1-B1a')).rejects.toThrow('may not be switched');
  });
});

describe('a switching step', () => {
  const breakerAtMs = (console: RunningConsole) =>
    console.entries.find(({ event }) => event.type === 'command' && event.order.kind === 'breaker')?.elapsedMs;

  it('waits until a lagging plant has come to rest', async () => {
    const console = await started({ imperfections: { lag: 4 } });
    await console.advance(60);
    await opening(console);
    await console.sequenceEnd();
    expect(console.state().sequence!.outcome).toBe('completed');
    expect(breakerAtMs(console)).toBeGreaterThan(66_000);
  });

  it('is refused where the uncertainty would pass a short-term limit, which a perfect plant keeps', async () => {
    const grid = { ...b4, lines: b4.lines.map((line) => ({ ...line, shortTermLimitMw: 333 })) };
    const [perfect, slack] = await Promise.all(
      [0, 0.002].map((deadBand) => started({ grid, imperfections: { deadBand } })),
    );
    for (const console of [perfect, slack]) await console.advance(20);
    await opening(perfect);
    await expect(opening(slack)).rejects.toThrow(/allowing for the model's uncertainty, the flow on E1-B1/);
  });

  it('is planned again where a plant turns out less exact than its approval took it for', async () => {
    const console = await started();
    await console.advance(5);
    await opening(console);
    await console.advance(0.1);
    await console.inject({ kind: 'imperfection', name: 'deadBand', size: 0.003, active });
    await console.inject({ kind: 'imperfection', name: 'meterNoise', size: 1, active });
    await console.sequenceEnd();
    expect(console.state().sequence!.outcome).toBe('completed');
    expect(console.emulator.meter().maxLineLoading).toBeLessThan(1.2);
  });

  it('goes by where the plant stands, and not by where it was told to', async () => {
    const console = await started({ imperfections: { meterNoise: 1 } });
    await console.advance(30);
    await opening(console);
    await console.advance(0.1);
    // Far beyond what is corrected, so the plant stays off its transition.
    await console.inject({ kind: 'imperfection', name: 'sensorOffset', size: 0.03, active });
    await console.sequenceEnd();
    expect(console.state().sequence).toMatchObject({
      outcome: 'failed',
      reason: expect.stringMatching(/not safe to open/),
    });
    expect(breakerAtMs(console)).toBeUndefined();
  });

  const miswired: Fault = { kind: 'misscaled-measurement', ...D1_E1, factor: -1, active };
  it.each([
    ['the data goes bad before the breaker moves', 0.1, (console: RunningConsole) => console.inject(miswired)],
    ['the data goes bad after it', 0.6, (console: RunningConsole) => console.inject(miswired)],
    ['the solver fails', 0.6, () => crashNext('bestDispatch')],
  ])('leaves no transition in the plant when %s', async (_, afterS, mishap) => {
    const console = await started();
    await console.advance(5);
    await opening(console);
    await console.advance(afterS);
    await mishap(console);
    await console.sequenceEnd();
    expect(console.isClosed('C2-D1')).toBe(afterS < 0.5);
    expect(console.state().inEffect!.purpose).toBe('final');
    console.emulator.resetExtremes();
    expect(console.emulator.meter().maxLineLoading).toBeLessThan(1.001);
  });
});

describe('a 50 kW bench', () => {
  const grid = loadCase('microgrid');

  it('has its thresholds scaled, but for those that were set', () => {
    expect(settingsFor(b4, DEFAULT_SETTINGS)).toEqual(DEFAULT_SETTINGS);
    expect(settingsFor(grid, { ...DEFAULT_SETTINGS, minSavingMw: 0.001 })).toMatchObject({
      minSavingMw: 0.001,
      modelToleranceMw: 0.0009,
    });
  });

  it('gets the proposal of the grid at full size, and its frozen load is noticed', async () => {
    const console = await startConsole({ grid });
    expect((await console.proposed()).optionId).toBe('open C2-D1');
    await console.inject({ kind: 'frozen-measurement', list: 'loadMw', elementId: 'D-B1', active });
    await console.inject({ kind: 'load-step', loadId: 'D-B1', stepMw: 0.003 });
    await console.advance(15);
    expect(console.activeAlarms()).toEqual(['model:load:D-B1']);
    console.emulator.resetExtremes();
    expect(console.emulator.meter().maxLineLoading).toBeLessThan(1.001);
  });
});
