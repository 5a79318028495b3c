import type { Page } from '@playwright/test';
import { loadCase } from '../support/cases.ts';
import { alarmed, opening, reading, requested } from '../support/staged-events.ts';
import { detailsOf, diagramOf, labelOf, overlapsOn, test, trendsOf } from './diagram-page.ts';
import { eventList, openPage, startWithProposal } from './screen-steps.ts';
import { expect } from './support/fixtures.ts';

const b4 = loadCase('b4-modified');

async function labelPlaces(page: Page) {
  await page.evaluate(() => document.fonts.ready.then(() => new Promise(requestAnimationFrame)));
  return diagramOf(page)
    .locator('.label')
    .evaluateAll((labels) =>
      labels.map((label) => {
        const rows = [...label.querySelectorAll('text')].map(
          (row) => `${row.getAttribute('x')},${row.getAttribute('y')}`,
        );
        return `${label.getAttribute('data-key')} ${rows.join(' ')}`;
      }),
    );
}

test('a line is thicker the more it carries, and an overload and a bus past its limit tell without colour', async ({
  page,
  stage,
}) => {
  const lineMw = [24, 120, 210, 300, 345, 0, 0, 0, 0, 0];
  const busPu = [1.08, 0.92, 1, 1, 1, 1, 1];
  (await stage(b4)).play([reading(b4, 1, { lineMw, busPu })]);
  await expect(labelOf(page, `bus:${b4.buses[0].id}`)).toContainText(/▲.*410\.4\skV/);
  await expect(labelOf(page, `bus:${b4.buses[1].id}`)).toContainText(/▼.*349\.6\skV/);
  await expect(diagramOf(page).locator('.bus .ring')).toHaveCount(2);

  const widths = await diagramOf(page)
    .locator('.conductor')
    .evaluateAll((paths) =>
      paths.slice(0, 5).map((path) => parseFloat(/[\d.]+/.exec(getComputedStyle(path).strokeWidth)![0])),
    );
  for (let line = 1; line < widths.length; line++) expect(widths[line]).toBeGreaterThan(1.3 * widths[line - 1]);
  await expect(diagramOf(page).locator('.line:has(.core)')).toHaveAttribute('data-key', `line:${b4.lines[4].id}`);
  expect(await overlapsOn(page)).toEqual([]);
});

test('the trends name the most loaded lines, also from the journal', async ({ page, stage }) => {
  const { play } = await stage(b4);
  for (const flowMw of [90, 180, 360, 330])
    play([reading(b4, 1, { lineMw: b4.lines.map((_, line) => (line === 1 ? -flowMw : 30)) })], 5000);
  await page.reload();
  await expect(trendsOf(page).getByRole('figure', { name: 'Line loading' })).toContainText('C2-D1');
  for (const key of ['ArrowLeft', 'ArrowDown', 'ArrowLeft']) await trendsOf(page).press(key);
  await expect(trendsOf(page).getByRole('status')).toContainText(/C2-D1\s*120%/);
});

test('a proposal gives voltages in the diagram’s unit', async ({ page, stage }) => {
  const option = opening(b4);
  const highestVoltage = { busId: 'A1', vPu: 1.05 };
  (await stage(b4)).play([reading(b4), requested({ ...option, before: { ...option.before, highestVoltage } })]);
  await page.getByText('Dispatch before and after').click();
  await expect(page.getByRole('row', { name: /Highest voltage/ })).toContainText(/399\.0\skV/);
  await expect(page.getByRole('main')).not.toContainText(/\d\spu\b/);
});

test('the proven gap and the load band are explained where they stand', async ({ openConsole, dataFolder }) => {
  const { screen } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  await expect(screen.proposalPanel).toContainText(/Proven gap.*no other topology can be better/);
  await screen.button('Reject').click();
  await screen.page.getByRole('dialog').getByRole('button', { name: 'Reject' }).click();
  await screen.button('Last dispatch').click();
  await expect(screen.proposalPanel).toContainText(/Disturbance margin.*fluctuation of load and wind/);
});

