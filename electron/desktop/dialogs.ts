import { app, type BaseWindow, dialog, type FileFilter } from 'electron';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { resourcePath } from '../locations.ts';
import type { FilePurpose, Workspace } from '../protocol/workspace-requests.ts';

const FILE_KINDS: Record<FilePurpose, FileFilter> = {
  case: { name: 'Grid case', extensions: ['json', 'm'] },
  profile: { name: 'Load profile', extensions: ['csv', 'tsv', 'txt', 'xlsx', 'xlsm'] },
  link: { name: 'Link file', extensions: ['json'] },
  script: { name: 'Fault script', extensions: ['json'] },
  journal: { name: 'Journal', extensions: ['sqlite', 'db'] },
};

// None of these may be a `…Sync` dialog: the cycle runs in this process, and must go on behind them.

/** Each is told where to start: left to itself, Electron starts every one in Downloads. */
export class FileDialogs {
  readonly #workspace: () => Workspace;
  #lastFolder?: string;

  constructor(workspace: () => Workspace) {
    this.#workspace = workspace;
  }

  async chooseFile(window: BaseWindow, purpose: FilePurpose): Promise<string | undefined> {
    const kind = FILE_KINDS[purpose];
    const { filePaths } = await dialog.showOpenDialog(window, {
      title: `Open a ${kind.name.toLowerCase()}`,
      defaultPath: this.#startFolder(),
      filters: [kind, { name: 'All files', extensions: ['*'] }],
      properties: ['openFile'],
    });
    return this.#chosen(filePaths.at(0));
  }

  async chooseSavePath(window: BaseWindow, suggestedName: string): Promise<string | undefined> {
    const { filePath } = await dialog.showSaveDialog(window, {
      defaultPath: join(this.#startFolder(), suggestedName),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return this.#chosen(filePath || undefined);
  }

  /** That of the last file chosen, or else of the user's own latest case. */
  #startFolder(): string {
    const caseFolders = this.#workspace()
      .recent.map(({ files }) => dirname(resolve(files.casePath)))
      .filter((folder) => !folder.startsWith(resourcePath()));
    return this.#lastFolder ?? caseFolders.find(existsSync) ?? app.getPath('documents');
  }

  #chosen(path: string | undefined): string | undefined {
    if (path) this.#lastFolder = dirname(path);
    return path;
  }
}

/** `action` is the label of the button that goes ahead. Enter and Escape both keep the sequence running. */
export async function confirmInterruption(window: BaseWindow, action: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'A switching sequence is running.',
    detail: 'If you go on, it stops after its present step. The remaining steps are not carried out, now or later.',
    buttons: ['Let it finish', action],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return response === 1;
}
