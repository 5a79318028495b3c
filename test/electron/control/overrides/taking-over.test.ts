import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { startSession } from '../../../../electron/app/session.ts';
import { readCaseFile } from '../../../../electron/files/read-case.ts';
import { generateLink } from '../../../../electron/link/commissioning/generate.ts';
import type { OverrideRequest } from '../../../../electron/protocol/commands.ts';
import { exposuresOf } from '../../../../electron/protocol/security.ts';
import { DEFAULT_SETTINGS } from '../../../../electron/protocol/settings.ts';
import { shedLoads, totalMw } from '../../../../electron/protocol/supply.ts';
import { loadCase, loadFault, projectPath, withLoads } from '../../../support/cases.ts';
import { scratchFolder } from '../../../support/mtdc.ts';
import { shareOneSolver } from '../../../support/recovery/exercise.ts';
import { Rig, type RigScenario } from '../../../support/recovery/rig.ts';

afterAll(shareOneSolver());

async function inCommand(grid = loadCase('b4-modified'), links: Partial<RigScenario> = {}): Promise<Rig> {
  const settings = { ...DEFAULT_SETTINGS, method: 'static' } as const;
  const rig = await Rig.start({ grid, settings, isImperfect: false, seed: 1, ...links }, scratchFolder());
  onTestFinished(() => rig.close());
  await takeOver(rig, 'A');
  await rig.comeToRest(20);
  return rig;
}

async function takeOver(rig: Rig, desk: string): Promise<void> {
  await rig.open(desk);
  await rig.console.command({ type: 'set-mode', mode: 'dispatch' });
}

async function carryOut(rig: Rig, override: OverrideRequest): Promise<void> {
  await rig.console.command({ type: 'set-override', override });
  await rig.comeToRest(40);
}

async function approveOwn({ console }: Rig): Promise<void> {
  const [{ id, options }] = console.state().proposals;
  const choice = { proposalId: id, optionId: options[0].id };
  await console.command({ type: 'select', ...choice });
  await console.command({
    type: 'confirm',
    ...choice,
    acknowledged: exposuresOf(options[0]).map(({ outage }) => outage),
  });
}

async function trip(rig: Rig): Promise<void> {
  rig.inject({ kind: 'converter-outage', converterId: OUT.elementId, active: true });
  await rig.cycles(2);
}

const SHED = { kind: 'load-shed', elementId: 'D-B1', shedMw: 400 } as const;
const OUT = { kind: 'converter-out', elementId: 'Cb-E1' } as const;
const ORDER = { kind: 'converter-order', elementId: 'Cb-A1', pMw: 100 } as const;
const PIN = { kind: 'generator-pin', elementId: 'G-B2', pMw: 50 } as const;
const runs = (rig: Rig) => rig.plant.truth().converters.find(({ id }) => id === OUT.elementId)!.vConvPu > 0;

describe('shed load', () => {
  it('is adopted by a console that takes over, and comes back only on its order', async () => {
    const rig = await inCommand();
    await carryOut(rig, SHED);
    await takeOver(rig, 'B');
    await rig.cycles(5);
    expect(rig.shedMw).toEqual([400, 0]);
    expect(rig.console.state().overrides).toMatchObject([{ ...SHED, operator: 'The console' }]);
    expect(rig.activeAlarms()).toContain('shed:D-B1');

    await rig.console.command({ type: 'clear-override', kind: SHED.kind, elementId: SHED.elementId });
    await rig.comeToRest(40);
    expect(rig.shedMw).toEqual([0, 0]);
  });

  it('is not shed again by the first console, once the second has restored it', async () => {
    const rig = await inCommand();
    await carryOut(rig, SHED);
    await takeOver(rig, 'B');
    await rig.cycles(1);
    await rig.console.command({ type: 'clear-override', kind: SHED.kind, elementId: SHED.elementId });
    await rig.comeToRest(40);
    await takeOver(rig, 'A');
    await rig.cycles(5);
    expect([rig.shedMw, rig.console.state().overrides]).toEqual([[0, 0], []]);
  });

  it('is shown and previewed at what is really off, once the demand has fallen below the order', async () => {
    const rig = await inCommand();
    await carryOut(rig, SHED);
    rig.inject({ kind: 'load-step', loadId: 'D-B1', stepMw: 150 - rig.demandMw[0] });
    await rig.cycles(3);
    expect(totalMw(shedLoads(rig.console.state()))).toBeCloseTo(150, 2);

    const restore = { type: 'clear-override', kind: SHED.kind, elementId: SHED.elementId } as const;
    const preview = await rig.console.preview(restore);
    await rig.console.command(restore);
    await rig.comeToRest(40);
    expect(preview).toMatchObject({
      before: { unserved: [{ id: 'D-B1', mw: expect.closeTo(150, 2) }] },
      after: { unserved: [], lossMw: expect.closeTo(rig.plant.truth().lossMw, 1) },
    });
  });
});

