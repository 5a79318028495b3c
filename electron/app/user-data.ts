import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { conflictIn, DEFAULT_SETTINGS, resolutionOf, type Settings, settingsSchema } from '../protocol/settings.ts';
import { type BusPosition, type SessionFiles, workspaceRequests } from '../protocol/workspace-requests.ts';
import { isBundled } from './scenarios.ts';
import { StoredFile, type Warn } from './stored-file.ts';

const MOST_RECENT = 10;

/** What the console remembers from one start to the next, beside the journal. */
export class UserData {
  readonly #folder: string;
  readonly #warn: Warn;
  /** Holds only the settings that were ever changed. */
  readonly #settings: StoredFile<Partial<Settings>>;
  readonly #recent: StoredFile<SessionFiles[]>;

  constructor(folder: string, warn: Warn) {
    this.#folder = folder;
    this.#warn = warn;
    this.#settings = new StoredFile(join(folder, 'settings.json'), 'settings', settingsSchema.partial(), warn);
    this.#recent = new StoredFile(
      join(folder, 'recent.json'),
      'cases',
      z.array(workspaceRequests['open-session']),
      warn,
    );
  }

  /** Those saved, adjusted so that they can start under `sessionSettings`. The file stays as it is. */
  settings(sessionSettings: Partial<Settings> = {}): Settings {
    const saved = this.#settings.read() ?? {};
    const resolution = this.#resolve('For this session', saved, sessionSettings);
    return { ...DEFAULT_SETTINGS, ...saved, ...resolution };
  }

  /** The changes were checked against the settings in force, which `--set` or another console makes differ from the file's. */
  saveSettings(changes: Partial<Settings>): void {
    this.#orWarn('The settings hold for now, but', () =>
      this.#settings.update((saved = {}) => ({
        ...saved,
        ...changes,
        ...this.#resolve('In the saved settings', saved, changes),
      })),
    );
  }

  /** Newest first. */
  recent(): SessionFiles[] {
    return (this.#recent.read() ?? []).filter(({ casePath }) => existsSync(casePath));
  }

  noteRecent(files: SessionFiles): void {
    const differs = (other: SessionFiles): boolean =>
      other.casePath !== files.casePath || other.linkPath !== files.linkPath;
    this.#orWarn('This case is not in the recent list, as', () =>
      this.#recent.update((old = []) => [files, ...old.filter(differs)].slice(0, MOST_RECENT)),
    );
  }

  /** Positions for a case whose own file cannot take them. */
  layout(casePath: string): BusPosition[] {
    return this.#layoutFile(casePath).read() ?? [];
  }

  saveLayout(casePath: string, positions: BusPosition[]): void {
    this.#layoutFile(casePath).update(() => positions);
  }

  #layoutFile(casePath: string): StoredFile<BusPosition[]> {
    // A bundled case moves with each installation, so it goes by its name alone.
    const place = isBundled(casePath) ? 'bundled' : createHash('sha256').update(casePath).digest('hex').slice(0, 12);
    const path = join(this.#folder, 'layouts', `${basename(casePath).slice(0, 60)}.${place}.json`);
    return new StoredFile(path, 'positions', workspaceRequests['save-layout'].shape.positions, this.#warn);
  }

  /** The change that ends a conflict between these settings, with a warning that names it. */
  #resolve(scope: string, saved: Partial<Settings>, preferred: Partial<Settings>): Partial<Settings> | undefined {
    const asked = { ...DEFAULT_SETTINGS, ...saved, ...preferred };
    const resolution = resolutionOf(saved, preferred);
    for (const [name, seconds] of Object.entries(resolution ?? {})) {
      this.#warn(
        `${scope}, ${name} is ${seconds} s instead of ${asked[name as keyof Settings]} s. ${conflictIn(asked)}`,
      );
    }
    return resolution;
  }

  /** A full disk here must not stop the console. */
  #orWarn(consequence: string, write: () => void): void {
    try {
      write();
    } catch (error) {
      this.#warn(`${consequence} ${(error as Error).message}.`);
    }
  }
}
