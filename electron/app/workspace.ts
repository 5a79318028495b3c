import { basename, extname } from 'node:path';
import { dcLayerOf } from '../../solver/model/dc-layer.ts';
import { probeLink } from '../link/probe.ts';
import type { Handlers } from '../protocol/gateway.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { FilePurpose, SessionFiles, Workspace, workspaceRequests } from '../protocol/workspace-requests.ts';
import type { LiveSession } from './live-session.ts';
import { readSessionFiles } from './read-session-files.ts';
import { bundledLinks, bundledScenarios, scenarioOfferedBeside } from './scenarios.ts';
import type { UserData } from './user-data.ts';

export interface WorkspaceParts {
  live: LiveSession;
  userData: UserData;
  journalPath: string;
  warnings: ReadonlySet<string>;
  chooseFile?(purpose: FilePurpose): Promise<string | undefined>;
  openWall?(): void;
}

export function workspaceHandlers(parts: WorkspaceParts): Handlers<keyof typeof workspaceRequests> {
  const { live, chooseFile, openWall } = parts;
  return {
    workspace: () => describeWorkspace(parts),
    async 'choose-file'({ purpose }) {
      if (!chooseFile) throw new Refusal('A browser has no file dialog here. Type the path instead.');
      return (await chooseFile(purpose)) ?? null;
    },
    async 'open-session'(files) {
      await live.open(files);
      return null;
    },
    async 'reset-exercise'() {
      await live.reset();
      return null;
    },
    'open-wall'() {
      if (!openWall) throw new Refusal('In a browser, open the console’s address with &wall added.');
      openWall();
      return null;
    },
    async 'probe-link'({ linkPath }) {
      const { casePath, dcOnly } = live.required().files;
      const { grid, link } = await readSessionFiles({ casePath, dcOnly, linkPath });
      return link ? probeLink(link, dcLayerOf(grid)) : [];
    },
    'save-layout'({ positions }) {
      live.required().layout.save(positions);
      return null;
    },
  };
}

export function describeWorkspace({ live, userData, journalPath, warnings }: WorkspaceParts): Workspace {
  return {
    current: live.running?.files,
    journalPath,
    bundled: bundledScenarios(),
    paperScenario: scenarioOfferedBeside(live.running?.files),
    recent: userData.recent().map((files) => ({ title: titleOf(files), files })),
    bundledLinks: bundledLinks(),
    importNotes: live.running?.importNotes ?? [],
    positions: live.running?.layout.positions() ?? [],
    warnings: [...warnings],
  };
}

function titleOf({ casePath, linkPath, emulate }: SessionFiles): string {
  const stem = (path: string): string => basename(path, extname(path));
  return linkPath ? `${stem(casePath)} on ${stem(linkPath)}${emulate ? ' (emulated)' : ''}` : stem(casePath);
}
