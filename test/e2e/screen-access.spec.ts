import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { eventList, injectFault, openPage, pickRow, startWithProposal } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';

const PAGES = [
  'Overview',
  'Contingencies',
  'Tables',
  'Events',
  'Hand-over',
  'Link',
  'Sessions',
  'Trainer',
  'Settings',
  'Help',
];

/** In both themes. A theme changes colours alone, so the second is checked for contrast alone. */
async function seriousFindings(page: Page, part: string) {
  const findings: string[] = [];
  for (const everyRule of [true, false]) {
    const axe = new AxeBuilder({ page }).include(part).setLegacyMode();
    const { violations } = await (everyRule ? axe : axe.withRules('color-contrast')).analyze();
    const theme = await page.locator('html').getAttribute('data-theme');
    for (const { id, impact, nodes } of violations) {
      if (impact === 'serious' || impact === 'critical')
        findings.push(...nodes.map(({ html }) => `${theme}, ${id}: ${html}`));
    }
    await page.keyboard.press('Control+d');
    await expect(page.locator('html')).not.toHaveAttribute('data-theme', theme!);
  }
  return findings;
}

test('axe-core finds nothing serious on any page or dialog, in either theme', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  expect.soft(await seriousFindings(page, 'html'), 'a proposal').toEqual([]);

  await injectFault(page, 'Line trip', 'B4-B2a');
  await page
    .getByRole('region', { name: 'Alarms', exact: true })
    .getByRole('button', { name: /B4-B2a/ })
    .first()
    .click();
  for (const name of PAGES) {
    await openPage(page, name);
    expect.soft(await seriousFindings(page, name === 'Overview' ? 'html' : '.sheet'), name).toEqual([]);
  }

  for (const shortcut of ['Control+o', 'Control+k', 'Control+u']) {
    await page.keyboard.press(shortcut);
    expect.soft(await seriousFindings(page, 'dialog'), shortcut).toEqual([]);
    await screen.button('Cancel').click();
  }
});

test('names that look like markup stay text everywhere', async ({ page, openConsole, dataFolder }) => {
  const markup = '<img src=x onerror=alert(1)>';
  const grid = JSON.parse(readFileSync('resources/cases/b4-modified.json', 'utf8'), (key, value) =>
    ['name', 'note', 'id', 'from', 'to', 'bus', 'converter'].includes(key) ? markup + value : value,
  );
  const casePath = join(dataFolder, 'markup.json');
  writeFileSync(casePath, JSON.stringify(grid));
  // Counts any image that is ever made, however briefly it stays.
  await page.addInitScript(() => {
    new MutationObserver(() => {
      if (document.querySelector('img')) document.documentElement.dataset.image = 'made';
    }).observe(document, { childList: true, subtree: true });
  });

  const { screen } = await openConsole(casePath, '--operator', markup, '--speed', '4');
  await expect(screen.proposal(`Open ${markup}C2-D1`)).toBeVisible();
  await screen.button('Preview').click();
  await screen.button('Reject').click();
  await page.getByLabel('Reason').fill(markup);
  await screen.button('Reject proposal').click();

  await injectFault(page, 'Line trip', `${markup}B4-B2a`);
  await expect(page.getByRole('region', { name: 'Alarms', exact: true })).toContainText(`${markup}B4-B2a`);
  await pickRow(page, 'Converters', `${markup}Cb-A1`);
  await pickRow(page, 'Lines', `${markup}A1-B4`);
  await screen.button('Lock').click();
  await page.getByLabel('Note').fill(markup);
  await screen.button('Lock line').click();
  await expect(page.getByRole('region', { name: 'Locks and overrides' })).toContainText(`Locked closed · ${markup}`);

  for (const name of PAGES.filter((name) => !['Settings', 'Help'].includes(name))) {
    await openPage(page, name);
    await expect(page.locator('.sheet')).toContainText(markup);
  }
  await openPage(page, 'Events');
  await expect(eventList(page)).toContainText(`${markup} rejected`);
  await page.getByRole('button', { name: /^Emulator/ }).click();
  await expect(page.getByRole('dialog')).toContainText(grid.note);

  await expect(page.locator('html')).not.toHaveAttribute('data-image');
  // Long names must not push the screen out of the window either.
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize()!.width);
});
