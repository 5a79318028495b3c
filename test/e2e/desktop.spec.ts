import type { ElectronApplication } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { OPENED_LINE } from '../../electron/launch/opened-line.ts';
import { projectPath } from '../support/cases.ts';
import { openPage } from './screen-steps.ts';
import { DEMO_TITLE, skipWithoutElectron, test } from './support/desktop.ts';
import { expect } from './support/fixtures.ts';
import { eventsIn, expectStoryInJournal, playStory, STORY_ARGS } from './support/story.ts';

function chooseFromMenu(app: ElectronApplication, ...labels: string[]): Promise<void> {
  return app.evaluate(({ Menu }, labels) => {
    let item = { submenu: Menu.getApplicationMenu() } as Electron.MenuItem;
    for (const wanted of labels) item = item.submenu!.items.find(({ label }) => label.replace('&', '') === wanted)!;
    item.click();
  }, labels);
}

skipWithoutElectron();

test('an operator approves the opening of C2-D1 in the window, which then survives a crash', async ({
  openDesktop,
  dataFolder,
}) => {
  const { app, screen } = await openDesktop(...STORY_ARGS);
  await playStory(screen);

  await screen.page.reload();
  await expect(screen.breaker('C2-D1')).toHaveClass(/\bopen\b/);

  // Playwright lets go of a page that has crashed, so the main process reads its successor.
  await app.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const loaded = new Promise<void>((resolve) => webContents.once('did-finish-load', () => resolve()));
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await loaded;
  });
  const read = (script: string) =>
    app.evaluate(
      ({ BrowserWindow }, script) => BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(script),
      script,
    );
  await expect.poll(() => read(`document.querySelector('[data-key="line:C2-D1"] .breaker.open') !== null`)).toBe(true);
  expect(await read(`document.querySelector('button[title="Operator: Trainee"]') !== null`)).toBe(true);

  await app.close();
  expectStoryInJournal(join(dataFolder, 'journal.sqlite'));
  expect(eventsIn(join(dataFolder, 'journal.sqlite')).filter(({ type }) => type === 'session-started')).toHaveLength(1);
});

test('the window analyses contingencies in a worker', async ({ openDesktop }) => {
  const { screen } = await openDesktop();
  await openPage(screen.page, 'Contingencies');
  await expect(screen.button('Line E1-B1')).toBeVisible();
  expect(screen.page.workers()).toHaveLength(1);
});

test('the menu shows pages and opens bundled, recent and chosen cases', async ({ openDesktop }) => {
  const { app, screen } = await openDesktop();
  await expect(screen.page).toHaveTitle(DEMO_TITLE);
  await chooseFromMenu(app, 'View', 'Tables');
  await expect(screen.button('Tables')).toHaveAttribute('aria-current', 'page');

  await chooseFromMenu(app, 'File', 'Open bundled scenario', 'cigre-b4');
  await expect(screen.page).not.toHaveTitle(DEMO_TITLE);
  await chooseFromMenu(app, 'File', 'Open recent', 'b4-modified');
  await expect(screen.page).toHaveTitle(DEMO_TITLE);
  await chooseFromMenu(app, 'File', 'Open case…');
  await expect(screen.page.getByRole('dialog')).toBeVisible();
  expect(screen.faults).toEqual([]);
});

test('during a switching sequence, quitting and opening another case ask first', async ({
  openDesktop,
  dataFolder,
}) => {
  const { app, screen } = await openDesktop('--operator', 'Trainee', ...STORY_ARGS);
  await screen.page.evaluate(() =>
    window.mtdc!.request('command', { type: 'change-settings', changes: { settleS: 12 } }),
  );
  // A native dialog cannot be clicked from here: this one notes its buttons and gives the answer that is set.
  const dialogs = await app.evaluateHandle(({ dialog }) => {
    const record = { asked: [] as string[], response: 0 };
    dialog.showMessageBox = (async (_window: unknown, { buttons }: Electron.MessageBoxOptions) => {
      if (buttons) record.asked.push(buttons[1]);
      return { response: record.response };
    }) as typeof dialog.showMessageBox;
    return record;
  });
  await screen.approve();
  await expect(screen.proposalPanel.getByRole('status').first()).toHaveText('Switching');

  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await chooseFromMenu(app, 'File', 'Open bundled scenario', 'cigre-b4');
  await expect.poll(() => dialogs.evaluate(({ asked }) => asked)).toEqual(['Quit anyway', 'Open the case anyway']);
  await expect(screen.page).toHaveTitle(DEMO_TITLE);

  await dialogs.evaluate((record) => (record.response = 1));
  await app.close();
  const events = eventsIn(join(dataFolder, 'journal.sqlite'));
  expect(events).toContainEqual(expect.objectContaining({ type: 'sequence-ended', outcome: 'stopped' }));
  expect(events.at(-1)).toEqual({ type: 'session-ended', reason: 'The operator quit' });
});

