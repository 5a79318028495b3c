import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SolverClient } from '../../../../electron/control/solver/solver-client.ts';
import { energyNotServedOf } from '../../../../electron/journal/energy-not-served.ts';
import { openJournalReader } from '../../../../electron/journal/reader.ts';
import { seek } from '../../../../electron/journal/seek.ts';
import { markersOf } from '../../../../electron/journal/trend-query.ts';
import { describeEvent } from '../../../../electron/protocol/describe.ts';
import { ORDINARY_PLANT } from '../../../../electron/protocol/imperfections.ts';
import { sheddingOfferOf } from '../../../../electron/protocol/shedding-offer.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { dcGridViolations } from '../../../../solver/model/limits.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import {
  type ConsoleOptions,
  expectDispatchForThePlant,
  type RunningConsole,
  startConsole,
} from '../../../support/running-console.ts';

const b4 = loadCase('b4-modified');
const RESTORE = { type: 'restore-loads' } as const;

const shed = (console: RunningConsole, elementId: string, shedMw: number) =>
  console.command({ type: 'shed-loads', loads: [{ elementId, shedMw }] });
const steps = (console: RunningConsole) =>
  console.events('command').flatMap(({ order }) => (order.kind === 'shed' ? [order.shedMw] : []));
const eventTexts = ({ entries }: RunningConsole) => entries.flatMap(({ event }) => describeEvent(event)?.text ?? []);
const alarmText = (console: RunningConsole) => console.state().alarms.find(({ id }) => id === 'emergency')?.message;
const beyondShortTerm = ({ emulator }: RunningConsole) =>
  dcGridViolations(emulator.asBuilt(), emulator.truth(), 'short-term')
    .filter(({ value, limit }) => Math.abs(value / limit - 1) > 1e-4)
    .map(({ elementId }) => elementId);

/** On b4-modified, the trip leaves E1-B1 at 161% of its limit, and only shedding helps. */
async function afterTrip(options: ConsoleOptions = {}, lineIds = ['D1-E1']): Promise<RunningConsole> {
  const console = await startConsole({ settings: { method: 'static' }, ...options });
  await console.advance(options.imperfections ? 20 : 1);
  for (const lineId of lineIds) await console.inject({ kind: 'line-trip', lineId });
  await console.advance(6);
  return console;
}

async function takeOffer(console: RunningConsole): Promise<void> {
  const loads = sheddingOfferOf(console.state())!.map(({ id, shedMw }) => ({ elementId: id, shedMw }));
  await console.command({ type: 'shed-loads', loads });
}

function loggedSession({ journalPath, id }: RunningConsole) {
  const reader = openJournalReader(journalPath);
  onTestFinished(() => reader.close());
  return reader.session(id);
}

describe('the offer', () => {
  it('has one figure, is revised only when it no longer fits, and states a further shed as an addition', async () => {
    const console = await afterTrip();
    const loadStep = async (stepMw: number) => {
      await console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw });
      await console.advance(5);
    };
    const offered = () => console.events('shedding-offered').map(({ loads }) => loads[0].mw);
    expect(alarmText(console)).toMatch(/E1-B1.*Shedding 191 MW of D-E1/);
    for (const stepMw of [5, -15]) await loadStep(stepMw);
    expect(offered()).toEqual([191]);
    for (const stepMw of [-70, 80]) await loadStep(stepMw);
    expect(offered()).toEqual([191, 110, 191]);

    await takeOffer(console);
    expect(sheddingOfferOf(console.state())).toBeUndefined();
    await console.advance(1);
    await loadStep(40);
    expect(alarmText(console)).toContain('Shedding a further 37 MW of D-E1');
    await takeOffer(console);
    expect(
      eventTexts(console)
        .filter((text) => /offered|ordered/.test(text))
        .slice(2),
    ).toEqual([
      'Load shedding offered: 191 MW of D-E1',
      'Operator A ordered 191 MW of D-E1 shed',
      'Load shedding offered: a further 37 MW of D-E1',
      'Operator A ordered a further 37 MW of D-E1 shed, 228 MW in all',
    ]);
  });

  it('is derived for a journal that logs none, ends with the emergency, and is withdrawn after the alarm delay', async () => {
    const console = await afterTrip();
    const state = console.state();
    expect(sheddingOfferOf({ ...state, sheddingOffer: undefined })).toEqual([{ id: 'D-E1', mw: 191, shedMw: 191 }]);
    expect(sheddingOfferOf({ ...state, sheddingOffer: [] })).toBeUndefined();
    await console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: -250 });
    await console.advance(5);
    expect([sheddingOfferOf(console.state()), console.events('shedding-offer-withdrawn')]).toEqual([undefined, []]);
    await console.advance(20);
    expect(console.events('shedding-offer-withdrawn')).toHaveLength(1);
  });
});