describe('under local droop', () => {
  const LOCAL = { type: 'change-settings', changes: { method: 'local-droop' } } as const;

  it.each([SHED, OUT])('an order of kind $kind is refused', async (override) => {
    const rig = await inCommand();
    await rig.console.command(LOCAL);
    await expect(carryOut(rig, override)).rejects.toThrow(/under local droop nothing is sent/);
  });

  it.each([SHED, OUT, ORDER, PIN])('an earlier order of kind $kind waits, with an alarm', async (override) => {
    const rig = await inCommand();
    await rig.console.command({ type: 'set-override', override });
    await rig.console.command(LOCAL);
    let commands = 0;
    rig.plant.onCommand(() => commands++);
    await rig.cycles(3);
    expect([commands, rig.activeAlarms()]).toEqual([0, ['local-droop']]);
  });
});

describe('a converter that was taken out', () => {
  it.each([
    ['a restart', 'A'],
    ['a hand-over', 'B'],
  ])('stays blocked through %s under ramps, until it is put back', async (_, desk) => {
    const rig = await inCommand(loadFault('ramped.json'));
    await carryOut(rig, OUT);
    const running: boolean[] = [];
    rig.plant.onCommand(() => running.push(runs(rig)));
    await takeOver(rig, desk);
    await rig.cycles(4);
    expect(running).toEqual([false, false, false, false, false]);
    expect(rig.activeAlarms().includes('adopted:Cb-E1')).toBe(desk === 'B');

    await rig.console.command({ type: 'clear-override', ...OUT });
    await rig.comeToRest(40);
    expect(runs(rig)).toBe(true);
  });

  it('is not taken for one that tripped, and came back while the console was closed', async () => {
    const rig = await inCommand();
    await trip(rig);
    rig.mend();
    await takeOver(rig, 'A');
    await rig.cycles(2);
    expect([runs(rig), rig.console.state().overrides]).toEqual([true, []]);
  });

  it('is not taken for one that a second console has seen come back from a trip', async () => {
    const rig = await inCommand();
    await trip(rig);
    await rig.open('B');
    await rig.cycles(1);
    rig.mend();
    await rig.cycles(1);
    await rig.console.command({ type: 'set-mode', mode: 'dispatch' });
    await rig.cycles(2);
    expect([runs(rig), rig.console.state().overrides]).toEqual([true, []]);
  });
});

