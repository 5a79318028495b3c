import manifest from '../../package.json' with { type: 'json' };
import { type GridCase, hasAcNetwork } from '../../solver/case/case.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { conductorCaseOf } from '../../solver/case/poles.ts';
import { caseAt, type Profile } from '../../solver/case/profile.ts';
import { dcLayerOf } from '../../solver/model/dc-layer.ts';
import { hasCosts } from '../../solver/model/elements/generator.ts';
import { type Clock, PausableClock } from '../clock.ts';
import { Alarms } from '../control/alarms/alarms.ts';
import { caseConditions } from '../control/alarms/case-conditions.ts';
import { Controller } from '../control/controller.ts';
import { OperatorDesk } from '../control/operator-desk.ts';
import { carriedOver, leftInPlantBy } from '../control/overrides/restart-recovery.ts';
import { Recorder } from '../control/recorder.ts';
import { emulatedCase, inOperation } from '../emulator/emulated-case.ts';
import { type Emulator, startEmulator } from '../emulator/emulator.ts';
import { scriptClock } from '../emulator/script-clock.ts';
import { type FaultScript, type TimedFault, withFaults } from '../emulator/script.ts';
import { openJournal } from '../journal/journal.ts';
import { connectLink } from '../link/connect.ts';
import { type LinkFile, operableLineIds } from '../link/link-file.ts';
import type { OperatorCommand } from '../protocol/commands.ts';
import type { Consequence } from '../protocol/consequence.ts';
import type { Entry } from '../protocol/events.ts';
import type { Imperfections } from '../protocol/imperfections.ts';
import type { EndpointStatus } from '../protocol/plant.ts';
import type { SessionHeader } from '../protocol/records.ts';
import { conflictIn, type Settings, settingsFor } from '../protocol/settings.ts';
import type { ConsoleState } from '../protocol/state.ts';
import { holdYoungGeneration } from '../young-generation.ts';

export interface SessionOptions {
  grid: GridCase;
  journalPath: string;
  clock: Clock;
  settings: Settings;
  /** For this session alone. They come before `settings`, and hold as given whatever the grid's size. */
  sessionSettings?: Partial<Settings>;
  operator?: string;
  /** Without one, the built-in emulator serves a default map on free ports. */
  link?: LinkFile;
  /** Serve `link` from the built-in emulator. */
  emulate?: boolean;
  /** The console takes prices, schedules and the AC side from it, and the emulator the rest. */
  profile?: Profile;
  /** The emulator starts within its limits, even where the case has no set-points that would keep them. */
  inOperation?: boolean;
  /** Takes over no lock, override or note from the last session. */
  afresh?: boolean;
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
  /** What a command would do. Nothing changes. */
  preview(command: OperatorCommand): Promise<Consequence>;
  linkStatus(): EndpointStatus[];
  /** Runs the cycle until the clock reaches `untilMs`, or until the session is closed. */
  run(untilMs?: number): Promise<void>;
  close(reason: string): Promise<void>;
}

/** Opens the journal, starts the emulator where there is one, connects, and logs the session's start. */
export async function startSession(options: SessionOptions): Promise<Session> {
  if (options.sessionSettings) requireNoConflict(options.settings, options.sessionSettings);
  holdYoungGeneration();
  const closers: (() => unknown)[] = [];
  const closeAll = async (): Promise<void> => {
    for (const close of closers.splice(0).reverse()) await close();
  };
  try {
    const { clock, profile } = options;
    const grid = dcLayerOf(options.grid);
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
    if (previous && !options.afresh) recorder.note(...carriedOver(previous.state, recorder.state));
    const context = { clock, recorder, alarms: new Alarms(recorder, clock) };
    context.alarms.report('case', caseConditions(options.grid));
    emulator?.onScripted((fault) => {
      if (recorder.state.ended === undefined) recorder.note({ type: 'fault-injected', fault });
    });
    const loopClock =
      emulator && (options.script || options.meterFaults?.length) ? scriptClock(clock, emulator) : clock;
    const left = previous && !emulator ? leftInPlantBy(previous.state, grid) : undefined;
    const controller = new Controller({ ...context, clock: loopClock }, plantLink, profile, left);
    const desk = new OperatorDesk(context, controller, emulator && ((fault) => emulator.inject(fault)));
    let closing: Promise<void> | undefined;
    return {
      id: log.id,
      emulator,
      state: () => recorder.state,
      subscribe: (listener) => recorder.subscribe(listener),
      command: (command) => desk.serve(command),
      preview: (command) => desk.preview(command),
      linkStatus: () => plantLink.status(),
      run: (untilMs = Infinity) => controller.run(untilMs),
      close(reason) {
        if (clock instanceof PausableClock) clock.resume();
        return (closing ??= controller.close(reason).finally(closeAll));
      },
    };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

/** Throws an InputError that blames `--set`. */
export function requireNoConflict(settings: Settings, sessionSettings: Partial<Settings>): void {
  const conflict = conflictIn({ ...settings, ...sessionSettings });
  if (conflict) throw new InputError('--set', undefined, `${conflict} Set staleAfterS above cycleS.`);
}

async function plantFor(options: SessionOptions): Promise<{ emulator?: Emulator; link: LinkFile }> {
  const { clock, link, emulate, profile, noise, seed, imperfections } = options;
  if (link && !emulate) return { link };
  const asGiven = emulatedCase(options.grid);
  const grid = options.inOperation ? inOperation(asGiven, profile) : asGiven;
  const script = withFaults(options.script, options.meterFaults, grid);
  const emulator = await startEmulator({
    grid,
    wholeCase: options.grid,
    clock,
    link,
    profile,
    script,
    noise,
    seed,
    imperfections,
  });
  return { emulator, link: emulator.link };
}

function headerOf(options: SessionOptions, link: LinkFile, emulated: boolean): SessionHeader {
  const { grid: whole, profile, settings, operator } = options;
  const grid = dcLayerOf(whole);
  const operable = operableLineIds(link);
  const sheddable = link.endpoints.flatMap(({ signals }) =>
    signals.flatMap(({ kind, element }) => (kind === 'set-shed' && element !== undefined ? [element] : [])),
  );
  return {
    softwareVersion: manifest.version,
    // A breaker that the link cannot command is of no use to the search.
    grid: {
      ...grid,
      lines: grid.lines.map((line) => ({ ...line, switchable: line.switchable && operable.has(line.id) })),
    },
    ...(hasAcNetwork(whole) && { wholeCase: conductorCaseOf(whole) }),
    ...((!!profile?.prices?.size || hasCosts(profile ? caseAt(whole, profile, 0) : whole)) && { priced: true }),
    plant: emulated ? { kind: 'emulator', name: 'Built-in emulator' } : { kind: 'rig', name: link.name },
    link,
    ...(sheddable.length > 0 && { sheddable }),
    logsSheddingOffers: true,
    settings: { ...settingsFor(grid, settings), ...options.sessionSettings },
    mode: emulated ? 'dispatch' : 'monitor',
    ...(operator && { operator }),
  };
}
