import { describe, expect, it } from 'vitest';
import { readCaseFile } from '../../../../electron/files/read-case.ts';
import type { Fault } from '../../../../electron/protocol/faults.ts';
import { ORDINARY_PLANT } from '../../../../electron/protocol/imperfections.ts';
import { isLive } from '../../../../electron/protocol/plant.ts';
import { cutOffLoads, totalMw } from '../../../../electron/protocol/supply.ts';
import type { MeterList } from '../../../../solver/analysis/estimation/meters.ts';
import { loadCase, projectPath, withLoads } from '../../../support/cases.ts';
import {
  type ConsoleOptions,
  expectDispatchForThePlant,
  type RunningConsole,
  startConsole,
} from '../../../support/running-console.ts';

const b4 = withLoads(loadCase('b4-modified'), 425, 200);
const bipole = loadCase('bipole');
/** Its load City+ is beside a generator. */
const bundledBipole = readCaseFile(projectPath('resources/cases/bipole.json'));
const active = true;
const E1 = { list: 'busPu', elementId: 'E1' } as const;
const CITY = { list: 'loadMw', elementId: 'City+' } as const;

const frozen = (list: MeterList, ...ids: string[]): Fault[] =>
  ids.map((elementId) => ({ kind: 'frozen-measurement', list, elementId, active }));
const trips = (...ids: string[]): Fault[] => ids.map((lineId) => ({ kind: 'line-trip', lineId }));
const outages = (...ids: string[]): Fault[] =>
  ids.map((converterId) => ({ kind: 'converter-outage', converterId, active }));
const step = (loadId: string, stepMw: number): Fault[] => [{ kind: 'load-step', loadId, stepMw }];
const CUT_E1 = trips('D1-E1', 'E1-B1');
/** No load is left to take the Pmin of G-C2, so its converter goes too. */
const CUT_B1_E1 = [...trips('D1-E1', 'A1-B1a', 'A1-B1b', 'B1-B4'), ...outages('Cb-C2')];

async function started(options: ConsoleOptions): Promise<RunningConsole> {
  const console = await startConsole({ grid: b4, ...options, settings: { method: 'static' } });
  await console.advance(12);
  return console;
}

async function suffer(console: RunningConsole, faults: Fault[], seconds = 20): Promise<void> {
  for (const fault of faults) await console.inject(fault);
  await console.advance(seconds);
}

async function reclose(console: RunningConsole, lineId: string): Promise<void> {
  await console.command({ type: 'release-line', lineId });
  await console.command({ type: 'request-switch', operations: [{ lineId, action: 'close' }] });
  await console.approve('operator');
  await console.sequenceEnd();
  await console.advance(25);
}

/** The logged snapshot and the alarms have the emulator's dead buses and its load not served. */
function expectTheTruth(console: RunningConsole, isDispatched = true): void {
  const { grid, reading, inEffect, held } = console.state();
  const { deadBusIds, cutOffMw } = console.emulator.truth();
  const { snapshot } = reading!;
  expect(grid.buses.filter((_, bus) => !isLive(snapshot.busPu[bus]!)).map(({ id }) => id)).toEqual(deadBusIds);
  expect(console.activeAlarms().includes('de-energised')).toBe(deadBusIds.length > 0);
  const cutOff = cutOffLoads(grid, snapshot, inEffect?.setPoints);
  expect(Math.abs(totalMw(cutOff) - cutOffMw)).toBeLessThanOrEqual(0.02 * cutOffMw);
  expect(console.activeAlarms()).toEqual(expect.arrayContaining(cutOff.map(({ id }) => `unserved:${id}`)));
  if (isDispatched) expect(held).toBeUndefined();
}

const modelAlarms = (console: RunningConsole): string[] =>
  console.activeAlarms().filter((id) => id.startsWith('model'));

interface Blackout {
  grid?: ConsoleOptions['grid'];
  meters: Fault[];
  cause: Fault[];
  /** Nothing is left to dispatch. */
  isTotal?: boolean;
}

