import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { type SessionOptions, startSession } from '../../electron/app/session.ts';
import { SimulatedClock } from '../../electron/clock.ts';
import { SolverClient } from '../../electron/control/solver/solver-client.ts';
import type { Entry, EventOf, EventType } from '../../electron/protocol/events.ts';
import type { Fault } from '../../electron/protocol/faults.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../electron/protocol/settings.ts';
import { isSwitching } from '../../electron/protocol/state.ts';
import { loadCase } from './cases.ts';
import { confirmation } from './confirmation.ts';
import { scratchFolder } from './mtdc.ts';

export type ConsoleOptions = Partial<Omit<SessionOptions, 'settings' | 'clock'>> & {
  settings?: Partial<Settings>;
  clock?: SimulatedClock;
};
export type RunningConsole = Awaited<ReturnType<typeof startConsole>>;

const PATIENCE = 15;
const { call } = SolverClient.prototype;

/**
 * Keeps a busy machine from changing the outcome. No setting can do that: the console holds its solver to less than a
 * cycle, and in real seconds even while simulated time stands still.
 */
function makeSolverPatient(): void {
  const stretched = (arg: unknown) =>
    arg instanceof Object && 'timeLimitS' in arg ? { ...arg, timeLimitS: PATIENCE * Number(arg.timeLimitS) } : arg;
  const spy = vi.spyOn(SolverClient.prototype, 'call').mockImplementation(function (
    this: SolverClient,
    task,
    args,
    deadlineMs,
  ) {
    return call.call(this, task, args.map(stretched) as typeof args, PATIENCE * deadlineMs);
  });
  onTestFinished(() => spy.mockRestore());
}

/** A whole console on a simulated clock: emulator, sockets, solver threads and a SQLite file. */
export async function startConsole(options: ConsoleOptions = {}) {
  const clock = options.clock ?? new SimulatedClock();
  const journalPath = options.journalPath ?? join(scratchFolder(), 'journal.sqlite');
  makeSolverPatient();
  const settings = { ...DEFAULT_SETTINGS, ...options.settings };
  const grid = options.grid ?? loadCase('b4-modified');
  const session = await startSession({ operator: 'Operator A', ...options, grid, clock, journalPath, settings });
  onTestFinished(() => session.close('The test ended.'));
  const entries: Entry[] = [];
  session.subscribe((added) => entries.push(...added));

  const advance = (seconds: number) => session.run(clock.elapsedMs() + seconds * 1000);
  const until = async (done: () => unknown, withinS = 60, stepS = 0.25) => {
    for (let waitedS = 0; !done() && waitedS < withinS; waitedS += stepS) await advance(stepS);
    expect(done(), `within ${withinS} s: ${String(done)}`).toBeTruthy();
  };
  const choice = (origin = 'solver') => {
    const proposal = session.state().proposals.find((each) => each.origin === origin)!;
    return { proposalId: proposal.id, optionId: proposal.options[0].id };
  };
  return {
    ...session,
    emulator: session.emulator!,
    clock,
    journalPath,
    entries,
    advance,
    until,
    choice,
    events: <Type extends EventType>(type: Type) =>
      entries.map(({ event }) => event).filter((event): event is EventOf<Type> => event.type === type),
    activeAlarms: () =>
      session
        .state()
        .alarms.filter(({ state }) => state !== 'returned-unacknowledged')
        .map(({ id }) => id),
    inject: (fault: Fault) => session.command({ type: 'inject-fault', fault }),
    isClosed: (lineId: string) => session.emulator!.truth().lines.find(({ id }) => id === lineId)!.closed,
    async proposed() {
      await until(() => session.state().proposals.length > 0, 60, 5);
      return choice();
    },
    async approve(origin = 'solver') {
      const chosen = choice(origin);
      await session.command({ type: 'select', ...chosen });
      await session.command(confirmation(session.state(), chosen));
    },
    sequenceEnd: () => until(() => !isSwitching(session.state()), 300),
  };
}

/** The plant has settled exactly where the last dispatch said it would, so that dispatch was for its real topology. */
export function expectDispatchForThePlant(console: RunningConsole): void {
  const { dispatch, inEffect, held } = console.state();
  expect(held).toBeUndefined();
  expect(inEffect).toBe(dispatch);
  expect(console.emulator.truth().lossMw).toBeCloseTo(dispatch!.lossMw, 3);
}
