import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { AcScheduler } from '../../../../electron/control/cycle/ac-scheduler.ts';
import { SolverClient } from '../../../../electron/control/solver/solver-client.ts';
import { readCaseFile } from '../../../../electron/files/read-case.ts';
import type { OverrideRequest } from '../../../../electron/protocol/commands.ts';
import { cutOffLoads } from '../../../../electron/protocol/supply.ts';
import { acDcFlow } from '../../../../solver/analysis/power-flow/ac-dc-flow.ts';
import { parseProfile } from '../../../../solver/case/formats/profile/parse-profile.ts';
import { Deadline } from '../../../../solver/numerics/deadline.ts';
import { projectPath } from '../../../support/cases.ts';
import { randomAcDcGrid } from '../../../support/random-ac-grid.ts';
import { expectDispatchForThePlant, type RunningConsole, startConsole } from '../../../support/running-console.ts';

const grid = readCaseFile(projectPath('test/fixtures/formats/ac-dc.m'));
const settings = { method: 'static' } as const;
const setting = (override: OverrideRequest) => ({ type: 'set-override', override }) as const;
const C3_OUT = setting({ kind: 'converter-out', elementId: 'C3' });

function expectIslandCutOff(console: RunningConsole, mw = 40): void {
  const { grid: layer, reading } = console.state();
  expect(console.emulator.truth().cutOffMw).toBeCloseTo(mw, 6);
  expect(cutOffLoads(layer, reading!.snapshot)).toEqual([{ id: 'Load7', mw: expect.closeTo(mw, 6) }]);
  expect(console.activeAlarms()).toContain('unserved:Load7');
  expectDispatchForThePlant(console);
}

describe('an AC island that only a converter feeds', () => {
  it('is named in the preview of taking that converter out, and is then alarmed and counted', async () => {
    const console = await startConsole({ grid, settings });
    await console.advance(10);
    expect(await console.preview(C3_OUT)).toMatchObject({
      before: { unserved: [] },
      after: { unserved: [{ id: 'Load7', mw: 40 }] },
    });
    await console.command(C3_OUT);
    await console.advance(95);
    expectIslandCutOff(console);
    expect(console.emulator.meter().unservedMwh).toBeCloseTo(1, 6);
  });

  it.each([
    { kind: 'converter-outage', converterId: 'C3', active: true },
    { kind: 'line-trip', lineId: '2-3' },
  ] as const)('is cut off by a $kind, and the rest is dispatched', async (fault) => {
    const console = await startConsole({ grid, settings });
    await console.advance(10);
    await console.inject(fault);
    await console.advance(20);
    expectIslandCutOff(console);
    expect(console.activeAlarms()).not.toContain('schedule');
  });

  it('gets all of its load or none under ramp limits', async () => {
    const converters = grid.converters.map((each) => ({ ...each, rampMwPerS: 1 }));
    const console = await startConsole({ grid: { ...grid, converters }, settings });
    await console.advance(60);
    const deliveredMw = new Set<number>();
    console.emulator.onCommand(() =>
      deliveredMw.add(Math.abs(Math.round(console.emulator.truth().converters[2].pAcMw))),
    );
    await console.command(C3_OUT);
    await console.advance(60);
    await console.command({ type: 'clear-override', kind: 'converter-out', elementId: 'C3' });
    await console.advance(60);
    expect([...deliveredMw].sort()).toEqual([0, 40]);
    expect(console.emulator.truth().cutOffMw).toBe(0);
  });

  it('is in an emergency when its load passes the rating of that converter', async () => {
    const profile = parseProfile('time_s,Load7\n0,40\n10,40\n11,130\n100,130\n', grid);
    const console = await startConsole({ grid, settings, profile });
    await console.advance(25);
    expect(console.state().dispatch!.status).toBe('emergency');
  });

  it('is counted at what the profile makes of its load', async () => {
    const profile = parseProfile('time_s,Load7\n0,40\n10,25\n100,25\n', grid);
    const console = await startConsole({ grid, settings, profile });
    await console.advance(15);
    await console.command(C3_OUT);
    await console.advance(10);
    expectIslandCutOff(console, 25);
  });

  it.each([60, -20])('sets the power of that converter, which cannot be ordered to %d MW', async (pMw) => {
    const console = await startConsole({ grid, settings });
    await console.advance(5);
    await expect(console.command(setting({ kind: 'converter-order', elementId: 'C3', pMw }))).rejects.toThrow(
      /can be ordered from|has no generator, so its load sets the power/,
    );
  });
});

