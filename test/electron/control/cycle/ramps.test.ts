import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Ramp } from '../../../../electron/control/cycle/ramp.ts';
import { readScriptFile } from '../../../../electron/emulator/script.ts';
import type { OverrideRequest } from '../../../../electron/protocol/commands.ts';
import { ORDINARY_PLANT } from '../../../../electron/protocol/imperfections.ts';
import { dcGridViolations } from '../../../../solver/model/limits.ts';
import { loadCase, loadFault, projectPath, withLoads } from '../../../support/cases.ts';
import { expectDispatchForThePlant, type RunningConsole, startConsole } from '../../../support/running-console.ts';

const ramped = loadFault('ramped.json');
const STEP_MW = 5 * ramped.converters[0].rampMwPerS!;
const settings = { method: 'static' } as const;

const order = (console: RunningConsole, override: OverrideRequest) =>
  console.command({ type: 'set-override', override });
const stateOf = (console: RunningConsole, id: string) =>
  console.emulator.truth().converters.find((each) => each.id === id)!;
const violationsAt = ({ emulator }: RunningConsole, rating: 'continuous' | 'short-term') =>
  dcGridViolations(emulator.asBuilt(), emulator.truth(), rating).filter(
    ({ value, limit }) => Math.abs(value / limit - 1) > 1e-3,
  );

/** The furthest that each dispatch from now on moves one of these converters in the plant. */
function watchMoves(console: RunningConsole, ids: string[]): number[] {
  const movesMw: number[] = [];
  let beforeMw: number[] = [];
  const powersMw = () => ids.map((id) => stateOf(console, id).pDcMw);
  console.subscribe((entries) => entries.some(({ event }) => event.type === 'command') && (beforeMw = powersMw()));
  console.emulator.onCommand(() => movesMw.push(Math.max(...powersMw().map((mw, at) => Math.abs(mw - beforeMw[at])))));
  return movesMw;
}