describe('shedding above a short-term limit', () => {
  it('takes one step within a second whatever the ramp limits, logged first and with no overvoltage', async () => {
    const converters = b4.converters.map((each) => ({ ...each, rampMwPerS: 10 }));
    const console = await afterTrip({ grid: { ...b4, converters } });
    await console.advance(40);
    const onArrival: unknown[] = [];
    console.emulator.onCommand(({ kind }) => {
      if (kind === 'shed') onArrival.push(loggedSession(console).last.event, beyondShortTerm(console));
    });
    await takeOffer(console);
    await console.advance(1);
    expect(onArrival).toMatchObject([{ type: 'command', order: { kind: 'shed', shedMw: [0, 191] } }, []]);
    expect(console.state().dispatch?.status).not.toBe('emergency');
  });

  it('on a plant that lags, is neither offered twice nor followed by a dispatch for the load before it', async () => {
    const console = await afterTrip({ imperfections: ORDINARY_PLANT });
    await console.advance(10);
    await takeOffer(console);
    await console.advance(1);
    // A second order must not cut short the wait for the plant to make room.
    await shed(console, 'D-E1', 197);
    await console.advance(1);
    expect(steps(console)).toEqual([]);
    await console.until(() => steps(console).length > 0, 3.5);
    const since = console.entries.length;
    expect(console.entries.findLast(({ event }) => event.type === 'command')?.event).toHaveProperty(
      'order.kind',
      'shed',
    );
    await console.advance(10);
    expect(console.entries.slice(since).filter(({ event }) => event.type === 'shedding-offered')).toEqual([]);
    expect(console.state().dispatch?.status).not.toBe('emergency');
    expect(beyondShortTerm(console)).toEqual([]);

    await console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: 40 });
    await console.until(() => sheddingOfferOf(console.state()), 30, 5);
    const offers = console.events('shedding-offered').length;
    await takeOffer(console);
    await console.until(() => steps(console).length > 1, 30, 5);
    expect(console.events('shedding-offered')).toHaveLength(offers);
  });

  const bipole = loadCase('bipole');
  const weakBipole = (limitMw: number): GridCase => ({
    ...bipole,
    lines: bipole.lines.map((line) => (line.id.startsWith('Isle-South') ? { ...line, limitMw } : line)),
    generators: bipole.generators.map((each) => (each.id.startsWith('Gas') ? { ...each, pMaxMw: 300 } : each)),
  });

  it('makes room on a bipole, though the lower voltage raises the current in an overloaded return', async () => {
    const console = await afterTrip({ grid: weakBipole(440) }, ['North-South+', 'North-South-']);
    expect(beyondShortTerm(console)).toContain('Isle-South');
    await takeOffer(console);
    await console.advance(1);
    expect(beyondShortTerm(console)).toEqual([]);
  });

  it('makes room on one pole while the other is at its lowest voltage', async () => {
    const console = await afterTrip({ grid: weakBipole(700) }, ['North-South+']);
    await takeOffer(console);
    await console.advance(4);
    expect(beyondShortTerm(console)).not.toContain('Isle-South+');
  });

  it('makes no room that would take a further line past its short-term limit', async () => {
    const lines = b4.lines.map((line) =>
      line.id === 'A1-B1a' ? { ...line, limitMw: undefined, limitKa: 0.76, shortTermLimitKa: 0.76 } : line,
    );
    const console = await afterTrip({ grid: { ...b4, lines } });
    const seen: string[] = [];
    console.emulator.onCommand(() => seen.push(...beyondShortTerm(console)));
    await takeOffer(console);
    await console.advance(20);
    expect(new Set(seen)).toEqual(new Set(['E1-B1']));
  });

  it('restores no other load with it', async () => {
    const console = await afterTrip({ grid: withLoads(b4, 425, 400) });
    await shed(console, 'D-B1', 50);
    await console.until(() => steps(console).length > 0, 20, 5);
    await console.command({ type: 'clear-override', kind: 'load-shed', elementId: 'D-B1' });
    await shed(console, 'D-E1', 110);
    await console.advance(1);
    expect(steps(console).at(-1)).toEqual([50, 110]);
  });

  it.each([
    ['within the short-term limit', withLoads(b4, 425, 340), 'D-E1', [0, 120]],
    ['that does not relieve the overload', b4, 'D-B1', [120, 0]],
  ])('is not the case of a shed %s, which is ramped', async (_, grid, loadId, firstStep) => {
    const console = await afterTrip({ grid });
    await shed(console, loadId, 200);
    await console.advance(1);
    expect(steps(console)).toEqual([]);
    await console.until(() => steps(console).length > 0, 20, 5);
    expect(steps(console)[0]).toEqual(firstStep);
  });
});

