import type { Page } from '@playwright/test';
import type { ConsoleEvent } from '../../electron/protocol/events.ts';
import { parseCase } from '../../solver/case/formats/parse-case.ts';
import { loadCase } from '../support/cases.ts';
import { dispatched, lostReading, reading } from '../support/staged-events.ts';
import { detailsOf, diagramOf, symbolOf, test, trendsOf } from './diagram-page.ts';
import { expect } from './support/fixtures.ts';

const b4 = loadCase('b4-modified');
const tooltipOf = (page: Page) => trendsOf(page).getByRole('status');
const chooseTrend = (page: Page, place: number, label: string) =>
  page.getByLabel(`Trend ${place}`).selectOption({ label });

function approved(lineId: string, operator = 'Trainee'): ConsoleEvent {
  const operations = [{ lineId, action: 'open' as const }];
  return { type: 'decision', decision: { proposalId: 'P1', verdict: 'approved', operations, savingMw: 1, operator } };
}

test('markup in names stays text in the diagram, the details and the charts’ tooltips', async ({ page, stage }) => {
  const markup = '<img src=x onerror=alert(1)>';
  const renamed = JSON.stringify(b4).replaceAll(/"(A1|Cb-A1|C2-D1)"/g, `"${markup}$1"`);
  const grid = parseCase(renamed);
  const { play } = await stage(grid);
  const breakers = grid.lines.map((_, line) => (line === 1 ? 'open' : 'closed'));
  play([...dispatched(grid), reading(grid, 1, { breakers }), approved(`${markup}C2-D1`, markup)], 5000);

  await expect(diagramOf(page).locator('.label', { hasText: '<img src=x' }).first()).toBeVisible();
  await symbolOf(page, `converter:${markup}Cb-A1`).click({ force: true });
  await expect(detailsOf(page).getByRole('heading')).toHaveText(`Converter ${markup}Cb-A1`);
  await expect(detailsOf(page)).toContainText(`At bus ${markup}A1`);
  for (const [title, id] of [
    ['DC voltage', 'A1'],
    ['DC power', 'Cb-A1'],
    ['Line status', 'C2-D1'],
  ]) {
    await chooseTrend(page, 1, title);
    await trendsOf(page).locator('.plot').first().hover();
    await expect(tooltipOf(page).getByRole('listitem').first()).toContainText(markup + id);
    await expect(tooltipOf(page)).toContainText(`${markup} approved`);
  }
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});

test('the chosen trends come back from the journal after a reload, with their gap and their decision, under one cursor', async ({
  page,
  stage,
}) => {
  const { play } = await stage(b4);
  for (let cycle = 0; cycle < 40; cycle++) play([reading(b4)], 5000);
  play([reading(b4, 1.2), approved('C2-D1')], 5000);
  play([lostReading(b4)], 5000);
  play([reading(b4)], 5000);
  await chooseTrend(page, 2, 'DC power');
  await page.reload();
  await expect(trendsOf(page).locator('option:checked')).toHaveText(['DC voltage', 'DC power', 'Loss']);
  await expect(trendsOf(page).locator('.marker.approved')).toHaveCount(3);

  const trends = trendsOf(page);
  for (const key of ['ArrowLeft', 'ArrowDown', 'ArrowLeft']) await trends.press(key);
  await expect(tooltipOf(page)).toContainText(/09:03:30 UTC.*Cb-B1\s*–/);
  await trends.press('ArrowLeft');
  await expect(tooltipOf(page)).toContainText(/09:03:25 UTC.*Trainee approved.*Cb-B1\s*−510/);
  await expect(trends.locator('.cursor')).toHaveCount(3);

  await page.getByRole('button', { name: '2 min' }).click();
  await trends.press('Shift+ArrowLeft');
  await expect(trends.locator('.marker.approved')).toHaveCount(0);
  await page.getByRole('button', { name: 'Now', exact: true }).click();
  await expect(trends.locator('.marker.approved')).toHaveCount(3);
});

test('a replay’s trends show nothing of its future', async ({ page, stage }) => {
  const { play } = await stage(b4);
  for (let cycle = 0; cycle <= 8; cycle++)
    play([reading(b4), ...(cycle === 6 ? [approved('C2-D1')] : [])], cycle && 5000);
  await page.getByRole('button', { name: 'Sessions' }).click();
  await page.getByRole('button', { name: /^Replay/ }).click();
  const trends = trendsOf(page);
  const markers = trends.locator('.marker.approved');
  const expectToEndAt = (time: string) =>
    expect(async () => {
      await trends.blur();
      await trends.press('ArrowLeft');
      await expect(tooltipOf(page)).toContainText(time, { timeout: 500 });
    }).toPass();

  // This stops at the moment before the decision.
  await page.getByRole('button', { name: 'Next decision' }).click();
  await expectToEndAt('09:00:30');
  await expect(markers).toHaveCount(0);
  await page.getByRole('button', { name: 'Step forward' }).click();
  await expect(markers).toHaveCount(3);
  await page.getByRole('slider').press('Home');
  await expect(markers).toHaveCount(0);
  await expectToEndAt('09:00:00');
});