describe('under ramp limits', () => {
  it('the grid returns to its first dispatch after two converters have tripped and come back', async () => {
    const script = readScriptFile(projectPath('test/fixtures/scripts/two-converters-return.json'), ramped);
    const console = await startConsole({ grid: ramped, script, settings });
    await console.advance(Math.min(...script.events.map(({ atS }) => atS)) - 1);
    const movesMw = watchMoves(console, ['Cb-A1', 'Cb-B2', 'Cb-C2', 'Cb-D1']);
    await console.advance(200);

    const unramped = await startConsole({
      grid: { ...ramped, converters: loadCase('b4-modified').converters },
      settings,
    });
    await unramped.advance(0);
    expect(console.events('dispatch-held')).toEqual([]);
    expect(violationsAt(console, 'continuous')).toEqual([]);
    expect(console.emulator.truth().lossMw / unramped.emulator.truth().lossMw).toBeCloseTo(1, 2);
    expect(Math.max(...movesMw)).toBeLessThan(1.03 * STEP_MW);
  });

  it('a wind farm that is ordered to nothing gets there', async () => {
    const console = await startConsole({ grid: loadCase('offshore'), settings: { ...settings, security: 'none' } });
    await console.advance(10);
    await order(console, { kind: 'converter-order', elementId: 'C-Hub1', pMw: 0 });
    await console.until(() => Math.abs(stateOf(console, 'C-Hub1').pAcMw) < 0.01, 120, 5);
    expect(console.events('dispatch-held')).toEqual([]);
  });

  it.each(['Cb-B1', 'Cb-A1'])(
    '%s is blocked when it is taken out, and runs again when it is put back',
    async (elementId) => {
      const console = await startConsole({ grid: ramped, settings });
      await console.advance(40);
      const { lossMw } = console.emulator.truth();
      console.emulator.onCommand(() => expect(violationsAt(console, 'short-term')).toEqual([]));
      await order(console, { kind: 'converter-out', elementId });
      await console.until(() => stateOf(console, elementId).vConvPu === 0, 90, 5);
      await console.advance(60);
      expectDispatchForThePlant(console);

      await console.command({ type: 'clear-override', kind: 'converter-out', elementId });
      await console.advance(90);
      expect(console.emulator.truth().lossMw / lossMw).toBeCloseTo(1, 2);
      expect(console.events('dispatch-held')).toEqual([]);
    },
  );

  it('each step from an overload relieves it', async () => {
    const console = await startConsole({ grid: withLoads(ramped, 425, 200), settings });
    await console.advance(40);
    await console.inject({ kind: 'converter-outage', converterId: 'Cb-A1', active: true });
    await console.inject({ kind: 'converter-outage', converterId: 'Cb-B2', active: true });
    await console.advance(30);
    await console.inject({ kind: 'converter-outage', converterId: 'Cb-B2', active: false });
    const worst = () => Math.max(1, ...violationsAt(console, 'continuous').map(({ value, limit }) => value / limit));
    const shares = [worst()];
    console.emulator.onCommand(() => shares.push(worst()));
    await console.advance(60);
    expect(shares[0]).toBeGreaterThan(1.04);
    expect(shares).toEqual(shares.toSorted((one, other) => other - one));
    expect(shares.at(-1)).toBe(1);
  });

  it('a sequence whose data goes bad after its breaker command still reaches its final dispatch', async () => {
    const console = await startConsole({ grid: withLoads(ramped, 571, 520) });
    await console.advance(30);
    await console.proposed();
    console.emulator.onCommand(({ kind }) => {
      if (kind === 'breaker')
        console.emulator.inject({
          kind: 'misscaled-measurement',
          list: 'converterMw',
          elementId: 'Cb-B1',
          factor: -1,
          active: true,
        });
    });
    await console.approve();
    await console.sequenceEnd();
    const { sequence, inEffect } = console.state();
    expect(console.activeAlarms()).toEqual(['model:converter:Cb-B1']);
    expect(console.events('dispatch').filter(({ dispatch }) => dispatch.purpose === 'final').length).toBeGreaterThan(1);
    expect(sequence).toMatchObject({ outcome: 'completed' });
    expect([inEffect!.purpose, inEffect!.ramping]).toEqual(['final', undefined]);
  });

  it('a sequence whose ramp comes no nearer to its transition fails, with no breaker moved', async () => {
    const console = await startConsole({ grid: withLoads(ramped, 571, 520) });
    await console.advance(30);
    await console.proposed();
    const { setPoints } = console.state().inEffect!;
    const stuck = vi.spyOn(Ramp.prototype, 'stepTowards').mockImplementation(async (_, { draft, limitSet }) => ({
      draft: { ...draft, setPoints, ramping: draft.purpose === 'transition' || undefined },
      limitSet,
    }));
    onTestFinished(() => stuck.mockRestore());
    await console.approve();
    await console.sequenceEnd();
    expect(console.state().sequence).toMatchObject({ outcome: 'failed', reason: expect.stringMatching(/has stalled/) });
    expect(console.events('command').filter(({ order }) => order.kind === 'breaker')).toEqual([]);
  });

  it('a sequence that is cut off from the plant on its final ramp has failed, and the transition is alarmed', async () => {
    const console = await startConsole({ grid: withLoads(ramped, 571, 520) });
    await console.advance(30);
    await console.proposed();
    console.subscribe(() => {
      if (console.state().inEffect?.purpose === 'final') console.emulator.inject({ kind: 'link-loss', active: true });
    });
    await console.approve();
    await console.sequenceEnd();
    await console.advance(5);
    expect(console.state().inEffect).toMatchObject({ purpose: 'final', ramping: true });
    expect(console.state().sequence!.outcome).toBe('failed');
    expect(console.activeAlarms()).toContain('transition-left');
  });
});

describe('a converter that is out of service by order', () => {
  it('does not count as running when load is restored', async () => {
    const console = await startConsole({ settings });
    await console.advance(5);
    await order(console, { kind: 'converter-out', elementId: 'Cb-E1' });
    await order(console, { kind: 'load-shed', elementId: 'D-B1', shedMw: 300 });
    await console.advance(90);
    for (const lineId of ['D1-E1', 'A1-B1a', 'A1-B1b']) await console.inject({ kind: 'line-trip', lineId });
    await console.advance(20);
    expect(violationsAt(console, 'continuous')).toEqual([]);

    const broken: unknown[] = [];
    console.emulator.onCommand(() => broken.push(...violationsAt(console, 'short-term')));
    await order(console, { kind: 'load-shed', elementId: 'D-B1', shedMw: 50 });
    await console.advance(60);
    expect(broken).toEqual([]);
    expect(console.activeAlarms()).toContain('shedding');
  });

  it('does not keep an imperfect plant from coming to rest for a switch', async () => {
    const console = await startConsole({ imperfections: ORDINARY_PLANT, settings });
    await console.advance(20);
    await order(console, { kind: 'converter-out', elementId: 'Cb-E1' });
    await console.advance(40);
    await console.command({ type: 'request-switch', operations: [{ lineId: 'D1-E1', action: 'open' }] });
    await console.approve('operator');
    await console.sequenceEnd();
    expect(console.state().sequence).toMatchObject({ outcome: 'completed' });
  });
});