describe('an order that would leave too little for such an island', () => {
  it('is refused', async () => {
    const console = await startConsole({ grid, settings });
    await console.advance(5);
    await console.command(setting({ kind: 'generator-pin', elementId: 'Gdc1', pMw: 30 }));
    await console.command(setting({ kind: 'converter-out', elementId: 'C2' }));
    await console.advance(20);
    const idle = setting({ kind: 'converter-order', elementId: 'C1', pMw: 0 });
    await expect(console.command(idle)).rejects.toThrow(/would be without supply/);
  });
});

describe('a case with AC networks', () => {
  const ring = { ...randomAcDcGrid(4, 3), security: 'n-1' } as const;
  const mostAcLoading = (console: RunningConsole): number => {
    const { figures } = console.events('ac-figures').at(-1)!;
    const acGenerators = ring.acGenerators!.map((unit, index) => ({
      ...unit,
      setPMw: figures.generators.mw[index],
      setVPu: figures.buses.vPu[ring.acBuses!.findIndex(({ id }) => id === unit.bus)],
    }));
    const { setPoints } = console.state().inEffect!;
    const flow = acDcFlow({ ...ring, acGenerators }, { setPoints, deadline: new Deadline(Infinity) })!;
    return Math.max(...flow.acBranches!.map(({ fromMw }) => Math.abs(fromMw) / 120));
  };

  it('is scheduled for the security that it asks for, so that the DC layer keeps to the schedule', async () => {
    const console = await startConsole({ grid: ring, settings: { ...settings, margin: 'none' } });
    await console.advance(15);
    const generators = console.emulator.truth().generators;
    for (const [index, { scheduleMw }] of console.state().schedule!.transfers.entries())
      expect(generators[index].pMw).toBeCloseTo(scheduleMw, 0);
    expect(mostAcLoading(console)).toBeLessThan(1.02);
    expect(console.activeAlarms()).not.toContain('ac-overload');
  });

  it('alarms an order that overloads an AC branch', async () => {
    const console = await startConsole({ grid: { ...ring, security: 'none' }, settings });
    await console.advance(10);
    const { id, pMinMw } = console.state().grid.generators.find(({ id }) => id.startsWith('AC-'))!;
    await console.command(setting({ kind: 'generator-pin', elementId: id, pMw: 0.9 * pMinMw }));
    await console.advance(20);
    expect(
      console
        .state()
        .alarms.map(({ message }) => message)
        .join(),
    ).toMatch(/MVA against a limit of/);
  });

  it('alarms an AC overload that a dispatch causes while the next schedule is still being worked out', async () => {
    const console = await startConsole({ grid: { ...ring, security: 'none' }, settings });
    await console.advance(10);
    const late = vi.spyOn(AcScheduler.prototype, 'follow').mockResolvedValue();
    onTestFinished(() => late.mockRestore());
    await console.inject({ kind: 'converter-outage', converterId: ring.converters[0].id, active: true });
    await console.advance(20);
    expect(mostAcLoading(console)).toBeGreaterThan(1.05);
    expect(console.activeAlarms()).toContain('ac-overload');
    expect(console.state().dispatch!.status).toBe('emergency');
  });

  it('calls no step of a ramp optimal that overloads an AC branch', async () => {
    const converters = ring.converters.map((each) => ({ ...each, rampMwPerS: 1 }));
    const console = await startConsole({ grid: { ...ring, converters, security: 'none' }, settings });
    await console.advance(20);
    expect(mostAcLoading(console)).toBeGreaterThan(1.05);
    expect(console.state().inEffect).toMatchObject({ ramping: true, status: 'emergency' });
  });

  it('calls no dispatch optimal whose departure from the schedule could not be checked', async () => {
    const console = await startConsole({ grid: { ...ring, security: 'none' }, settings });
    await console.advance(10);
    const late = vi.spyOn(AcScheduler.prototype, 'follow').mockResolvedValue();
    onTestFinished(() => late.mockRestore());
    const call = vi.mocked(SolverClient.prototype.call);
    const solve = call.getMockImplementation()!;
    call.mockImplementation(function (this: SolverClient, task, ...rest) {
      return task === 'acOverloads' ? Promise.resolve(undefined) : solve.call(this, task, ...rest);
    });
    await console.inject({ kind: 'converter-outage', converterId: ring.converters[0].id, active: true });
    await console.advance(20);
    expect(console.state().inEffect!.status).toBe('feasible');
    expect(console.activeAlarms()).toContain('ac-unchecked');
  });

  it('overloads no AC branch for the sake of its margin', async () => {
    const console = await startConsole({ grid: ring, settings });
    await console.advance(15);
    expect(mostAcLoading(console)).toBeLessThan(1.02);
  });
});