describe('restoring', () => {
  it('is refused while the grid cannot carry the load, then ramped; replay marks both orders, and the energy is counted', async () => {
    const console = await afterTrip();
    await takeOffer(console);
    await console.advance(10);
    await expect(console.command(RESTORE)).rejects.toThrow(/not restored.*E1-B1/);
    await console.command({ type: 'release-line', lineId: 'D1-E1' });
    await console.command({ type: 'request-switch', operations: [{ lineId: 'D1-E1', action: 'close' }] });
    await console.approve('operator');
    await expect(console.command(RESTORE)).rejects.toThrow('switching sequence');
    await console.sequenceEnd();
    await console.command(RESTORE);
    expect(eventTexts(console).at(-1)).toBe('Operator A ordered 191 MW of D-E1 restored');
    await console.advance(30);
    expect(steps(console).map(([, mw]) => mw)).toEqual([191, 71, 0]);
    expectDispatchForThePlant(console);
    await expect(console.command(RESTORE)).rejects.toThrow('No load is ordered shed');

    const session = loggedSession(console);
    const marks = markersOf(session, { fromMs: 0, toMs: session.last.elapsedMs }).map(({ kind }) => kind);
    expect(marks.filter((kind) => kind !== 'alarm')).toEqual(['shed', 'approved', 'restored']);
    const decision = seek(session, { to: 'next', stop: 'decision', fromSeq: 1 })!;
    expect(sheddingOfferOf(decision.state)).toMatchObject([{ mw: 191 }]);
    const [all, part, none] = console.entries.flatMap(({ event, elapsedMs }) =>
      event.type === 'shed-reported' ? elapsedMs / 3_600_000 : [],
    );
    expect(energyNotServedOf(session)).toMatchObject({
      shedMwh: expect.closeTo(191 * (part - all) + 71 * (none - part), 9),
      cutOffMwh: 0,
    });
  });

  it('is refused for a load that has no supply, on old data, and if an order changes meanwhile', async () => {
    const console = await afterTrip({}, ['D1-E1', 'E1-B1']);
    await shed(console, 'D-E1', 100);
    await console.advance(18);
    await expect(console.command(RESTORE)).rejects.toThrow('480 MW of D-E1 would have no supply');
    const { shedMwh, cutOffMwh } = energyNotServedOf(loggedSession(console));
    expect([shedMwh, shedMwh + cutOffMwh]).toEqual(
      [(100 * 15) / 3600, (480 * 20) / 3600].map((mwh) => expect.closeTo(mwh, 9)),
    );

    await console.command({ type: 'clear-override', kind: 'load-shed', elementId: 'D-E1' });
    await shed(console, 'D-B1', 10);
    const solver = vi.mocked(SolverClient.prototype.call);
    const call = solver.getMockImplementation()!;
    solver.mockImplementationOnce(async function (this: SolverClient, ...args) {
      await shed(console, 'D-B1', 20);
      return call.apply(this, args);
    });
    await expect(console.command(RESTORE)).rejects.toThrow('overrides changed');
    await console.inject({ kind: 'link-loss', active: true });
    await console.advance(20);
    await expect(console.command(RESTORE)).rejects.toThrow('no fresh data');
  });

  it('one load into an overload stops at the short-term limit, with an alarm and an offer', async () => {
    const console = await afterTrip();
    await takeOffer(console);
    await console.advance(1);
    await console.command({ type: 'clear-override', kind: 'load-shed', elementId: 'D-E1' });
    await console.advance(40);
    expect(beyondShortTerm(console)).toEqual([]);
    expect(console.state().alarms.find(({ id }) => id === 'shedding')?.message).toMatch(/failed its check.*E1-B1/);
    expect(sheddingOfferOf(console.state())).toMatchObject([{ shedMw: expect.closeTo(188, -1) }]);
  });
});
