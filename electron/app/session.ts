import manifest from '../../package.json' with { type: 'json' };
import type { GridCase } from '../../solver/grid/case.ts';
import type { Profile } from '../../solver/grid/profile.ts';
import type { Clock } from '../clock.ts';
import { Alarms } from '../control/alarms.ts';
import { Controller } from '../control/controller.ts';
import { carriedOver } from '../control/left-over.ts';
import { OperatorDesk } from '../control/operator-desk.ts';
import { Recorder } from '../control/recorder.ts';
import { startEmulator, type Emulator } from '../emulator/emulator.ts';
import { type FaultScript, type TimedFault, withFaults } from '../emulator/script.ts';
import { openJournal } from '../journal/journal.ts';
import { connectLink } from '../link/connect.ts';
import { operableLineIds, type LinkFile } from '../link/link-file.ts';
import type { OperatorCommand } from '../protocol/commands.ts';
import type { Entry } from '../protocol/events.ts';
import type { Imperfections } from '../protocol/imperfections.ts';
import type { EndpointStatus } from '../protocol/plant.ts';
import type { SessionHeader } from '../protocol/records.ts';
import { type Settings, settingsFor } from '../protocol/settings.ts';
import type { ConsoleState } from '../protocol/state.ts';

export interface SessionOptions {
  grid: GridCase;
  journalPath: string;
  clock: Clock;
  settings: Settings;
  operator?: string;
  /** Without one, the built-in emulator serves a default map on free ports. */
  link?: LinkFile;
  /** Serve `link` from the built-in emulator. */
  emulate?: boolean;
  profile?: Profile;
  script?: FaultScript;
  /** How far the emulator's loads wander, as a share of each. */
  noise?: number;
  seed?: number;
  /** How the emulator differs from the case, and which of its meters fail when. */
  imperfections?: Partial<Imperfections>;
  meterFaults?: TimedFault[];
}

export interface Session {
  /** Its number in the journal. */
  readonly id: number;
  readonly emulator?: Emulator;
  state(): ConsoleState;
  subscribe(listener: (entries: Entry[]) => void): () => void;
  /** Rejects with a `Refusal` where a rule forbids it. */
  command(command: OperatorCommand): Promise<void>;
  linkStatus(): EndpointStatus[];
  /** Runs the cycle until the clock reaches `untilMs`, or until the session is closed. */
  run(untilMs?: number): Promise<void>;
  close(reason: string): Promise<void>;
}

/** Opens the journal, starts the emulator where there is one, connects, and logs the session's start. */
export async function startSession(options: SessionOptions): Promise<Session> {
  const closers: (() => unknown)[] = [];
  const closeAll = async (): Promise<void> => {
    for (const close of closers.splice(0).reverse()) await close();
  };
  try {
    const { grid, clock } = options;
    const journal = openJournal(options.journalPath);
    closers.push(() => journal.close());
    const { emulator, link } = await plantFor(options);
    closers.push(() => emulator?.close());
    const plantLink = await connectLink(link, grid, { clock });
    closers.push(() => plantLink.close());

    const header = headerOf(options, link, emulator !== undefined);
    const previous = journal.previousSession(grid.name, header.plant.name);
    const log = journal.beginSession();
    const recorder = new Recorder(log, clock, header);
    if (previous) recorder.note(...carriedOver(previous.state, recorder.state));
    const context = { clock, recorder, alarms: new Alarms(recorder, clock) };
    const controller = new Controller(context, plantLink);
    const desk = new OperatorDesk(context, controller, emulator && ((fault) => emulator.inject(fault)));
    let closing: Promise<void> | undefined;
    return {
      id: log.id,
      emulator,
      state: () => recorder.state,
      subscribe: (listener) => recorder.subscribe(listener),
      command: (command) => desk.serve(command),
      linkStatus: () => plantLink.status(),
      run: (untilMs = Infinity) => controller.run(untilMs),
      close: (reason) => (closing ??= controller.close(reason).finally(closeAll)),
    };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

async function plantFor(options: SessionOptions): Promise<{ emulator?: Emulator; link: LinkFile }> {
  const { grid, clock, link, emulate, profile, noise, seed, imperfections } = options;
  if (link && !emulate) return { link };
  const script = withFaults(options.script, options.meterFaults, grid);
  const emulator = await startEmulator({ grid, clock, link, profile, script, noise, seed, imperfections });
  return { emulator, link: emulator.link };
}

function headerOf({ grid, settings, operator }: SessionOptions, link: LinkFile, emulated: boolean): SessionHeader {
  const operable = operableLineIds(link);
  return {
    softwareVersion: manifest.version,
    // A breaker that the link cannot command is of no use to the search.
    grid: {
      ...grid,
      lines: grid.lines.map((line) => ({ ...line, switchable: line.switchable && operable.has(line.id) })),
    },
    plant: emulated ? { kind: 'emulator', name: 'Built-in emulator' } : { kind: 'rig', name: link.name },
    link,
    settings: settingsFor(grid, settings),
    mode: emulated ? 'dispatch' : 'monitor',
    ...(operator && { operator }),
  };
}
