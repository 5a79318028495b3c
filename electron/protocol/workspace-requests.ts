import { z } from 'zod';

export const nothing = z.strictObject({});
export const path = z.string().min(1).max(4096);
const busPosition = z.strictObject({ busId: z.string(), position: z.strictObject({ x: z.number(), y: z.number() }) });

export const workspaceRequests = {
  workspace: nothing,
  /** The desktop's file dialog. In a browser the operator types a path instead. */
  'choose-file': z.strictObject({ purpose: z.enum(['case', 'profile', 'link', 'script', 'journal']) }),
  /**
   * Ends the session and starts another, once its files have been read without fault. Without `linkPath` the plant is
   * the built-in emulator. During a switching sequence the desktop asks first, and a browser is refused.
   */
  'open-session': z.strictObject({
    casePath: path,
    profilePath: path.optional(),
    scriptPath: path.optional(),
    linkPath: path.optional(),
    /** Serve the link file from the built-in emulator instead of a rig. */
    emulate: z.boolean().optional(),
    /** Read the DC grid of a `.m` file alone. */
    dcOnly: z.boolean().optional(),
  }),
  /** On the emulator: the same files from their start, with nothing that the last exercise left in force. */
  'reset-exercise': nothing,
  /** The desktop's second window. A browser opens its own address with `wall` added. */
  'open-wall': nothing,
  /** Reads a rig through a link file, and writes nothing to it. */
  'probe-link': z.strictObject({ linkPath: path }),
  /** Bus positions, saved with the case. */
  'save-layout': z.strictObject({ positions: z.array(busPosition).max(20_000) }),
};

export type SessionFiles = z.output<(typeof workspaceRequests)['open-session']>;

export type FilePurpose = z.output<(typeof workspaceRequests)['choose-file']>['purpose'];
export type BusPosition = z.output<typeof busPosition>;

export interface Workspace {
  current?: SessionFiles;
  journalPath?: string;
  bundled: { title: string; files: SessionFiles }[];
  /** The paper's scenario, while the demo runs. */
  paperScenario?: SessionFiles;
  recent: { title: string; files: SessionFiles }[];
  bundledLinks: { title: string; path: string }[];
  /** What the import of the current case assumed and left out. */
  importNotes: string[];
  /** Trouble with the user's data folder, such as a damaged settings file, each in a sentence for the operator. */
  warnings: string[];
  /** Positions saved since the session began, or kept for a case file that cannot be rewritten. */
  positions: BusPosition[];
}

export interface WorkspaceReplies {
  workspace: Workspace;
  'choose-file': string | null;
  'open-session': null;
  'reset-exercise': null;
  'open-wall': null;
  'probe-link': { endpointId: string; ok: boolean; finding: string }[];
  'save-layout': null;
}

export type MenuAction =
  | 'open-case'
  | 'connect'
  | 'open-journal'
  | 'export-session'
  | 'save-journal-copy'
  | 'sign-in'
  | 'show-overview'
  | 'show-tables'
  | 'show-events'
  | 'show-link'
  | 'show-sessions'
  | 'show-trainer'
  | 'show-settings'
  | 'show-help'
  | 'open-wall'
  | 'toggle-theme'
  | 'toggle-sound';
