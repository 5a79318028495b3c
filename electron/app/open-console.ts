import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { withFileErrors } from '../files/file-error.ts';
import { dataFolder } from '../locations.ts';
import type { View } from '../protocol/gateway.ts';
import { Refusal } from '../protocol/refusal.ts';
import { isSwitching } from '../protocol/state.ts';
import type { SessionFiles, Workspace } from '../protocol/workspace-requests.ts';
import { ConsoleGateway } from './gateway.ts';
import { createHistory } from './history.ts';
import { type LiveOptions, LiveSession } from './live-session.ts';
import { createStudyService } from './study.ts';
import { UserData } from './user-data.ts';
import { describeWorkspace, workspaceHandlers, type WorkspaceParts } from './workspace.ts';

export interface ConsoleOptions extends Partial<LiveOptions> {
  files: SessionFiles;
}

/** What a host adds: only the desktop has dialogs. */
export interface Host extends Pick<WorkspaceParts, 'chooseFile' | 'openWall'> {
  kind: View['host'];
  chooseSavePath?: Parameters<typeof createHistory>[0]['chooseSavePath'];
  /** Whether to leave a switching sequence unfinished for another session. */
  confirmInterruption?(): Promise<boolean>;
  onSessionChange?(): void;
}

export interface OpenConsole {
  gateway: ConsoleGateway;
  /** Starts the first session. Throws an InputError. */
  start(): Promise<void>;
  isSwitching(): boolean;
  workspace(): Workspace;
  close(reason: string): Promise<void>;
}

/** The whole console but its windows: the session, its history and the workspace, behind one gateway. */
export function openConsole(options: ConsoleOptions, host: Host, folder = dataFolder()): OpenConsole {
  const warnings = new Set<string>();
  const userData = new UserData(folder, (sentence) => {
    if (warnings.has(sentence)) return;
    console.error(`mtdc: ${sentence}`);
    warnings.add(sentence);
    // Windows read the warnings with each view. The entries that led to this one go out first.
    if (live.running) queueMicrotask(() => gateway.pushView());
  });
  if (!options.journalPath) withFileErrors(folder, 'written', () => mkdirSync(folder, { recursive: true }));
  const journalPath = options.journalPath ?? join(folder, 'journal.sqlite');
  const history = createHistory({ journalPath, chooseSavePath: host.chooseSavePath });
  const study = createStudyService({
    userData,
    casesFolder: join(folder, 'cases'),
    chooseSavePath: host.chooseSavePath,
  });

  const live: LiveSession = new LiveSession({ ...options, journalPath }, userData, {
    onEntries: (entries) => gateway.pushEntries(entries),
    onChange() {
      gateway.pushView();
      host.onSessionChange?.();
    },
    async beforeReplacing() {
      if (switching() && !(await host.confirmInterruption?.())) {
        throw new Refusal('A switching sequence is running. Let it end, or stop it, before opening another case.');
      }
    },
  });

  const parts = { live, userData, journalPath, warnings, chooseFile: host.chooseFile, openWall: host.openWall };
  const gateway = new ConsoleGateway({
    view: () => ({ host: host.kind, live: liveView(), problem: live.problem }),
    onHandover: dropSelection,
    handlers: {
      ...history.handlers,
      ...study.handlers,
      ...workspaceHandlers(parts),
      'link-status': () => live.running?.session.linkStatus() ?? [],
      preview: (command) => live.required().session.preview(command),
      async command(command) {
        await live.required().session.command(command);
        return null;
      },
    },
  });

  function switching(): boolean {
    return live.running !== undefined && isSwitching(live.running.session.state());
  }

  function liveView(): View['live'] {
    if (!live.running) return undefined;
    const { session, clock, speed } = live.running;
    return {
      source: history.sourceOf(journalPath, session.id),
      state: session.state(),
      nowMs: clock.elapsedMs(),
      speed,
    };
  }

  /** The window that confirms a switch must be the one that selected it. */
  function dropSelection(): void {
    const session = live.running?.session;
    // A refusal means that the selection has just ended by itself.
    if (session?.state().selection) session.command({ type: 'cancel-selection' }).catch(() => undefined);
  }

  return {
    gateway,
    start: () => live.open(options.files),
    isSwitching: switching,
    workspace: () => describeWorkspace(parts),
    async close(reason) {
      try {
        await live.close(reason);
      } finally {
        await Promise.all([history.close(), study.close()]);
      }
    },
  };
}
