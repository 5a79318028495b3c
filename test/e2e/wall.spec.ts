import { loadCase } from '../support/cases.ts';
import { alarmed, dispatched, reading, tripped } from '../support/staged-events.ts';
import { diagramOf, labelOf, test } from './diagram-page.ts';
import { injectFault, startWithProposal } from './screen-steps.ts';
import { expect } from './support/fixtures.ts';
import { expectLegible } from './support/text-faults.ts';

test('a wall display follows the console, offers no command, and is not given control when the console’s window goes', async ({
  page,
  context,
  openConsole,
  dataFolder,
}) => {
  const { screen, served } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  await screen.button('Menu').click();
  const [wall] = await Promise.all([context.waitForEvent('page'), screen.button('Open a wall display').click()]);
  await expect(wall).toHaveTitle(/^Wall display/);
  await expect(wall.getByRole('region', { name: 'Proposal' })).toHaveText('Proposal waiting: Open C2-D1');

  await injectFault(page, 'Line trip', 'B4-B2a');
  await expect(wall.getByRole('region', { name: 'Alarms', exact: true })).toContainText('B4-B2a');
  await expect(diagramOf(wall).locator('.is-open')).toHaveAttribute('data-key', 'line:B4-B2a');

  await page.goto('about:blank');
  await wall.reload();
  await expect(diagramOf(wall)).toBeVisible();
  await expect(
    wall.getByRole('button', { name: /^(Select|Reject|Acknowledge( \d+)?|Take control|Mute|Menu)$/ }),
  ).toHaveCount(0);
  await page.goto(served.url);
  await expect(page.getByRole('button', { name: /^Acknowledge( \d+)?$/ }).first()).toBeEnabled();

  await served.stop();
  await expect(wall.getByRole('region', { name: 'Condition' })).toContainText('Not live');
});

test('the foot of a study counts the alarms that are active, and a large grid’s wall shows only exceptions', async ({
  page,
  stage,
}) => {
  const grid = loadCase('mesh-100');
  const { play, url } = await stage(grid);
  const [lost, overloaded] = grid.lines.slice(40).map(({ id }) => ({ kind: 'line', id }) as const);
  const lineMw = grid.lines.map(({ id, limitMw }) => (id === overloaded.id ? 1.2 * limitMw! : 30));
  const breakers = grid.lines.map(({ id }) => (id === lost.id ? 'open' : 'closed'));
  const read = reading(grid, 1, { lineMw, breakers, busPu: grid.buses.map(() => 1) });
  play([...dispatched(grid), read, tripped(lost.id), alarmed(lost, 'high'), alarmed(overloaded, 'high')]);

  await page.getByRole('button', { name: 'Study' }).click();
  const foot = page.getByRole('region', { name: 'Live plant' });
  await expect(foot).toContainText('×2');
  play([alarmed(overloaded, 'high', { state: 'returned-unacknowledged' })]);
  await expect(foot).toContainText('×1');

  await page.goto(`${url}&wall`);
  await page.reload();
  await expect(labelOf(page, `line:${lost.id}`)).toContainText('Tripped');
  await expect(labelOf(page, `line:${overloaded.id}`)).toContainText('120%');
  await expect(diagramOf(page).locator('.label')).toHaveCount(2);
  await expect(page.getByRole('region', { name: 'Exceptions' }).getByRole('listitem')).toHaveText([
    new RegExp(`^Line ${lost.id}\\s*Tripped$`),
    new RegExp(`^Line ${overloaded.id}\\s*120%$`),
  ]);
  await expectLegible(page, 'The wall display');

  // With an alarm active and no violation, the bar has the tone that is named like a waiting proposal's.
  const condition = page.getByRole('region', { name: 'Condition' });
  await expect(condition).toHaveAttribute('data-tone', 'waiting');
  const panelColour = await page.locator('header').evaluate((bar) => getComputedStyle(bar).backgroundColor);
  await expect(condition).toHaveCSS('background-color', panelColour);

  await page.getByRole('button', { name: 'Zoom in' }).click();
  await expect(diagramOf(page).locator('.label[data-key^="bus:"]').first()).toBeAttached();
});
