import { dialog, type BaseWindow, type FileFilter } from 'electron';
import type { FilePurpose } from '../protocol/workspace-requests.ts';

const FILE_KINDS: Record<FilePurpose, FileFilter> = {
  case: { name: 'Grid case', extensions: ['json', 'm'] },
  profile: { name: 'Load profile', extensions: ['csv', 'tsv', 'txt', 'xlsx', 'xlsm'] },
  link: { name: 'Link file', extensions: ['json'] },
  script: { name: 'Fault script', extensions: ['json'] },
  journal: { name: 'Journal', extensions: ['sqlite', 'db'] },
};

// None of these may be a `…Sync` dialog: the cycle runs in this process, and must go on behind them.

export async function chooseFile(window: BaseWindow, purpose: FilePurpose): Promise<string | undefined> {
  const kind = FILE_KINDS[purpose];
  const { filePaths } = await dialog.showOpenDialog(window, {
    title: `Open a ${kind.name.toLowerCase()}`,
    filters: [kind, { name: 'All files', extensions: ['*'] }],
    properties: ['openFile'],
  });
  return filePaths.at(0);
}

export async function chooseSavePath(window: BaseWindow, suggestedName: string): Promise<string | undefined> {
  const { filePath } = await dialog.showSaveDialog(window, {
    defaultPath: suggestedName,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return filePath || undefined;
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

export async function showProblem(window: BaseWindow, message: string, detail: string): Promise<void> {
  await dialog.showMessageBox(window, { type: 'error', message, detail });
}
