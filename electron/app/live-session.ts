import { type Clock, PausableClock, SimulatedClock, wallClock } from '../clock.ts';
import type { TimedFault } from '../emulator/script.ts';
import type { Entry } from '../protocol/events.ts';
import { Refusal } from '../protocol/refusal.ts';
import { conflictIn, DEFAULT_SETTINGS, type Settings } from '../protocol/settings.ts';
import type { SessionFiles } from '../protocol/workspace-requests.ts';
import { CaseLayout } from './case-layout.ts';
import { readSessionFiles, type SessionInputs, usesEmulator } from './read-session-files.ts';
import { requireNoConflict, type Session, type SessionOptions, startSession } from './session.ts';
import type { UserData } from './user-data.ts';

export interface LiveOptions extends Pick<
  SessionOptions,
  'seed' | 'imperfections' | 'meterFaults' | 'sessionSettings'
> {
  journalPath: string;
  /** Signed in at the start. Whoever is signed in stays so from one session to the next. */
  operator?: string;
  /** These two, the seed and the imperfections apply whenever the plant is the emulator. */
  speed?: number;
  noise?: number;
}

export interface LiveListener {
  onEntries(entries: Entry[]): void;
  /** Another session has started, or there is none. */
  onChange(): void;
  /** Rejects with a `Refusal` to keep the running session. */
  beforeReplacing(): Promise<void>;
}

export interface Running {
  session: Session;
  clock: Clock;
  speed: number;
  files: SessionFiles;
  importNotes: string[];
  layout: CaseLayout;
}

/** Holds the session that runs now, and puts another in its place. */
export class LiveSession {
  running?: Running;
  /** Why none runs. */
  problem?: string;
  readonly #options: LiveOptions;
  readonly #userData: UserData;
  readonly #listener: LiveListener;
  /** They name elements of the first case, so the first session uses them up. */
  readonly #meterFaults: TimedFault[];
  /** Each holds until the console is closed, or an operator changes it. */
  #sessionSettings: Partial<Settings>;
  #operator?: string;
  #starting?: Promise<void>;
  #hasStarted = false;
  #closed = false;

  constructor(options: LiveOptions, userData: UserData, listener: LiveListener) {
    this.#options = options;
    this.#userData = userData;
    this.#listener = listener;
    this.#meterFaults = [...(options.meterFaults ?? [])];
    this.#sessionSettings = options.sessionSettings ?? {};
    this.#operator = options.operator;
  }

  required(): Running {
    if (!this.running) throw new Refusal('No session is running. Open a case first.');
    return this.running;
  }

  /** A fault in any of the files leaves the running session as it is. */
  async open(files: SessionFiles, afresh = false): Promise<void> {
    const inputs = await readSessionFiles(files);
    await this.#listener.beforeReplacing();
    if (this.#closed) throw new Refusal('The console is shutting down.');
    if (this.#starting) throw new Refusal('Another case is being opened.');
    this.#starting = this.#replace(inputs, afresh);
    try {
      await this.#starting;
    } finally {
      this.#starting = undefined;
      this.#listener.onChange();
    }
  }

  async reset(): Promise<void> {
    const { files } = this.required();
    if (!usesEmulator(files)) throw new Refusal('Only an exercise on the built-in emulator can be reset.');
    await this.open(files, true);
  }

  async close(reason: string): Promise<void> {
    this.#closed = true;
    await Promise.allSettled([this.#starting]);
    await this.#end(reason);
  }

  async #replace(
    { files, importNotes, grid, profile, script, link, emulate }: SessionInputs,
    afresh: boolean,
  ): Promise<void> {
    try {
      await this.#end(afresh ? 'The exercise was reset' : 'Another session was opened');
      const { speed, noise, seed, imperfections } = usesEmulator(files) ? this.#options : {};
      const running = speed === undefined ? wallClock() : new SimulatedClock(speed);
      const clock = usesEmulator(files) ? new PausableClock(running) : running;
      const layout = new CaseLayout(files.casePath, grid, this.#userData);
      const session = await startSession({
        grid: layout.grid,
        profile,
        script,
        link,
        emulate,
        inOperation: true,
        afresh,
        journalPath: this.#options.journalPath,
        settings: this.#savedSettings(),
        sessionSettings: this.#sessionSettings,
        operator: this.#operator,
        clock,
        noise,
        seed,
        imperfections,
        meterFaults: this.#meterFaults.splice(0),
      });
      this.running = { session, clock, speed: speed ?? 1, files, importNotes, layout };
      this.#hasStarted = true;
      this.problem = undefined;
      this.#userData.noteRecent(files);
      session.subscribe((entries) => this.#hear(entries));
      session.run().catch((error: Error) => this.#fail(session, error));
    } catch (error) {
      this.problem = (error as Error).message;
      throw error;
    }
  }

  /** They give way to `--set`, which is refused only at the first start, and only if the defaults conflict with it too. */
  #savedSettings(): Settings {
    if (!this.#hasStarted && conflictIn({ ...DEFAULT_SETTINGS, ...this.#sessionSettings })) {
      requireNoConflict(this.#userData.settings(), this.#sessionSettings);
    }
    return this.#userData.settings(this.#sessionSettings);
  }

  #hear(entries: Entry[]): void {
    for (const { event } of entries) {
      if (event.type === 'settings-changed') {
        this.#userData.saveSettings(event.changes);
        const untouched = Object.entries(this.#sessionSettings).filter(([name]) => !(name in event.changes));
        this.#sessionSettings = Object.fromEntries(untouched);
      }
      if (event.type === 'signed-in') this.#operator = event.operator;
    }
    this.#listener.onEntries(entries);
  }

  async #end(reason: string): Promise<void> {
    const ending = this.running;
    this.running = undefined;
    await ending?.session.close(reason);
  }

  /** A cycle that has died must not go on looking live. */
  async #fail(session: Session, error: Error): Promise<void> {
    console.error(error);
    if (this.running?.session !== session) return;
    this.problem = `The cycle stopped on an internal error: ${error.message}. Nothing more is sent. Open the case again.`;
    await this.#end(`Internal error: ${error.message}`).catch(console.error);
    this.#listener.onChange();
  }
}
