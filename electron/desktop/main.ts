import { CommanderError } from 'commander';
import { app, BrowserWindow, dialog, session } from 'electron';
import { join } from 'node:path';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { followLauncher } from '../launch/follow-launcher.ts';
import { OPENED_LINE } from '../launch/opened-line.ts';
import { dataFolder } from '../locations.ts';
import { readCommandLine } from './command-line.ts';
import { openDesktopConsole } from './desktop-console.ts';
import { confine, lockDown } from './guards.ts';
import { PAGE_URL, registerPageScheme, servePage } from './page.ts';

async function main(): Promise<void> {
  const { options, pageFolder, plain } = readCommandLine(process.argv);
  followLauncher(() => app.exit(0));
  if (app.commandLine.hasSwitch('no-sandbox')) console.error("mtdc: the window runs without Chromium's sandbox.");
  app.setPath('userData', join(dataFolder(), 'chromium'));
  const first = app.requestSingleInstanceLock({ plain });
  if (!first && plain) {
    console.log('MTDC Console is open already.');
    return app.exit(0);
  }
  app.on('second-instance', (_event, _argv, _folder, other) => {
    if ((other as { plain: boolean }).plain) BrowserWindow.getAllWindows().at(0)?.show();
  });
  app.on('web-contents-created', (_event, contents) => confine(contents));
  app.setAboutPanelOptions({
    applicationName: app.name,
    applicationVersion: app.getVersion(),
    copyright: 'MIT licence',
  });
  registerPageScheme();

  await app.whenReady();
  // A second console, on a journal of its own, cannot share Chromium's files with the first.
  const pageSession = first ? session.defaultSession : session.fromPartition('in-memory');
  lockDown(pageSession);
  servePage(pageSession, pageFolder);
  try {
    const window = await openDesktopConsole(options, pageSession);
    console.log(OPENED_LINE);
    window.loadURL(PAGE_URL).catch(console.error);
  } catch (error) {
    // Started from an icon, it has no terminal to complain to.
    if (plain && app.isPackaged) dialog.showErrorBox('MTDC Console cannot start', (error as Error).message);
    throw error;
  }
}

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(error instanceof InputError ? `mtdc: ${error.message}` : error);
  return error instanceof InputError ? 2 : 1;
}

// Not awaited: Electron does not become ready until this module has finished loading.
main().catch((error: unknown) => app.exit(exitStatusOf(error)));
