import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { eventList, injectFault, openPage, pickRow, startWithProposal } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';

const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const picture = (page: Page, name: string) => page.screenshot({ path: test.info().outputPath(`${name}.png`) });
const SIGNED_IN = ['--operator', 'Day shift'];

test('lost load leads the screen under its cause, and the proposal that restores it says what it does', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await startWithProposal(openConsole, dataFolder, ...SIGNED_IN);
  await injectFault(page, 'Line trip', 'D1-E1');
  await expect(region(page, 'Condition')).toContainText('Emergency dispatch');
  await injectFault(page, 'Line trip', 'E1-B1');
  await openPage(page, 'Overview');
  await expect(region(page, 'Condition').getByRole('heading')).toHaveText('480 MW not served');
  await expect(screen.proposalPanel).toContainText('480 MW not served');
  await expect(screen.proposalPanel).not.toContainText(/Nothing is waiting|Optimal/);
  const alarms = region(page, 'Alarms').getByRole('listitem');
  await expect(alarms.filter({ hasText: 'E1-B1 tripped' })).toContainText('Load not served: 480 MW of D-E1');
  await expect(alarms.filter({ hasText: 'Load not served' })).toHaveCount(1);
  await screen.button('Mute').click();
  await expect(region(page, 'Alarms').getByRole('button', { name: /\d+ min/ })).toBeVisible();
  await picture(page, 'not-served');
  await openPage(page, 'Events');
  await expect(eventList(page)).toContainText('Day shift muted the alarm sound for 10 min');
  await picture(page, 'alarm-list');

  for (const line of ['D1-E1', 'E1-B1']) {
    await screen
      .button(`See ${line}`)
      .or(region(page, 'Locks and overrides').getByRole('button', { name: line }))
      .last()
      .click();
    await screen.button('Release').click();
    await expect(region(page, 'Consequence')).toContainText('Load not served');
    await screen.button('Release line').click();
    await expect(page.getByRole('dialog')).toBeHidden();
  }
  await expect(screen.proposalPanel).toContainText('Restores 480 MW of load');
  await expect(screen.proposalPanel).toContainText('Energises E1, now de-energised');
  await expect(screen.proposalPanel).toContainText(/Recloses \S+, which tripped at/);
  await picture(page, 'restoring');
});

test('a proposal marks its line and shows its moves, is not advised on bad data, and Stop answers', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const profile = join(dataFolder, 'steady.csv');
  writeFileSync(profile, 'time_s,D-B1,D-E1\n0,425,480\n');
  writeFileSync(
    join(dataFolder, 'settings.json'),
    JSON.stringify({ format: 1, settings: { selectionTimeoutS: 600, settleS: 30 } }),
  );
  const { screen } = await openConsole('b4-modified', '--profile', profile, '--speed', '4', ...SIGNED_IN);
  await expect(screen.proposalPanel).toContainText('Advised');
  await expect(page.locator('[data-key="line:C2-D1"].proposed')).toHaveCount(1);
  await screen.proposalPanel.getByText('Redispatch and steps').click();
  await expect(page.getByRole('table', { name: 'Redispatch' }).getByRole('row', { name: /Cb-D1/ })).toBeVisible();
  await picture(page, 'moves');

  await openPage(page, 'Trainer');
  await page.getByRole('form', { name: 'Link loss' }).getByRole('button', { name: 'Inject' }).click();
  await expect(screen.proposalPanel).toContainText('Not checked');
  await expect(screen.proposalPanel).not.toContainText('Advised');
  await picture(page, 'not-checked');
  await page.getByRole('button', { name: /^End/ }).click();
  await expect(screen.proposalPanel).toContainText('Advised');

  await openPage(page, 'Overview');
  await screen.approve();
  await screen.button('Stop').click();
  await expect(screen.proposalPanel).toContainText(/Stopping\.|stopped it|Stop came too late/);
  await picture(page, 'stop');
  await openPage(page, 'Events');
  await expect(eventList(page)).toContainText('Day shift pressed Stop');
});

test('taking a converter out and ordering its power show their figures, and Enter does neither', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await startWithProposal(openConsole, dataFolder, ...SIGNED_IN);
  const dialog = page.getByRole('dialog');
  await pickRow(page, 'Converters', 'Cb-B2');
  await screen.button('Order power').click();
  await dialog.getByRole('spinbutton').fill('250');
  await expect(dialog.getByRole('row', { name: /Cb-B2/ })).toContainText(/250 \(\+4\d\)/);
  await picture(page, 'order');
  await dialog.getByRole('button', { name: 'Order power' }).click();
  await expect(region(page, 'Locks and overrides')).toContainText('Ordered to 250 MW');

  await pickRow(page, 'Converters', 'Cb-E1');
  await screen.button('Take out of service').click();
  await expect(region(page, 'Consequence')).toContainText('0 MW → 480 MW');
  await page.keyboard.press('Enter');
  await expect(dialog.getByRole('button', { name: 'Take out of service' })).toBeDisabled();
  await picture(page, 'take-out');
  await dialog.getByLabel(/I accept that it cuts off 480.MW of D-E1/).check();
  await expect(region(page, 'Locks and overrides')).not.toContainText('Out of service by order');
  await dialog.getByRole('button', { name: 'Take out of service' }).click();
  await expect(region(page, 'Alarms')).toContainText('Load not served: 480 MW of D-E1');

  await openPage(page, 'Settings');
  await page.getByLabel(/^Margin/).selectOption('none');
  await screen.button('Apply').click();
  await expect(region(page, 'Consequence')).toContainText('480 MW, unchanged');
  await screen.button('Change settings').click();
  await expect(page.getByText('The settings are changed')).toBeVisible();
});

test('an emergency offers one figure, on the wall too; shedding ends it, and the banner restores the load', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen, served } = await startWithProposal(openConsole, dataFolder, ...SIGNED_IN);
  await injectFault(page, 'Line trip', 'D1-E1');
  await openPage(page, 'Overview');
  await expect(region(page, 'Condition')).toContainText(/E1-B1.*Shedding 191.MW of D-E1 would clear it/);
  await expect(screen.proposalPanel.getByRole('heading', { name: /^Shed 191.MW of D-E1/ })).toBeVisible();
  await picture(page, 'shed-offer');
  const wall = await page.context().newPage();
  await wall.goto(`${served.url}&wall`);
  await expect(region(wall, 'Proposal')).toContainText(/Shed 191.MW of D-E1/);
  await picture(wall, 'shed-offer-wall');
  await wall.close();

  await screen.button('Select').click();
  await page.getByLabel(/I accept that it cuts off 191.MW/).check();
  await picture(page, 'shed-preview');
  await page.getByRole('button', { name: /^Shed 191.MW$/ }).click();
  await expect(region(page, 'Condition').getByRole('heading')).toHaveText(/^191.MW shed$/);
  await expect(region(page, 'Condition')).toContainText(/191.MW ordered, 191.MW achieved/);
  await screen.button('Restore load').click();
  await expect(page.getByRole('alert').filter({ hasText: 'Refused' })).toContainText('E1-B1');
  await picture(page, 'shed');
});
