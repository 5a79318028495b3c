import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { ConsolePage } from './console-page.ts';
import { serveConsole, type ServedConsole } from './served-console.ts';

interface Fixtures {
  /** The user's data folder of this test, outside the checkout. Also a place for scratch files. */
  dataFolder: string;
  /** Runs `mtdc console --browser` with these arguments and shows it in `page`. Any fault of the page fails the test. */
  openConsole(...args: string[]): Promise<{ screen: ConsolePage; served: ServedConsole }>;
}

/** A test that names no case runs on the paper's scenario. */
export function withCase(args: string[]): string[] {
  return args.length === 0 || args[0].startsWith('-') ? ['b4-modified', ...args] : args;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async dataFolder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), 'mtdc-e2e-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  async openConsole({ page, dataFolder }, use) {
    const screen = new ConsolePage(page);
    const started: ServedConsole[] = [];
    await use(async (...args) => {
      const served = await serveConsole(dataFolder, ...withCase(args));
      started.push(served);
      await page.goto(served.url);
      return { screen, served };
    });
    for (const served of started) await served.stop();
    expect(screen.faults).toEqual([]);
  },
});

export { expect };
