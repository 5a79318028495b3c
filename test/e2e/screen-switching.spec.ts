import type { Locator, Page } from '@playwright/test';
import { eventList, openPage, pickRow, startWithProposal } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';

async function tabTo(page: Page, target: Locator) {
  for (let presses = 0; presses < 5; presses++) {
    await page.keyboard.press('Tab');
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error('The Tab key never reached it.');
}

test('a proposal is approved by keyboard alone, signing in on the way', async ({ page, openConsole, dataFolder }) => {
  const { screen } = await startWithProposal(openConsole, dataFolder);
  await expect(screen.button('Select')).toBeEnabled();
  await page.keyboard.press('F6');
  await page.keyboard.press('F6');
  await expect(screen.proposalPanel.locator(':focus')).toHaveCount(1);
  await tabTo(page, screen.button('Select'));
  await expect(screen.button('Select')).toHaveCSS('outline-style', 'solid');
  await page.keyboard.press('Enter');

  await expect(page.getByLabel('Name')).toBeFocused();
  await page.keyboard.type('Night shift\n');
  await expect(page.getByLabel('Reason')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(screen.button('Select')).toBeEnabled();

  await tabTo(page, screen.button('Select'));
  await page.keyboard.press('Space');
  await expect(page.getByLabel('Reason')).toBeFocused();
  await page.keyboard.type('Loads are steady');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Space');
  await tabTo(page, screen.button('Confirm'));
  await expect(screen.button('Confirm')).toBeEnabled();
  await page.keyboard.press('Enter');

  await expect(screen.proposalPanel).toContainText('Open C2-D1: completed');
  await page.keyboard.press('Alt+3');
  await expect(eventList(page)).toContainText(/Night shift approved .*open C2-D1.*Loads are steady/);
  await page.keyboard.press('Alt+2');
  await expect(page.getByRole('row', { name: 'C2-D1' })).toContainText('Open');
});

test('neither a double click nor a held key confirms, and a rejection is logged', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  const select = (await screen.button('Select').boundingBox())!;
  await screen.button('Select').dblclick();
  await expect(screen.button('Confirm')).toBeDisabled();
  await screen.acceptRisks();
  await expect(screen.button('Confirm')).toBeEnabled();
  const confirm = (await screen.button('Confirm').boundingBox())!;
  expect(confirm.x).toBeGreaterThan(select.x + select.width);

  // The second half of a double click, and then a key that was already down, land on the armed button.
  await page.mouse.move(confirm.x + 10, confirm.y + 10);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  for (const key of ['Enter', 'Space']) {
    await page.getByLabel('Reason').focus();
    await page.keyboard.down(key);
    await screen.button('Confirm').focus();
    await page.keyboard.down(key);
    await page.keyboard.up(key);
  }
  await screen.button('Cancel').click();

  await screen.button('Reject').click();
  await page.getByLabel('Reason').fill('Storm warning');
  await screen.button('Reject proposal').click();
  await expect(screen.proposalPanel).toContainText('Nothing is waiting');
  await openPage(page, 'Events');
  await expect(eventList(page)).toContainText(/Day shift rejected .*Storm warning/);
  await expect(eventList(page)).not.toContainText(/approved|Refused/);
});

test('a lock withdraws the proposal, stays in sight on every page, and is released', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  const restrictions = page.getByRole('region', { name: 'Locks and overrides' });
  await pickRow(page, 'Lines', 'C2-D1');
  await screen.button('Lock').click();
  await page.getByLabel('Note').fill('Cable survey');
  await screen.button('Lock line').click();
  await expect(screen.proposalPanel).toContainText(/Open C2-D1: withdrawn.*C2-D1 is locked/);

  await openPage(page, 'Settings');
  await restrictions.getByRole('button', { name: /C2-D1 Locked closed.*Cable survey/ }).click();
  await screen.button('Release').click();
  await screen.button('Release line').click();
  await expect(restrictions).toContainText('None');

  await pickRow(page, 'Lines', 'A1-B4');
  await screen.button('Ask to open').click();
  await expect(screen.proposal('Open A1-B4')).toBeVisible();
  await expect(screen.button('Preview')).toHaveAttribute('aria-pressed', 'true');
});