test('labels stand still through changing flows, and all go back after a trip', async ({ page, stage }) => {
  const grid = loadCase('mesh-25');
  await page.setViewportSize({ width: 1920, height: 1080 });
  const { play } = await stage(grid);
  const line = { kind: 'line', id: grid.lines[5].id } as const;
  const label = labelOf(page, `line:${line.id}`);
  const flowing = (flowMw: number) => reading(grid, 1, { lineMw: grid.lines.map(() => flowMw) });
  play([flowing(4)], 1000);
  await expect(diagramOf(page)).toContainText(/4\sMW\s*1%/);
  const usual = await labelPlaces(page);
  play([flowing(340)], 1000);
  await expect(diagramOf(page)).toContainText('113%');
  const kept = async () => (await labelPlaces(page)).filter((place) => usual.includes(place)).length;
  expect(await kept()).toBeGreaterThanOrEqual(usual.length - 1);

  const breakers = grid.lines.map(({ id }) => (id === line.id ? 'open' : 'closed'));
  play([reading(grid, 1, { breakers, lineMw: grid.lines.map(() => 4) }), alarmed(line, 'high')], 1000);
  await expect(label).toContainText('Open');
  expect(await kept()).toBeGreaterThanOrEqual(usual.length - 3);
  play([flowing(4), alarmed(line, 'high', { state: 'normal' })], 1000);
  await expect(label).not.toContainText('Open');
  expect(await labelPlaces(page)).toEqual(usual);
});

test('a hundred buses keep every name and breaker on a small screen, and 4K adds the figures', async ({
  page,
  stage,
}) => {
  const grid = loadCase('mesh-100');
  (await stage(grid)).play([reading(grid)]);
  const busLabels = diagramOf(page).locator('.label[data-key^="bus:"]');
  await expect(busLabels).toHaveCount(grid.buses.length);
  await expect(diagramOf(page).locator('.breaker')).toHaveCount(2 * grid.lines.length);
  await expect(busLabels.filter({ hasText: 'kV' })).toHaveCount(0);

  await page.setViewportSize({ width: 3840, height: 2160 });
  await expect.poll(() => busLabels.filter({ hasText: 'kV' }).count()).toBeGreaterThan(0.95 * grid.buses.length);
  expect(await diagramOf(page).locator('.label[data-key^="line:"]').count()).toBeGreaterThan(0.95 * grid.lines.length);
  expect(await overlapsOn(page)).toEqual([]);
});

test('an element is found by its name, from the keyboard, and brought close', async ({ page, stage }) => {
  const grid = loadCase('mesh-100');
  (await stage(grid)).play([reading(grid)]);
  const field = page.getByRole('combobox', { name: 'Name of an element' });
  await page.keyboard.press('Control+f');
  await field.fill('.*');
  await expect(page.getByText('No element has such a name.')).toBeVisible();
  await field.fill('44');
  await expect(page.getByRole('option').first()).toHaveText(/^44\s*Bus$/);
  await field.fill(' LINE 44-5');
  await field.press('Enter');
  await expect(detailsOf(page).getByRole('heading')).toHaveText('Line 44-53');
  await expect(labelOf(page, 'line:44-53')).toContainText('MW');
  await expect(labelOf(page, 'line:44-53')).toBeInViewport();
  await expect(diagramOf(page)).toBeFocused();

  await page.getByRole('button', { name: 'Find an element' }).click();
  await field.fill('c44');
  await page.getByRole('option', { name: /^C44/ }).click();
  await expect(detailsOf(page).getByRole('heading')).toHaveText('Converter C44');
});

for (const name of ['mesh-25', 'mesh-100']) {
  test(`${name} opens within its limits`, async ({ page, openConsole }) => {
    const { screen } = await openConsole(name);
    await expect(screen.proposalPanel).toContainText(/(,|Set-points) sent|Advised/);
    await expect(diagramOf(page).locator('.overloaded')).toHaveCount(0);
    await openPage(page, 'Events');
    await expect(eventList(page)).toContainText('Session started');
    await expect(eventList(page)).not.toContainText(/above its .*limit/);
  });
}
