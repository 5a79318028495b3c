import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { withJournal } from '../../electron/journal/reader.ts';
import { projectPath } from '../support/cases.ts';
import { openPage } from './screen-steps.ts';
import type { ConsolePage } from './support/console-page.ts';
import { expect, test } from './support/fixtures.ts';

const FIXTURE = projectPath('test/fixtures/journal-format-1.sqlite');

async function openJournal({ page }: ConsolePage, path: string) {
  const dialog = page.getByRole('dialog', { name: 'Open a journal' });
  await dialog.getByLabel('Journal file').fill(path);
  await dialog.getByRole('button', { name: 'Open' }).click();
}

async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

test('an engineer replays a journal from elsewhere while the live cycle goes on', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const path = join(dataFolder, 'incident.sqlite');
  copyFileSync(FIXTURE, path);
  const { screen, served } = await openConsole();
  const bar = page.getByRole('region', { name: 'Replay' });
  const sent: string[] = [];
  page.on('websocket', (socket) =>
    socket.on('framesent', ({ payload }) => sent.push(JSON.parse(String(payload)).verb)),
  );
  await page.reload();

  await test.step('a file that is no journal is refused, and the journal is listed', async () => {
    await expect(screen.proposalPanel).toBeVisible();
    await page.keyboard.press('Control+Shift+O');
    await openJournal(screen, projectPath('package.json'));
    await expect(page.getByRole('dialog')).toContainText('not an MTDC Console journal');
    await openJournal(screen, path);
    await expect(page.getByRole('row', { name: /Interrupted/ })).toBeVisible();
    await screen.button('Verify').click();
    await expect(page.getByText('The journal is intact.')).toBeVisible();
    await expectAccessible(page);
  });

  await test.step('the jump to a decision shows what the operator saw', async () => {
    await screen.button('Replay session 1').click();
    await screen.button('Next decision').click();
    await expect(bar).toContainText('Next: Operator A approved P1');
    await expect(screen.proposal('Open C2-D1')).toBeVisible();
    await expect(
      screen.proposalPanel.getByRole('button', { name: /Confirm|Select|Reject/, disabled: false }),
    ).toHaveCount(0);
  });

  await test.step('the contingencies of that moment are analysed', async () => {
    await openPage(page, 'Contingencies');
    await screen.button('Line E1-B1').click();
    await expect(page.getByRole('region', { name: 'Post-contingency state' })).toContainText('the loss of line E1-B1');
    await openPage(page, 'Overview');
  });

  await test.step('a study of that moment finds the saving', async () => {
    await screen.button('Study this moment').click();
    await page.getByLabel('Kind of element').selectOption('Line');
    await page.getByLabel('Element', { exact: true }).selectOption('C2-D1');
    await page.getByLabel('Closed').uncheck();
    await screen.button('Static OPF, verified margin').click();
    await expect(page.getByRole('status', { name: 'Verdict' })).toContainText(
      /0\.2\d\d\sMW \(4\.\d%\) less than at the start/,
    );
    await expectAccessible(page);
    await screen.button('Back to the replay').click();
  });

  await test.step('step, jump, scrub and play', async () => {
    await screen.button('Step forward').click();
    await expect(bar).not.toContainText('Next: Operator A');
    await screen.button('Next alarm').click();
    await expect(bar).toContainText('Alarm, ');
    await bar.getByRole('slider').fill('375000');
    await expect(bar.getByRole('timer')).toHaveText('0:06:15 of 0:08:20');
    await expect(bar).toContainText('No good data');
    await bar.getByLabel('Speed').selectOption('1000×');
    await screen.button('Play').click();
    await expect(bar).toContainText('Session ended');
    await expect(screen.button('Play')).toBeVisible();
  });

  await test.step('the live proposal is announced, and waits untouched', async () => {
    await expect(page.getByRole('region', { name: 'Live plant' })).toContainText('Proposal waiting: Open C2-D1');
    await page.keyboard.press('Control+E');
    await screen.button('Export').click();
    const report = join(dataFolder, 'exports', 'incident-session-1.html');
    await expect(page.getByText(report)).toBeVisible();
    expect(readFileSync(report, 'utf8')).toContain('Missed savings');

    await screen.button('Back to live').click();
    await expect(bar).toBeHidden();
    await expect(screen.button('Select')).toBeEnabled();
  });

  expect(sent).toContain('seek');
  expect(sent).not.toContain('command');
  expect(readFileSync(path).equals(readFileSync(FIXTURE))).toBe(true);

  await test.step('killed, the console leaves a whole journal with an interrupted session', async () => {
    await served.stop('SIGKILL');
    await withJournal(served.journalPath, (reader) => {
      expect(reader.sessions()).toMatchObject([{ status: 'interrupted', approved: 0 }]);
      expect(reader.verify().ok).toBe(true);
    });
  });
});