test('mtdc console opens the window, and Ctrl+C ends its session', async ({ dataFolder }) => {
  const child = spawn(process.execPath, [projectPath('bin/mtdc.js'), 'console', '--no-sandbox'], {
    env: { ...process.env, MTDC_DATA_DIR: dataFolder },
  });
  const closed = once(child, 'close');
  const [firstLine] = await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(String(firstLine).trim()).toBe(OPENED_LINE);
  expect((await closed)[0]).toBe(0);
  expect(eventsIn(join(dataFolder, 'journal.sqlite')).at(-1)).toMatchObject({ type: 'session-ended' });
});

test('the window does not outlive a launcher that is killed', async ({ dataFolder }) => {
  const child = spawn(process.execPath, [projectPath('bin/mtdc.js'), 'console'], {
    env: { ...process.env, MTDC_DATA_DIR: dataFolder },
  });
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  await expect
    .poll(() => eventsIn(join(dataFolder, 'journal.sqlite')).at(-1))
    .toEqual({ type: 'session-ended', reason: 'Stopped by SIGHUP' });
});

test('the event by which Windows announces a shutdown ends the session', async ({ openDesktop, dataFolder }) => {
  const { app, screen } = await openDesktop();
  await expect(screen.page).toHaveTitle(DEMO_TITLE);
  const closed = app.waitForEvent('close');
  await app.evaluate(({ BrowserWindow }) => {
    setTimeout(() => BrowserWindow.getAllWindows()[0].emit('query-session-end', { preventDefault() {} }));
  });
  await closed;
  expect(eventsIn(join(dataFolder, 'journal.sqlite')).at(-1)).toEqual({
    type: 'session-ended',
    reason: 'Windows shut down or logged off',
  });
});

test('a file dialog starts beside the case, and then where the last one ended', async ({ openDesktop }) => {
  const casePath = projectPath('test/fixtures/cases/tie.json');
  const { app, screen } = await openDesktop(casePath);
  const starts = await app.evaluateHandle(({ dialog }) => {
    const folders: unknown[] = [];
    dialog.showOpenDialog = (async (_window: unknown, { defaultPath }: Electron.OpenDialogOptions) => {
      folders.push(defaultPath);
      return { filePaths: ['/profiles/day.csv'] };
    }) as typeof dialog.showOpenDialog;
    return folders;
  });
  await expect(screen.button('Tables')).toBeVisible();
  for (const purpose of ['profile', 'link'] as const) {
    await screen.page.evaluate((purpose) => window.mtdc!.request('choose-file', { purpose }), purpose);
  }
  expect(await starts.jsonValue()).toEqual([dirname(casePath), '/profiles']);
});

test('the menu opens a wall display, which cannot command, and whose closing ends nothing', async ({ openDesktop }) => {
  const { app, screen } = await openDesktop('--operator', 'Day shift');
  await expect(screen.page).toHaveTitle(DEMO_TITLE);
  const [wall] = await Promise.all([app.waitForEvent('window'), chooseFromMenu(app, 'View', 'Open a wall display')]);
  await expect(wall.getByRole('region', { name: 'Proposal' })).toContainText('Open C2-D1');
  const reply = await wall.evaluate(`window.mtdc.request('command', { type: 'set-mode', mode: 'monitor' })`);
  expect(reply).toEqual({ ok: false, reason: expect.stringMatching(/only shows/) });
  await wall.close();
  await screen.select();
});
