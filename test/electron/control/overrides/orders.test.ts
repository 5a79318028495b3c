import { expect, test, vi } from 'vitest';
import { Commander } from '../../../../electron/control/commander.ts';
import { carriedOver } from '../../../../electron/control/overrides/restart-recovery.ts';
import { generateLink } from '../../../../electron/link/commissioning/generate.ts';
import { linkProblems } from '../../../../electron/link/map/rules.ts';
import type { OverrideRequest } from '../../../../electron/protocol/commands.ts';
import { loadCase } from '../../../support/cases.ts';
import { type RunningConsole, startConsole } from '../../../support/running-console.ts';

const settings = { method: 'static' } as const;
const set = (override: OverrideRequest) => ({ type: 'set-override', override }) as const;
const shed = (shedMw: number) => set({ kind: 'load-shed', elementId: 'D-E1', shedMw });
const restore = { type: 'clear-override', kind: 'load-shed', elementId: 'D-E1' } as const;
const steps = (console: RunningConsole) =>
  console.events('command').flatMap(({ order }) => (order.kind === 'shed' ? [order.shedMw[1]] : []));

async function running(options = {}) {
  const console = await startConsole({ settings, ...options });
  await console.advance(1);
  return console;
}

test('taking a converter out is previewed without a trace, does as previewed, and its lost load is an alarm', async () => {
  const console = await running();
  const command = set({ kind: 'converter-out', elementId: 'Cb-E1' });
  const logged = console.entries.length;
  const consequence = await console.preview(command);
  expect(consequence).toMatchObject({ before: { unserved: [] }, after: { unserved: [{ id: 'D-E1', mw: 480 }] } });
  expect(console.entries).toHaveLength(logged);

  await console.command(command);
  await console.advance(10);
  expect(console.activeAlarms()).toContain('unserved:D-E1');
  expect('after' in consequence && consequence.after.lossMw).toBeCloseTo(console.emulator.truth().lossMw, 2);
  await console.command({ type: 'clear-override', kind: 'converter-out', elementId: 'Cb-E1' });
  await console.until(() => !console.activeAlarms().includes('unserved:D-E1'), 60, 5);
});

test('on old data a preview says that it does not know', async () => {
  const console = await running();
  await console.inject({ kind: 'link-loss', active: true });
  await console.advance(console.state().settings.staleAfterS + 5);
  expect(await console.preview(shed(50))).toEqual({ unknown: expect.stringContaining('no fresh data') });
});

test('with no margin, shedding and restoring keep every voltage within its limit', async () => {
  const console = await running({ settings: { ...settings, margin: 'none' } });
  await console.advance(5);
  console.emulator.resetExtremes();
  await console.command(shed(300));
  await console.until(() => console.state().shedMw?.[1] === 300, 90, 5);
  await console.command(restore);
  await console.until(() => console.state().shedMw?.[1] === 0, 90, 5);
  expect(console.emulator.meter().maxVPu).toBeLessThan(console.state().grid.buses[0].vMaxPu + 1e-4);
});

test('nothing is shed in Monitor, or once the order has been withdrawn', async () => {
  const console = await running();
  await console.command({ type: 'set-mode', mode: 'monitor' });
  await console.command(shed(10));
  await console.advance(10);
  expect(steps(console)).toEqual([]);

  await console.command({ type: 'set-mode', mode: 'dispatch' });
  const { shed: send } = Commander.prototype;
  const spy = vi.spyOn(Commander.prototype, 'shed').mockImplementation(async function (this: Commander, ...args) {
    await console.command(restore);
    return send.apply(this, args);
  });
  await console.advance(15);
  expect(spy).toHaveBeenCalledOnce();
  spy.mockRestore();
  expect(steps(console)).toEqual([]);
});

test('nothing is shed on a topology that has changed since the step was checked', async () => {
  const console = await running();
  await console.command(shed(10));
  const { shed: send } = Commander.prototype;
  const spy = vi.spyOn(Commander.prototype, 'shed').mockImplementation(function (this: Commander, ...args) {
    console.emulator.inject({ kind: 'line-trip', lineId: 'B4-B2a' });
    return send.apply(this, args);
  });
  await console.until(() => spy.mock.calls.length > 0, 30, 5);
  spy.mockRestore();
  expect(steps(console)).toEqual([]);
});

test('a link without the signals says that it cannot shed, and a map must read shedding back', async () => {
  const grid = loadCase('b4-modified');
  const console = await running({ link: generateLink(grid, 'modbus', 0), emulate: true });
  await expect(console.command(shed(50))).rejects.toThrow('This link cannot shed D-E1');

  const link = generateLink(grid, 'frames', 0, { shedding: true });
  link.endpoints[0].signals = link.endpoints[0].signals.filter(({ kind }) => kind !== 'applied-shed') as never;
  expect([...linkProblems(link, grid)][0].message).toContain('needs applied-shed');
  const blind = generateLink(grid, 'frames', 0, { shedding: true });
  blind.endpoints[0].signals = blind.endpoints[0].signals.filter(({ kind }) => kind !== 'load') as never;
  expect([...linkProblems(blind, grid)][0].message).toContain('can be shed, so it needs load');
});

