import { join } from 'node:path';
import { _electron, type ElectronApplication } from '@playwright/test';
import { installedBinary } from '../../../electron/launch/electron-binary.ts';
import { PACKAGE_ROOT } from '../../../electron/locations.ts';
import { loadCase } from '../../support/cases.ts';
import { ConsolePage } from './console-page.ts';
import { test as base, withCase } from './fixtures.ts';

/** Chromium's sandbox does not run as root. */
export const SANDBOX_ARGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** Tests download nothing: they use MTDC_ELECTRON, or else the binary that `npm start` has fetched. */
const executablePath = process.env.MTDC_ELECTRON ?? installedBinary(join(PACKAGE_ROOT, 'node_modules/electron'));

export function skipWithoutElectron(): void {
  base.skip(!executablePath, 'No Electron binary: run "npm start" once, or set MTDC_ELECTRON');
}

export const DEMO_TITLE = `${loadCase('b4-modified').name} – MTDC Console`;

export interface Desktop {
  app: ElectronApplication;
  screen: ConsolePage;
}

export const test = base.extend<{ openDesktop(...args: string[]): Promise<Desktop> }>({
  async openDesktop({ dataFolder }, use) {
    let app: ElectronApplication | undefined;
    await use(async (...args) => {
      app = await _electron.launch({
        executablePath,
        args: [PACKAGE_ROOT, ...SANDBOX_ARGS, ...withCase(args)],
        env: { ...process.env, MTDC_DATA_DIR: dataFolder },
      });
      return { app, screen: new ConsolePage(await app.firstWindow()) };
    });
    await app?.close();
  },
});