describe('what a console adopts as taken out', () => {
  const b4 = loadCase('b4-modified');
  const generated = generateLink(b4, 'modbus', 0);
  const endpoints = generated.endpoints.map((each) => ({
    ...each,
    signals: each.signals.filter(({ kind }) => !/^applied-|-echo$/.test(kind)),
  }));
  const withNoReadBack = { link: { ...generated, endpoints } as typeof generated };

  it('is not what its operator has just put back', async () => {
    const rig = await inCommand();
    await carryOut(rig, OUT);
    await takeOver(rig, 'B');
    await rig.cycles(2);
    await rig.open('A');
    await rig.cycles(1);
    await rig.console.command({ type: 'clear-override', ...OUT });
    await rig.cycles(1);
    await rig.console.command({ type: 'set-mode', mode: 'dispatch' });
    await rig.cycles(2);
    expect([runs(rig), rig.console.state().overrides]).toEqual([true, []]);
  });

  it('is not one that it saw trip, however often it has been restarted since', async () => {
    const rig = await inCommand();
    await trip(rig);
    await rig.open('A');
    await rig.cycles(1);
    rig.mend();
    await rig.cycles(1);
    await takeOver(rig, 'A');
    await rig.cycles(2);
    expect([runs(rig), rig.console.state().overrides]).toEqual([true, []]);
  });

  it('ends when it watches another console put the converter back', async () => {
    const rig = await inCommand();
    await carryOut(rig, OUT);
    await rig.console.command({ type: 'set-mode', mode: 'monitor' });
    const { grid, settings } = rig.scenario;
    const journalPath = join(scratchFolder(), 'B.sqlite');
    const other = await startSession({
      grid,
      settings,
      clock: rig.clock,
      journalPath,
      link: rig.plant.link,
      operator: 'B',
    });
    onTestFinished(() => other.close('The test ended.'));
    const cycleBoth = async () => {
      await rig.cycles(1);
      await other.run(rig.clock.elapsedMs());
    };
    await other.command({ type: 'set-mode', mode: 'dispatch' });
    for (let cycle = 0; cycle < 2; cycle++) await cycleBoth();
    await other.command({ type: 'clear-override', ...OUT });
    for (let cycle = 0; cycle < 2; cycle++) await cycleBoth();
    expect([runs(rig), rig.console.state().overrides]).toEqual([true, []]);
  });

  it('is nothing where the link has no read-back', async () => {
    const rig = await inCommand(b4, withNoReadBack);
    await trip(rig);
    rig.mend();
    await takeOver(rig, 'A');
    await rig.cycles(2);
    expect([runs(rig), rig.console.state().overrides]).toEqual([true, []]);
  });

  it.each([{ kind: 'frozen-measurement' }, { kind: 'dead-measurement', reads: 'nan' }] as const)(
    'is not an idle converter whose load meter has a $kind',
    async (fault) => {
      const rig = await inCommand(b4, { hasPlainLink: true });
      rig.inject({ ...fault, list: 'loadMw', elementId: 'D-E1', active: true });
      await rig.cycles(1);
      rig.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: -rig.demandMw[1] });
      await rig.cycles(4);
      await takeOver(rig, 'B');
      await rig.cycles(2);
      expect([runs(rig), rig.console.state().overrides]).toEqual([true, []]);
    },
  );

  it('includes the feeder of an AC island, with no mode read back', async () => {
    const rig = await inCommand(readCaseFile(projectPath('test/fixtures/formats/ac-dc.m')), { hasPlainLink: true });
    await carryOut(rig, { kind: 'converter-out', elementId: 'C3' });
    await takeOver(rig, 'B');
    await rig.cycles(3);
    expect(rig.plant.truth().cutOffMw).toBe(40);
    expect(rig.activeAlarms()).toEqual(expect.arrayContaining(['unserved:Load7', 'adopted:C3']));
  });
});

describe('a slow final ramp that a restart cuts short', () => {
  it('is alarmed until the next dispatch', async () => {
    const b4 = withLoads(loadCase('b4-modified'), 425, 200);
    const rig = await inCommand(b4);
    rig.scenario.grid = { ...b4, converters: b4.converters.map((each) => ({ ...each, rampMwPerS: 0.5 })) };
    await takeOver(rig, 'A');
    await rig.cycles(1);
    await rig.console.command({ type: 'request-switch', operations: [{ lineId: 'A1-B1a', action: 'open' }] });
    await approveOwn(rig);
    while (rig.console.state().inEffect!.purpose !== 'final') await rig.cycles(1);
    await rig.open('A');
    await rig.cycles(1);
    expect(rig.activeAlarms()).toContain('transition-left');
    await rig.console.command({ type: 'set-mode', mode: 'dispatch' });
    await rig.cycles(1);
    expect(rig.activeAlarms()).not.toContain('transition-left');
  });
});