const BLACKOUTS: Record<string, Blackout> = {
  'one bus with a frozen voltage': { meters: frozen('busPu', 'E1'), cause: CUT_E1 },
  'one bus with every meter frozen': {
    meters: [...frozen('busPu', 'E1'), ...frozen('converterMw', 'Cb-E1'), ...frozen('lineMw', 'D1-E1', 'E1-B1')],
    cause: CUT_E1,
  },
  'one bus with a frozen power': { meters: frozen('converterMw', 'Cb-E1'), cause: CUT_E1 },
  'two buses with one voltage frozen': {
    meters: frozen('busPu', 'B1'),
    cause: CUT_B1_E1,
  },
  'two buses with every meter frozen': {
    meters: [
      ...frozen('busPu', 'B1', 'E1'),
      ...frozen('converterMw', 'Cb-B1', 'Cb-E1'),
      ...frozen('lineMw', 'D1-E1', 'A1-B1a', 'A1-B1b', 'B1-B4'),
    ],
    cause: CUT_B1_E1,
  },
  'an island whose only source has tripped': {
    meters: [...frozen('busPu', 'D1', 'E1'), ...frozen('converterMw', 'Cb-D1')],
    cause: [...trips('C2-D1', 'E1-B1'), ...outages('Cb-D1')],
  },
  'an island of fixed powers and DC injections': {
    grid: loadCase('cigre-b4'),
    meters: [...frozen('busPu', 'Bb-C2', 'Bb-D1', 'Bb-E1', 'Bb-B1s'), ...frozen('converterMw', 'Cb-D1')],
    cause: trips('A1-C2'),
  },
  'a pole of a bipole whose load exceeds its source': {
    grid: bipole,
    meters: frozen('busPu', 'South+'),
    cause: trips('Isle-South+', 'North-South+'),
  },
  'a grid that has collapsed under its load': {
    meters: frozen('busPu', 'B4'),
    cause: [...outages('Cb-A1', 'Cb-B2', 'Cb-D1'), ...step('D-B1', 300)],
    isTotal: true,
  },
};

