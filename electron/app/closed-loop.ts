import { deEnergisedOf, describeDeEnergised } from '../../solver/case/energisation.ts';
import type { Economics } from '../../solver/case/operating-point.ts';
import { caseAt, type Profile, profileEndS } from '../../solver/case/profile.ts';
import { withLayer } from '../../solver/model/dc-layer.ts';
import { lineReadings } from '../../solver/model/measured-state.ts';
import { SimulatedClock, wallClock } from '../clock.ts';
import { isGood } from '../control/estimation/measurement.ts';
import type { Emulator } from '../emulator/emulator.ts';
import { measuredLimitsMw, operatingCase } from '../protocol/operating-case.ts';
import { Refusal } from '../protocol/refusal.ts';
import { exposuresOf } from '../protocol/security.ts';
import { DEFAULT_SETTINGS, type Mode, type Settings } from '../protocol/settings.ts';
import type { Account, ConsoleState } from '../protocol/state.ts';
import { type Session, type SessionOptions, startSession } from './session.ts';

export interface ClosedLoopOptions extends Omit<SessionOptions, 'clock' | 'settings' | 'operator'> {
  profile: Profile;
  settings?: Partial<Settings>;
  mode?: Mode;
  /** `all` is for the emulator alone. */
  approve?: 'none' | 'all';
  /** Simulated time per wall time, on the emulator; as fast as it goes by default. A rig runs in real time. */
  speed?: number;
  signal?: AbortSignal;
  onCycle?: (state: ConsoleState) => void;
}

export interface ClosedLoopResult extends Partial<ReturnType<Emulator['meter']>>, Partial<Account> {
  cycles: number;
  /** Those that the plant confirmed. */
  dispatches: number;
  proposals: number;
  alarms: number;
  switchings: number;
  lossMwh: number;
  savedMwh: number;
  maxLineLoading: number;
  /** With costs: those of the last good reading. */
  last?: Economics;
  /** The AC buses that were de-energised at the end, and why nothing flowed then, if so. */
  notes?: string[];
  /** Why nothing was being sent at the end, if so. */
  held?: string;
}

/** The name under which a run with no window logs what it does. */
const OPERATOR = 'mtdc run';

/** The console with no window, from the profile's start to its end. */
export async function runClosedLoop(options: ClosedLoopOptions): Promise<ClosedLoopResult> {
  const { profile, approve, speed, signal, onCycle, mode = 'dispatch' } = options;
  const emulated = !options.link || options.emulate;
  if (!emulated && approve === 'all') throw new Refusal('Only a person may approve a switch on a rig.');
  const clock = emulated ? new SimulatedClock(speed) : wallClock();
  const settings = { ...DEFAULT_SETTINGS, ...options.settings };
  const session = await startSession({ ...options, clock, settings, operator: OPERATOR });
  const stop = (): void => void session.close('The run was stopped.');
  signal?.addEventListener('abort', stop);
  try {
    const tally = startTally(session);
    await session.command({ type: 'set-mode', mode });
    const startMs = clock.elapsedMs();
    const endMs = Math.max(startMs, profileEndS(profile) * 1000);
    for (let atMs = startMs; atMs < endMs && !signal?.aborted; atMs += session.state().settings.cycleS * 1000) {
      await session.run(atMs);
      onCycle?.(session.state());
      if (approve === 'all') await approveWaiting(session);
    }
    await session.run(endMs);
    const { cycle, energy, account, held, dispatch, goodReading } = session.state();
    const measured = { lossMwh: energy.lostMwh, savedMwh: energy.savedMwh, ...(goodReading?.economics && account) };
    const notes = [...deEnergisedAtEnd(session.state(), profile), ...(dispatch?.notes ?? [])];
    const atEnd = {
      ...(goodReading?.economics && { last: goodReading.economics }),
      ...(notes.length > 0 && { notes }),
      ...(held && { held }),
    };
    return { cycles: cycle, ...tally, ...measured, ...session.emulator?.meter(), ...atEnd };
  } finally {
    signal?.removeEventListener('abort', stop);
    await session.close('The profile has ended.');
  }
}

function deEnergisedAtEnd(state: ConsoleState, profile: Profile): string[] {
  const { wholeCase, goodReading } = state;
  if (!wholeCase || !goodReading) return [];
  const grid = withLayer(caseAt(wholeCase, profile, profileEndS(profile)), operatingCase(state, goodReading.snapshot));
  return describeDeEnergised(deEnergisedOf(grid));
}

/** Goes through the same select and confirm as an operator, so a refusal is logged and the run goes on. */
export async function approveWaiting(session: Session): Promise<void> {
  const [proposal] = session.state().proposals;
  const option = proposal?.options.find(({ obstacle }) => obstacle === undefined);
  if (!option) return;
  const choice = { proposalId: proposal.id, optionId: option.id };
  try {
    await session.command({ type: 'select', ...choice });
    const acknowledged = exposuresOf(option).map(({ outage }) => outage);
    await session.command({
      type: 'confirm',
      ...choice,
      acknowledged,
      reason: 'Approved automatically on the emulator.',
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

type Tally = Pick<ClosedLoopResult, 'dispatches' | 'proposals' | 'alarms' | 'switchings' | 'maxLineLoading'>;

/** What the console itself sees. The emulator's meter, where there is one, sees between the readings too. */
function startTally(session: Session): Tally {
  const tally = { dispatches: 0, proposals: 0, alarms: 0, switchings: 0, maxLineLoading: 0 };
  let counted = session.state().inEffect;
  session.subscribe((entries) => {
    const { grid, inEffect, mode } = session.state();
    if (inEffect !== counted) tally.dispatches++;
    counted = inEffect;
    for (const { event } of entries) {
      if (event.type === 'proposal-raised') tally.proposals++;
      if (event.type === 'alarm' && event.change === 'raised') tally.alarms++;
      if (
        event.type === 'snapshot' &&
        event.lossMw !== null &&
        isGood(event.snapshot) &&
        (inEffect || mode === 'monitor')
      ) {
        const limitsMw = measuredLimitsMw(grid, event.snapshot.busPu);
        for (const [index, { flowMw }] of lineReadings(grid, event.snapshot).entries()) {
          tally.maxLineLoading = Math.max(tally.maxLineLoading, flowMw / limitsMw[index]);
        }
      }
    }
  });
  return tally;
}