test('after a restart a rig keeps its load shed, and the emulator, which starts afresh, sheds nothing', async () => {
  const console = await running();
  await console.command(shed(50));
  const state = console.state();
  const carried = (kind: 'rig' | 'emulator') => carriedOver(state, { ...state, plant: { kind, name: 'Plant' } });
  expect(carried('rig')).toMatchObject([{ type: 'override-set', override: { shedMw: 50 } }]);
  expect(carried('emulator')).toEqual([]);
});

test('a converter ramps to its order and back, and orders that it cannot follow are refused', async () => {
  const console = await running();
  const order = (elementId: string, pMw: number) => console.command(set({ kind: 'converter-order', elementId, pMw }));
  await expect(order('Cb-E1', -100)).rejects.toThrow('follows its load');
  await expect(order('Cb-B2', 1100)).rejects.toThrow('from 0 to 1000 MW');
  await expect(console.command(shed(481))).rejects.toThrow('only 480.0 MW');

  await order('Cb-B2', 400);
  await console.advance(30);
  expect(console.emulator.truth().generators[1].pMw).toBeCloseTo(400, 0);
  await console.command({ type: 'clear-override', kind: 'converter-order', elementId: 'Cb-B2' });
  await console.advance(30);
  const powers = console.events('dispatch').map(({ dispatch }) => dispatch.setPoints[2].pDcMw);
  const moves = powers.slice(1).map((mw, index) => mw - powers[index]);
  expect(Math.max(...moves)).toBeCloseTo(120, 0);
  expect(Math.min(...moves)).toBeCloseTo(-120, 0);
  expect(powers.at(-1)).toBeCloseTo(powers[0], 0);
});

test('a mute is logged and ends by itself, and shelving keeps its reason or does without', async () => {
  const console = await running({ settings: { ...settings, cycleS: 60, staleAfterS: 120 } });
  await console.inject({ kind: 'line-trip', lineId: 'B4-B2a' });
  await console.command({ type: 'mute', muted: true });
  await console.advance(540);
  expect(console.state().mutedUntilMs).toBeDefined();
  await console.advance(120);
  expect(console.state().mutedUntilMs).toBeUndefined();
  expect([...console.events('muted'), ...console.events('unmuted')]).toMatchObject([{ operator: 'Operator A' }, {}]);

  const shelve = { type: 'shelve', alarmId: 'trip:B4-B2a', minutes: 5 } as const;
  await console.command({ ...shelve, reason: 'Crew on site' });
  await console.command(shelve);
  const shelvings = console.events('alarm').filter(({ change }) => change === 'shelved');
  expect(shelvings.map(({ alarm }) => alarm.shelvedBecause)).toEqual(['Crew on site', undefined]);
});

test.each([false, true])('Stop leaves an event that says whether it came too late: %s', async (tooLate) => {
  const console = await running();
  await console.command({ type: 'request-switch', operations: [{ lineId: 'C2-D1', action: 'open' }] });
  await console.approve('operator');
  if (tooLate) await console.until(() => console.events('command').some(({ order }) => order.kind === 'breaker'));
  await console.command({ type: 'stop-sequence' });
  await console.sequenceEnd();
  expect(console.events('stop-requested')).toMatchObject([{ operator: 'Operator A', tooLate }]);
  expect(console.isClosed('C2-D1')).toBe(!tooLate);
  await expect(console.command({ type: 'stop-sequence' })).rejects.toThrow('Stop came too late');
});

test('a dead load too large for one line is brought back by shedding part of it first, and the reclosing is named', async () => {
  const console = await running();
  for (const lineId of ['D1-E1', 'E1-B1']) await console.inject({ kind: 'line-trip', lineId });
  await console.advance(10);
  await console.command({ type: 'release-line', lineId: 'E1-B1' });
  await console.command(shed(250));
  await console.until(() => console.state().shedMw?.[1] === 250, 60, 5);
  await console.command({ type: 'request-switch', operations: [{ lineId: 'E1-B1', action: 'close' }] });
  expect(console.state().proposals[0].options[0].recloses).toEqual([
    { lineId: 'E1-B1', trippedUtcMs: expect.any(Number) },
  ]);
  await console.approve('operator');
  await console.sequenceEnd();
  expect(console.emulator.truth().converters[5].pDcMw).toBeCloseTo(-230, 0);
});
