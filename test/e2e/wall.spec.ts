import { diagramOf } from './diagram-page.ts';
import { injectFault, startWithProposal } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';

test('a wall display follows the console, offers no command, and is not given control when the console’s window goes', async ({
  page,
  context,
  openConsole,
  dataFolder,
}) => {
  const { screen, served } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  await screen.button('Menu').click();
  const [wall] = await Promise.all([context.waitForEvent('page'), screen.button('Open a wall display').click()]);
  await wall.setViewportSize({ width: 1920, height: 1080 });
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
