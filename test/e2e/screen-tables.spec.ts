import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openPage } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';

test('a table is saved as CSV, as it is searched', async ({ page, openConsole, dataFolder }) => {
  const { screen } = await openConsole('b4-modified');
  await expect(page.getByRole('region', { name: 'Condition' })).toContainText('Dispatching');
  await openPage(page, 'Tables');
  await page.getByRole('searchbox', { name: 'Search the table' }).fill('B4-B2');
  await screen.button('Save as CSV').click();
  const path = join(dataFolder, 'exports', 'lines.csv');
  await expect(page.getByText(`Saved as ${path}`)).toBeVisible();
  const [headings, ...rows] = readFileSync(path, 'utf8').trim().split('\r\n');
  expect(headings).toMatch(/^Line,.* MW,/);
  expect(rows).toEqual([expect.stringMatching(/^B4-B2a,.*,-?\d+\.\d+,/), expect.stringMatching(/^B4-B2b,/)]);
});
