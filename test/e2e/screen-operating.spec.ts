import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { casePath } from '../support/cases.ts';
import { eventList, injectFault, openPage, pickRow, startWithProposal } from './screen-steps.ts';
import { ConsolePage } from './support/console-page.ts';
import { expect, test } from './support/fixtures.ts';

test('a fault raises an alarm that points at its element, sounds, and is acknowledged and shelved', async ({
  page,
  openConsole,
}) => {
  await page.addInitScript(() => {
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (when) {
      document.documentElement.dataset.sounded = 'yes';
      start.call(this, when);
    };
  });
  const { screen } = await openConsole('b4-modified', '--operator', 'Day shift', '--speed', '4');
  const strip = page.getByRole('region', { name: 'Alarms', exact: true });
  await expect(page.getByRole('region', { name: 'Condition' })).toContainText('Dispatching');
  await expect(page.locator('html')).not.toHaveAttribute('data-sounded');
  await injectFault(page, 'Line trip', 'B4-B2a');

  const alarm = strip.getByRole('listitem').filter({ hasText: 'B4-B2a' });
  await expect(alarm.getByRole('img', { name: 'high priority' })).toBeVisible();
  await expect(page.locator('html')).toHaveAttribute('data-sounded');
  await expect(page.getByRole('region', { name: 'Locks and overrides' })).toContainText('B4-B2a Locked out');
  await alarm.getByRole('button', { name: /B4-B2a/ }).click();
  await expect(page.getByRole('heading', { name: 'Line B4-B2a' })).toBeVisible();
  await alarm.getByRole('button', { name: 'Acknowledge' }).click();
  await expect(alarm).toContainText('Acknowledged');

  await openPage(page, 'Events');
  await page
    .getByRole('row', { name: /B4-B2a/ })
    .getByRole('button', { name: 'Shelve' })
    .click();
  await page.getByRole('dialog').getByLabel('Reason').fill('Crew on site');
  await page.getByRole('dialog').getByRole('button', { name: 'Shelve' }).click();
  await expect(alarm).toHaveCount(0);
  await expect(screen.button('Unshelve')).toBeVisible();

  await page.getByLabel('Search events').fill('ACKNOWLEDGED');
  await expect(eventList(page).getByRole('row')).toHaveCount(2);
  await expect(eventList(page)).toContainText('acknowledged by Day shift');
});

test('settings are checked, refused with a reason, logged and kept; Dispatch first shows what will change', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await openConsole('b4-modified', '--operator', 'Day shift');
  await openPage(page, 'Settings');
  await page.getByLabel('Maximum operations').fill('2.5');
  await expect(page.getByRole('alert')).toHaveText('Enter a whole number from 1 to 10.');
  await expect(screen.button('Apply')).toBeDisabled();
  await page.getByLabel('Maximum operations').fill('2');
  await page.getByLabel('Cycle period').fill('60');
  await screen.button('Apply').click();
  await expect(page.getByRole('alert')).toContainText('longer than the cycle');
  await page.getByLabel('Cycle period').fill('5');
  await screen.button('Apply').click();
  await expect(page.getByText('The settings are changed')).toBeVisible();
  await page.reload();
  await openPage(page, 'Settings');
  await expect(page.getByLabel('Maximum operations')).toHaveValue('2');
  expect(JSON.parse(readFileSync(join(dataFolder, 'settings.json'), 'utf8')).settings).toEqual({ maxOperations: 2 });

  await screen.button('Mode Dispatch').click();
  await screen.button('Enter Monitor').click();
  await screen.button('Mode Monitor').click();
  await expect(page.getByRole('table', { name: 'What will change' }).getByRole('rowheader')).toHaveCount(6);
  await screen.button('Enter Dispatch').click();
  await openPage(page, 'Events');
  await expect(eventList(page)).toContainText(/mode to Dispatch.*mode to Monitor.*Maximum operations = 2/);
});

test('a second window watches until it takes control; a replay sends nothing and announces the live plant', async ({
  page,
  context,
  openConsole,
  dataFolder,
}) => {
  const { screen, served } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  const second = new ConsolePage(await context.newPage());
  await second.page.goto(served.url);
  await expect(second.proposal()).toBeVisible();
  await expect(second.proposalPanel).toContainText('only watches');
  await second.button('Take control').click();
  await expect(screen.button('Take control')).toBeVisible();
  await expect(screen.button('Select')).toBeDisabled();
  await second.page.close();

  await openPage(page, 'Sessions');
  await page.getByRole('button', { name: /^Replay/ }).click();
  await expect(page.getByRole('region', { name: 'Live plant' })).toContainText('Proposal waiting: Open C2-D1');
  await pickRow(page, 'Lines', 'C2-D1');
  await expect(page.getByRole('heading', { name: 'Line C2-D1' })).toBeVisible();
  await expect(screen.button('Lock')).toHaveCount(0);
  await screen.button('Back to live').click();

  await served.stop();
  await expect(page.getByRole('region', { name: 'Condition' })).toContainText('cannot be reached');
  await expect(screen.button('Lock')).toHaveCount(0);
});

test('a bad case file is refused in the dialog, and the session goes on', async ({ page, openConsole, dataFolder }) => {
  const { screen } = await openConsole('b4-modified');
  const path = join(dataFolder, 'broken.json');
  writeFileSync(path, '{ "format": 1,\n"name": }');
  await expect(page).toHaveTitle(/CIGRE B4/);
  await page.keyboard.press('Control+o');
  await page.getByLabel(/^Case/).fill(path);
  await screen.button('Open').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(/broken\.json.*line 2/);
  await expect(page).toHaveTitle(/CIGRE B4/);

  await page.getByRole('radio', { name: /mesh-25\.json/ }).check();
  await screen.button('Open').click();
  await openPage(page, 'Tables');
  await page.getByRole('radio', { name: 'Buses' }).check();
  await expect(page.getByRole('table', { name: 'Buses' }).getByRole('rowheader')).toHaveCount(25);
});

test('implausible case data is an alarm from the start, and is repeated before entering Dispatch', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const path = join(dataFolder, 'wide.json');
  writeFileSync(path, readFileSync(casePath('b4-modified'), 'utf8').replace(/"vMaxPu": [\d.]+/, '"vMaxPu": 2'));
  const { screen } = await openConsole(path, '--operator', 'Day shift');
  const warning = 'Implausible: a DC voltage limit';
  await expect(page.getByRole('region', { name: 'Alarms', exact: true })).toContainText(warning);
  await screen.button('Mode Dispatch').click();
  await screen.button('Enter Monitor').click();
  await screen.button('Mode Monitor').click();
  await expect(page.getByRole('dialog', { name: 'Enter Dispatch' })).toContainText(warning);
});
