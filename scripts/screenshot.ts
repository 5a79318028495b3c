// Makes the manual's pictures from the built console: docs/screenshot.png from the demo, and those of docs/tutorial.md by
// following it. Name `demo` or `tutorial` to make only those.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, chromium, expect } from '@playwright/test';
import { chromiumOptions } from '../test/e2e/support/chromium.ts';
import { ConsolePage } from '../test/e2e/support/console-page.ts';
import { serveConsole } from '../test/e2e/support/served-console.ts';

interface Story {
  consoleArguments: string[];
  follow(screen: ConsolePage): Promise<void>;
}

const DOCS = fileURLToPath(new URL('../docs', import.meta.url));
const WINDOW = {
  viewport: { width: 1600, height: 900 },
  deviceScaleFactor: 1.25,
  colorScheme: 'light',
  reducedMotion: 'reduce',
} as const;
const SETTLING_MS = 10_000;
const PATIENCE_MS = 180_000;

const STORIES: Record<string, Story> = {
  demo: { consoleArguments: ['--speed', '4', '--operator', 'Day shift'], follow: followDemo },
  tutorial: { consoleArguments: [join(DOCS, 'tutorial/triangle.json')], follow: followTutorial },
};

/** Takes the picture once the proposal has waited for the trends to fill. */
async function followDemo(screen: ConsolePage): Promise<void> {
  await screen.proposal('Open Forties-Dogger').waitFor();
  await screen.page.waitForTimeout(3 * SETTLING_MS);
  await acknowledgeAlarms(screen);
  await screen.page.getByRole('button', { name: 'Select', exact: true, disabled: false }).waitFor();
  await photograph(screen, 'screenshot.png');
}

async function followTutorial(screen: ConsolePage): Promise<void> {
  const { page } = screen;
  const title = 'Open Coast-City';
  await screen.proposal(title).waitFor();
  await page.getByRole('button', { name: 'Sign in' }).click();
  await screen.giveName('Day shift');
  await acknowledgeAlarms(screen);
  await photograph(screen, 'tutorial/proposal.png');

  await screen.select(title);
  await screen.acceptRisks();
  await page.getByRole('button', { name: 'Confirm', exact: true, disabled: false }).waitFor();
  await photograph(screen, 'tutorial/selected.png');

  await screen.button('Confirm').click();
  await expect(screen.breaker('Coast-City')).toHaveClass(/open/, { timeout: PATIENCE_MS });
  await page.waitForTimeout(SETTLING_MS);
  await photograph(screen, 'tutorial/switched.png');

  await page.keyboard.press('Alt+5');
  await screen.button('Replay session 1').click();
  await screen.button('Next decision').click();
  await page.getByRole('region', { name: 'Replay' }).getByText('Day shift approved').waitFor();
  await screen.proposal(title).waitFor();
  // The trends are fetched after the jump.
  await page.waitForTimeout(SETTLING_MS);
  await photograph(screen, 'tutorial/replay.png');
}

async function acknowledgeAlarms({ page }: ConsolePage): Promise<void> {
  await page.getByRole('region', { name: 'Condition' }).getByText('No alarm is active').waitFor();
  const acknowledge = page.getByRole('button', { name: 'Acknowledge', exact: true, disabled: false });
  for (const button of (await acknowledge.all()).reverse()) await button.click();
}

async function photograph({ page, faults }: ConsolePage, name: string): Promise<void> {
  await page.mouse.move(-1, -1);
  expect(faults).toEqual([]);
  await page.screenshot({ path: join(DOCS, name) });
  console.log(`Wrote docs/${name}`);
}

async function tell(browser: Browser, { consoleArguments, follow }: Story): Promise<void> {
  const dataFolder = mkdtempSync(join(tmpdir(), 'mtdc-screenshot-'));
  const page = await browser.newPage(WINDOW);
  page.setDefaultTimeout(PATIENCE_MS);
  try {
    const served = await serveConsole(dataFolder, ...consoleArguments);
    try {
      const screen = new ConsolePage(page);
      await page.goto(served.url);
      await follow(screen);
    } finally {
      await served.stop();
    }
  } finally {
    await page.close();
    rmSync(dataFolder, { recursive: true, force: true });
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STORIES);
const unknown = names.find((name) => !Object.hasOwn(STORIES, name));
if (unknown) throw new Error(`There are no pictures named ${unknown}. Choose from ${Object.keys(STORIES).join(', ')}.`);

const browser = await chromium.launch(chromiumOptions());
try {
  for (const name of names) await tell(browser, STORIES[name]);
} finally {
  await browser.close();
}
