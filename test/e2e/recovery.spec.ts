import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { projectPath } from '../support/cases.ts';
import { openPage, pickRow } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';

const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const picture = (page: Page, name: string) => page.screenshot({ path: test.info().outputPath(`${name}.png`) });
const FAST = ['--speed', '8', '--operator', 'Day shift'];

test("a blackout behind a frozen meter is shown, and the script's fault can be ended", async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const profile = join(dataFolder, 'steady.csv');
  writeFileSync(profile, 'time_s,D-B1,D-E1\n0,425,480\n');
  const script = projectPath('test/fixtures/scripts/frozen-meter-blackout.json');
  await openConsole('b4-modified', '--profile', profile, '--script', script, ...FAST);
  await expect(region(page, 'Condition').getByRole('heading')).toHaveText('480 MW not served');
  await expect(region(page, 'Alarms')).toContainText(/The voltage of E1 .* de-energised/);
  await picture(page, 'blackout');

  await openPage(page, 'Trainer');
  const end = page.getByRole('button', { name: /^End/ });
  await expect(end).toHaveCount(1);
  await picture(page, 'trainer');
  await end.click();
  await expect(end).toHaveCount(0);
});

test('an AC island that a converter feeds is named before it is cut off, and alarmed after', async ({
  page,
  openConsole,
}) => {
  const { screen } = await openConsole(projectPath('test/fixtures/formats/ac-dc.m'), ...FAST);
  await screen.button('Last dispatch').click();
  await expect(page.getByText('Optimal in the DC layer').first()).toBeVisible();
  await expect(region(page, 'Condition')).toContainText(/Highest AC loading\s*\d+%/);
  await picture(page, 'ac-case');
  await pickRow(page, 'Converters', 'C3');
  await screen.button('Take out of service').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel(/I accept that it cuts off 40(\.0)?.MW of Load7/).check();
  await picture(page, 'preview');
  await dialog.getByRole('button', { name: 'Take out of service' }).click();
  await openPage(page, 'Overview');
  await expect(region(page, 'Condition').getByRole('heading')).toHaveText('40 MW not served');
  await picture(page, 'cut-off');
});