describe('a grid that has collapsed under its load', () => {
  it('is restored by shedding, though its old set-points would bring it back overloaded', async () => {
    const rig = await inCommand(withLoads(loadCase('b4-modified'), 869, 300));
    rig.inject({ kind: 'line-trip', lineId: 'A1-C2' });
    for (const converterId of ['Cb-A1', 'Cb-D1', 'Cb-C2']) {
      rig.inject({ kind: 'converter-outage', converterId, active: true });
      await rig.cycles(2);
    }
    expect(rig.plant.truth().cutOffMw).toBe(1169);
    await rig.console.command({ type: 'set-override', override: { ...SHED, shedMw: 850 } });
    await rig.cycles(20);
    expect([rig.shedMw, rig.plant.truth().cutOffMw]).toEqual([[850, 0], 0]);
  });
});

describe('the last converter of an island with no load', () => {
  it('can be taken out, and the island goes with it', async () => {
    const rig = await inCommand();
    for (const lineId of ['B4-B2a', 'B4-B2b']) rig.inject({ kind: 'line-trip', lineId });
    await rig.cycles(2);
    await carryOut(rig, { kind: 'converter-out', elementId: 'Cb-B2' });
    expect([rig.plant.truth().deadBusIds, rig.console.state().held]).toEqual([['B2'], undefined]);
  });
});

describe('an order that comes to black out a bus', () => {
  it('is suspended with an alarm, and followed again once it can be', async () => {
    const rig = await inCommand();
    await carryOut(rig, { kind: 'converter-order', elementId: 'Cb-A1', pMw: 100 });
    for (const converterId of ['Cb-B2', 'Cb-C2', 'Cb-D1'])
      rig.inject({ kind: 'converter-outage', converterId, active: true });
    await rig.cycles(4);
    expect(rig.plant.truth().deadBusIds).toEqual([]);
    expect(rig.activeAlarms()).toContain('order:converter-order:Cb-A1');
    expect(await rig.console.preview({ type: 'change-settings', changes: { margin: 'none' } })).toMatchObject({
      caveats: [expect.stringMatching(/^The order on Cb-A1 is suspended/)],
    });

    rig.mend();
    await rig.comeToRest(40);
    expect(Math.abs(rig.plant.truth().converters[0].pAcMw)).toBeCloseTo(100, 1);
    expect(rig.activeAlarms()).not.toContain('order:converter-order:Cb-A1');
  });
});

describe('a converter that comes back with more load than the grid can supply', () => {
  it('stays blocked with an alarm while the rest is dispatched, through a hand-over, until its load is shed', async () => {
    const rig = await inCommand();
    const outage = (converterId: string) => ({ kind: 'converter-outage', converterId, active: true }) as const;
    for (const id of ['Cb-B1', 'Cb-A1', 'Cb-B2', 'Cb-D1']) {
      rig.inject(outage(id));
      await rig.cycles(2);
    }
    rig.mend(1);
    await rig.cycles(3);
    expect([rig.plant.truth().deadBusIds, rig.console.state().held]).toEqual([[], undefined]);
    expect(rig.activeAlarms()).toEqual(expect.arrayContaining(['kept-blocked:Cb-B1', 'unserved:D-B1']));

    await takeOver(rig, 'B');
    await rig.cycles(1);
    await carryOut(rig, { ...SHED, shedMw: rig.demandMw[0] - 10 });
    expect(rig.plant.truth().cutOffMw).toBe(0);
    expect(rig.activeAlarms()).not.toContain('kept-blocked:Cb-B1');
  });
});
