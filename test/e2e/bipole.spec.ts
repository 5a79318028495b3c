import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectPath } from '../support/cases.ts';
import { detailsOf, diagramOf, labelOf, overlapsOn } from './diagram-page.ts';
import { injectFault, openPage } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';
import { expectLegible } from './support/text-faults.ts';

test('a live bipole shows each pole, through the trip of a conductor and of a pole converter', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  // A copy runs without the scenario's script, so that the trips come when the test is ready.
  const path = join(dataFolder, 'ring.json');
  copyFileSync(projectPath('resources/cases/bipole.json'), path);
  const { served } = await openConsole(path, '--operator', 'Day shift', '--speed', '4');
  const line = diagramOf(page).locator('.line[data-key="line:Hub-North"]');
  const label = labelOf(page, 'line:Hub-North');
  const alarms = page.getByRole('region', { name: 'Alarms', exact: true });

  await test.step('poles that are alike are one stroke, with a breaker for each at both ends', async () => {
    await expect(line.locator('.breaker.closed')).toHaveCount(4);
    await expect(line.locator('.conductor')).toHaveCount(1);
    await expect(diagramOf(page).locator('.plant.wind')).toHaveCount(4);
  });

  await test.step('a tripped pole has its own breakers open, and the other carries on', async () => {
    await injectFault(page, 'Line trip', 'Hub-North+');
    await openPage(page, 'Overview');
    await expect(label).toContainText(/Pole \+\s*Tripped\s*Pole −\s*\d+\sMW\s*Return\s*[\d.]+\skA/);
    await expect(line.locator('.breaker')).toHaveClass([/open/, /closed/, /open/, /closed/]);
    await expect(line.locator('.pole')).toHaveClass([/tripped/, /^(?!.*(open|tripped))/]);
    await expect(labelOf(page, 'bus:Hub')).toContainText(/\+5\d\d\.\d\skV\s*−5\d\d\.\d\skV/);
    expect(await overlapsOn(page)).toEqual([]);

    await alarms.getByRole('button', { name: /Hub-North\+ tripped/ }).click();
    await expect(detailsOf(page)).toContainText(/Line Hub-North\+.*Tripped/);
    await detailsOf(page).getByRole('radio', { name: 'Negative pole' }).check();
    await expect(detailsOf(page)).toContainText(/Line Hub-North-.*Closed/);
  });

  await test.step('a tripped pole converter leaves the other running', async () => {
    await injectFault(page, 'Converter trip', 'Hub+');
    await openPage(page, 'Overview');
    await expect(alarms).toContainText('positive pole');
    await expectLegible(page, 'Overview with details');
    await page.goto(`${served.url}&wall`);
    await page.reload();
    await expect(labelOf(page, 'converter:Hub+')).toContainText('Tripped');
    await expect(labelOf(page, 'converter:Hub-')).toContainText(/\+[1-9]\d*\sMW/);
    await expectLegible(page, 'The wall display');
  });
});
