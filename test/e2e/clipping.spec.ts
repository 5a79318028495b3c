import { diagramOf } from './diagram-page.ts';
import { injectFault, openPage } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';
import { expectLegible, textFaultsOn } from './support/text-faults.ts';

test('the check finds text that is cut off or overlaps, and passes text that wraps or scrolls', async ({ page }) => {
  await page.setContent(`
    <p style="width: 40px; overflow: hidden; white-space: nowrap; text-overflow: ellipsis">Ends in an ellipsis</p>
    <p style="width: 60px; overflow: hidden; display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 1">
      Loses its second line
    </p>
    <button style="width: 30px; white-space: nowrap; margin-right: 200px">Too long a name</button>
    <select style="width: 40px"><option>Too long a choice</option></select>
    <p>Above</p><p style="margin-top: -30px">Below</p>
    <svg width="60" height="30"><text x="10" y="20">Off the drawing</text></svg>
    <p style="width: 60px">Wraps as it should</p>
    <div style="height: 20px; overflow: auto"><p>Scrolls</p><p>out of view</p></div>
    <p>Under the scrolled text</p>`);
  expect(await textFaultsOn(page)).toEqual([
    'Clipped: “Ends in an ellipsis”',
    'Clipped: “Loses its second line”',
    'Outside its box: “Too long a name”',
    'Clipped: “Off the drawing”',
    'Overlap: “Above” and “Below”',
    'Clipped: “Too long a choice”',
  ]);
});

test('no text is clipped or overlaps on any page, at 1366×768 or 1920×1080, in either theme', async ({
  page,
  openConsole,
}) => {
  const { screen, served } = await openConsole('--operator', 'Day shift', '--speed', '4');
  const alarms = page.getByRole('region', { name: 'Alarms', exact: true });
  await expect(screen.button('Select')).toBeVisible();
  await expectLegible(page, 'Overview with a proposal');

  await injectFault(page, 'Line trip');
  await expect(alarms).toContainText('tripped');
  for (const name of await page.getByRole('navigation').getByRole('button').allInnerTexts()) {
    await openPage(page, name.trim());
    if (name.includes('Contingencies')) await expect(diagramOf(page).locator('.label').first()).toBeVisible();
    if (name.includes('Events')) await expect(page.locator('.sheet')).toContainText('Session started');
    await expectLegible(page, name);
  }

  await openPage(page, 'Study');
  await screen.button('The live state').click();
  await expect(page.getByRole('status', { name: 'Verdict' })).toContainText('MW');
  await expectLegible(page, 'A study');

  await openPage(page, 'Sessions');
  await page.getByRole('button', { name: /^Replay/ }).click();
  await page.getByRole('region', { name: 'Replay' }).getByRole('slider').press('End');
  await expect(alarms).toContainText('tripped');
  await expectLegible(page, 'A replay');

  await page.goto(`${served.url}&wall`);
  await page.reload();
  await expect(page).toHaveTitle(/^Wall display/);
  await expect(diagramOf(page)).toContainText('Tripped');
  await expectLegible(page, 'The wall display');

  await page.getByRole('region', { name: 'Condition' }).evaluate((bar) => (bar.style.width = '5rem'));
  expect(await textFaultsOn(page), 'a bar that was made too narrow').toContainEqual(expect.stringMatching(/^Clipped/));
});