describe.each([
  ['an exact plant', {}],
  ['an ordinary plant', { imperfections: ORDINARY_PLANT, noise: 0.02, seed: 2 }],
])('on %s', (_, plant: ConsoleOptions) => {
  it.each(Object.entries(BLACKOUTS))('a blackout is seen: %s', async (_, { grid = b4, meters, cause, isTotal }) => {
    const console = await started({ ...plant, grid });
    await suffer(console, meters, 5);
    await suffer(console, cause);
    expect(console.emulator.truth().deadBusIds).not.toEqual([]);
    expectTheTruth(console, !isTotal);
    const named = modelAlarms(console).map((id) => id.split(':')[2]);
    expect(named.sort()).toEqual(meters.map((fault) => 'elementId' in fault && fault.elementId).sort());
    if (!plant.imperfections && !isTotal) expectDispatchForThePlant(console);
  });

  it.each(['before', 'after'])('a voltage entered %s a blackout does not hide it', async (moment) => {
    const console = await started(plant);
    const value = console.emulator.truth().buses.at(-1)!.vPu;
    if (moment === 'after') await suffer(console, CUT_E1, 10);
    await console.command({ type: 'override-signal', ...E1, value });
    await console.command({ type: 'override-signal', list: 'converterMw', elementId: 'Cb-E1', value: -200 });
    await console.advance(5);
    await suffer(console, CUT_E1);
    expectTheTruth(console);
    expect(console.state().alarms.find(({ id }) => id === 'model:bus:E1')!.message).toMatch(
      /^The voltage of E1 is entered as .* de-energised/,
    );
    await reclose(console, 'D1-E1');
    expect(console.emulator.truth().cutOffMw).toBe(0);
    expectTheTruth(console);
  });

  it.each(['frozen', 'entered'])(
    'a voltage that is %s across an idle line is not taken for an open breaker',
    async (how) => {
      const console = await started(plant);
      const value = console.state().reading!.snapshot.busPu[b4.buses.findIndex(({ id }) => id === 'C2')]!;
      if (how === 'entered') await console.command({ type: 'override-signal', list: 'busPu', elementId: 'C2', value });
      await suffer(console, how === 'frozen' ? frozen('busPu', 'C2') : [], 5);
      await suffer(console, [...trips('A1-C2', 'D1-E1'), ...outages('Cb-C2')]);
      expectTheTruth(console);
      expect(modelAlarms(console)).not.toContain('model:line:C2-D1');
    },
  );

  it('a source that is blocked by order does not energise its island', async () => {
    const console = await started(plant);
    await console.command({ type: 'set-override', override: { kind: 'converter-out', elementId: 'Cb-B2' } });
    await console.until(() => console.state().reading?.snapshot.converterBlocked, 60, 5);
    await suffer(console, frozen('busPu', 'B2'), 5);
    expectTheTruth(console);
    await suffer(console, trips('B4-B2a', 'B4-B2b'));
    expect(console.emulator.truth().deadBusIds).toEqual(['B2']);
    expectTheTruth(console);
  });

  it('supply is restored past a frozen meter, whose alarm ends when it is mended', async () => {
    const console = await started(plant);
    await suffer(console, [...frozen('busPu', 'E1'), ...CUT_E1]);
    await reclose(console, 'D1-E1');
    expect(console.emulator.truth().cutOffMw).toBe(0);
    expectTheTruth(console);
    await suffer(console, [{ kind: 'frozen-measurement', ...E1, active: false }]);
    expect(console.activeAlarms()).toEqual(['trip:E1-B1']);
  });

  it('a wrong indication of the last line to a bus is not taken for a blackout', async () => {
    const console = await started(plant);
    await suffer(console, trips('E1-B1'));
    await suffer(console, [{ kind: 'wrong-indication', lineId: 'D1-E1', active }]);
    expect(modelAlarms(console)).toEqual(['model:line:D1-E1']);
    expect(console.state().held).toBeDefined();
    expectTheTruth(console, false);
  });

  it.each([
    ['that trips', trips('D1-E1'), []],
    ['that has tripped', [], trips('D1-E1')],
  ])('a line %s and reads closed does not hide a blackout', async (_, together, before) => {
    const console = await started(plant);
    await suffer(console, [...trips('E1-B1'), ...before]);
    await suffer(console, [...together, { kind: 'wrong-indication', lineId: 'D1-E1', active }]);
    expect(modelAlarms(console)).toEqual(['model:line:D1-E1']);
    expect(console.state().held).toBeDefined();
    expectTheTruth(console, false);
  });

  it.each([
    ['zero on a loaded bus', [], 'E1', 'zero'],
    ['zero at the end of an idle line', [...trips('E1-B1'), ...outages('Cb-E1')], 'E1', 'zero'],
    ['no number on an idle island with a source', trips('B4-B2a', 'B4-B2b'), 'B2', 'nan'],
  ] as const)('a voltage meter that reads %s fakes no blackout', async (_, before, elementId, reads) => {
    const console = await started(plant);
    await suffer(console, [...before]);
    await suffer(console, [{ kind: 'dead-measurement', list: 'busPu', elementId, reads, active }]);
    expectTheTruth(console);
  });

  it('a voltage entered as zero fakes no blackout', async () => {
    const console = await started(plant);
    await console.command({ type: 'override-signal', ...E1, value: 0 });
    await console.advance(20);
    expectTheTruth(console);
  });

  it('an unmetered load beside a generator is alarmed as not observable, with its bounds', async () => {
    const console = await started({ ...plant, grid: bundledBipole });
    await suffer(console, [{ kind: 'dead-measurement', ...CITY, reads: 'nan', active }]);
    await suffer(console, step('City+', 100));
    const [{ leastMw, mostMw }] = console.state().reading!.snapshot.replaced!.map(({ bounds }) => bounds!);
    const trueMw = console.emulator.truth().generators[6].pMw + console.emulator.truth().converters[6].pAcMw;
    expect([leastMw < trueMw, trueMw < mostMw]).toEqual([true, true]);
    expect(console.state().alarms.find(({ id }) => id === 'model:load:City+')!.message).toMatch(/is not observable/);
    expect(console.state().held).toBeUndefined();
  });

  const LOST_LOAD_METERS: Record<string, (console: RunningConsole) => Promise<unknown>> = {
    dead: (console) => console.inject({ kind: 'dead-measurement', ...CITY, reads: 'nan', active }),
    frozen: (console) => console.inject({ kind: 'frozen-measurement', ...CITY, active }),
    'taken out': (console) => console.command({ type: 'override-signal', ...CITY }),
  };
  const expectCity = (console: RunningConsole, trueMw: number): void => {
    expect(Math.abs(console.state().reading!.snapshot.loadMw[0]! - trueMw)).toBeLessThan(plant.noise ? 40 : 0.01);
    expect(console.state().held).toBeUndefined();
    expect(modelAlarms(console)).toEqual(['model:load:City+']);
  };

  it.each(Object.entries(LOST_LOAD_METERS))(
    'a load whose meter is %s rises past its generator, and is followed',
    async (_, lose) => {
      const console = await started({ ...plant, grid: withLoads(bundledBipole, 200, 200) });
      await lose(console);
      await console.advance(5);
      await suffer(console, step('City+', 800), 30);
      expectCity(console, 1000);
    },
  );
});
