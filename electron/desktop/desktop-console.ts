import { app, type BrowserWindow, dialog, Menu, powerSaveBlocker, type Session } from 'electron';
import type { AttachedWindow } from '../app/gateway.ts';
import { type ConsoleOptions, openConsole, type OpenConsole } from '../app/open-console.ts';
import { stopSignal } from '../app/stop-signals.ts';
import type { SessionFiles } from '../protocol/workspace-requests.ts';
import { confirmInterruption, FileDialogs } from './dialogs.ts';
import { attachWindow, sendPush } from './ipc-window.ts';
import { buildMenu } from './menu.ts';
import { openWallWindow } from './wall-window.ts';
import { createWindow } from './window.ts';

/** Starts the session, and only then makes its window, so that bad input never shows one. */
export async function openDesktopConsole(options: ConsoleOptions, pageSession: Session): Promise<BrowserWindow> {
  let onSessionChange: (() => void) | undefined = undefined;
  const dialogs = new FileDialogs(() => operatorConsole.workspace());
  const operatorConsole: OpenConsole = openConsole(options, {
    kind: 'desktop',
    chooseFile: (purpose) => dialogs.chooseFile(window, purpose),
    chooseSavePath: (suggestedName) => dialogs.chooseSavePath(window, suggestedName),
    confirmInterruption: () => confirmInterruption(window, 'Open the case anyway'),
    openWall: () => openWallWindow(window, operatorConsole.gateway, pageSession),
    onSessionChange: () => onSessionChange?.(),
  });
  await operatorConsole.start();
  // A computer that sleeps stops the cycle.
  powerSaveBlocker.start('prevent-app-suspension');

  const window = createWindow(pageSession);
  const attached = attachWindow(window.webContents, operatorConsole.gateway);
  onSessionChange = () => showMenu(window, attached, operatorConsole);
  onSessionChange();
  guardQuitting(window, operatorConsole);
  return window;
}

function showMenu(window: BrowserWindow, attached: AttachedWindow, operatorConsole: OpenConsole): void {
  async function open(files: SessionFiles): Promise<void> {
    const reply = await attached.request('open-session', files);
    if (reply.ok) return;
    await dialog.showMessageBox(window, { type: 'error', message: 'The case was not opened.', detail: reply.reason });
  }

  Menu.setApplicationMenu(
    buildMenu(operatorConsole.workspace(), {
      act: (action) => sendPush(window.webContents, { kind: 'menu', action }),
      open: (files) => void open(files),
    }),
  );
}

/** Every way out ends the session in the journal first. */
function guardQuitting(window: BrowserWindow, operatorConsole: OpenConsole): void {
  let leaving = false;

  async function quit(reason: string): Promise<void> {
    await operatorConsole.close(reason).catch(console.error);
    app.exit(0);
  }

  async function askToQuit(event: Electron.Event): Promise<void> {
    event.preventDefault();
    if (leaving) return;
    leaving = true;
    if (operatorConsole.isSwitching() && !(await confirmInterruption(window, 'Quit anyway'))) leaving = false;
    else await quit('The operator quit');
  }

  window.on('close', askToQuit);
  app.on('before-quit', askToQuit);
  // Windows shuts down or logs off without either event. It waits for the moment that the journal needs.
  window.on('query-session-end', (event) => {
    event.preventDefault();
    void quit('Windows shut down or logged off');
  });
  void stopSignal(operatorConsole).then((signal) => quit(`Stopped by ${signal}`));
}
