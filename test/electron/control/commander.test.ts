import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SimulatedClock } from '../../../electron/clock.ts';
import { Alarms } from '../../../electron/control/alarms/alarms.ts';
import { Commander, type Draft } from '../../../electron/control/commander.ts';
import { ControlAuthority } from '../../../electron/control/control-authority.ts';
import { Planner } from '../../../electron/control/cycle/planner.ts';
import { BreakerWatch } from '../../../electron/control/estimation/breaker-watch.ts';
import type { Measurement } from '../../../electron/control/estimation/measurement.ts';
import { Observer } from '../../../electron/control/estimation/observer.ts';
import { Recorder } from '../../../electron/control/recorder.ts';
import { startEmulator } from '../../../electron/emulator/emulator.ts';
import { openJournal } from '../../../electron/journal/journal.ts';
import { connectLink } from '../../../electron/link/connect.ts';
import type { StepSummary } from '../../../electron/protocol/records.ts';
import { DEFAULT_SETTINGS, type Mode } from '../../../electron/protocol/settings.ts';
import { bestDispatch } from '../../../solver/problems/best-dispatch.ts';
import { loadCase } from '../../support/cases.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import * as flows from '../../../solver/analysis/power-flow/droop-flow.ts';

// The commander is asked for what no correct caller asks: each of its guards must hold by itself.

const grid = loadCase('b4-modified');
const { setPoints } = bestDispatch(grid, { margin: 'paper', timeLimitS: 60 })!;
const draft: Draft = { purpose: 'cycle', status: 'optimal', setPoints, solveMs: 0 };
const STEADY = { rating: 'continuous', tolerated: [] } as const;
const OPEN = { lineId: 'C2-D1', action: 'open' } as const;

async function startCommander(mode: Mode = 'dispatch') {
  const clock = new SimulatedClock();
  const rig = await startEmulator({ grid, clock });
  const link = await connectLink(rig.link, grid, { clock });
  const path = join(scratchFolder(), 'journal.sqlite');
  const journal = openJournal(path);
  onTestFinished(async () => void (await Promise.all([link.close(), rig.close(), journal.close()])));
  const plant = { kind: 'rig', name: 'Rig' } as const;
  const header = { softwareVersion: '1', grid, plant, link: rig.link, settings: DEFAULT_SETTINGS, mode };
  const recorder = new Recorder(journal.beginSession(), clock, header);
  const context = { clock, recorder, alarms: new Alarms(recorder, clock) };
  const breakers = new BreakerWatch(context);
  const observer = new Observer(context, link, breakers, new Planner(context, breakers));
  const commander = new Commander(context, link, observer, new ControlAuthority(context, link, () => undefined));
  const reached = vi.fn();
  rig.onCommand(reached);
  return {
    commander,
    recorder,
    rig,
    reached,
    measurement: (await observer.observe()) as Measurement,
    failJournal: () => chmodSync(path, 0o444),
    approve() {
      const steps = [{ kind: 'operate', operation: OPEN }] as StepSummary[];
      recorder.commit({ type: 'sequence-started', proposalId: 'P1', steps });
    },
  };
}
type Bench = Awaited<ReturnType<typeof startCommander>>;

describe('the commander', () => {
  it('sends checked set-points, an approved operation and the heartbeat', async () => {
    const { commander, measurement, approve, reached, rig } = await startCommander();
    await commander.dispatch(measurement, draft, STEADY);
    approve();
    await commander.operate(OPEN);
    await commander.beat();
    expect(reached).toHaveBeenCalledTimes(2);
    expect(rig.heartbeatAgeMs()).toBeLessThan(Infinity);
  });

  it('refuses set-points that break a limit', async () => {
    const { commander, measurement, reached } = await startCommander();
    const raised = { ...draft, setPoints: setPoints.map((each) => ({ ...each, vPu: each.vPu + 0.05 })) };
    await expect(commander.dispatch(measurement, raised, STEADY)).rejects.toThrow(/failed their check/);
    expect(reached).not.toHaveBeenCalled();
  });

  it('does not take the power flow at its word', async () => {
    const { commander, measurement } = await startCommander();
    const flow = flows.droopFlow(grid, setPoints);
    const defect = vi.spyOn(flows, 'droopFlow').mockReturnValue({ ...flow, lossMw: flow.lossMw + 0.01 });
    onTestFinished(() => defect.mockRestore());
    await expect(commander.dispatch(measurement, draft, STEADY)).rejects.toThrow(/equation total-loss/);
  });

  const ended = { type: 'sequence-ended', proposalId: 'P1', outcome: 'failed' } as const;
  it.each<[string, (bench: Bench) => unknown]>([
    ['with no approval', ({ commander }) => commander.operate(OPEN)],
    ['of another line', ({ commander, approve }) => (approve(), commander.operate({ ...OPEN, lineId: 'A1-B4' }))],
    ['the other way', ({ commander, approve }) => (approve(), commander.operate({ ...OPEN, action: 'close' }))],
    ['after its end', ({ commander, approve, recorder }) => (approve(), recorder.note(ended), commander.operate(OPEN))],
    ['after Stop', ({ commander, approve }) => (approve(), commander.stopSequence('Stop.'), commander.operate(OPEN))],
  ])('refuses an operation %s', async (_, attempt) => {
    const bench = await startCommander();
    await expect(async () => attempt(bench)).rejects.toThrow(/No approved sequence|Stop/);
    expect(bench.reached).not.toHaveBeenCalled();
  });

  it.each([
    ['in Monitor', 'monitor', /Monitor/],
    ['while the journal fails', 'dispatch', /journal cannot be written/],
  ] as const)('writes nothing %s, not even the heartbeat', async (_, mode, reason) => {
    const { commander, measurement, approve, failJournal, reached, rig } = await startCommander(mode);
    approve();
    if (mode === 'dispatch') failJournal();
    await expect(commander.dispatch(measurement, draft, STEADY)).rejects.toThrow(reason);
    await expect(commander.operate(OPEN)).rejects.toThrow(reason);
    await commander.beat();
    expect(reached).not.toHaveBeenCalled();
    expect(rig.heartbeatAgeMs()).toBe(Infinity);
  });
});
