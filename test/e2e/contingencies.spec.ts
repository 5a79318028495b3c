import { eventList, injectFault, openPage, pickRow, startWithProposal } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';

test('an operator looks at an outage, exempts it, and accepts load on one line', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  const security = page.getByRole('group', { name: 'Security' });
  const after = page.getByRole('region', { name: 'Post-contingency state' });
  const details = page.getByRole('region', { name: 'Contingency', exact: true });

  await test.step('the overview names the worst outage, and its page shows any of them with its remedy', async () => {
    await expect(security).toContainText(/N-1 not enforced.*Worst contingency: \S+ \(\S+ at 161%\)/);
    await expect(security).toContainText('No N-1 secure dispatch was found');
    await screen.button('See contingencies').click();
    await screen.button('Line E1-B1').click();
    await expect(after).toContainText('Not live: the state after the loss of line E1-B1');
    await expect(screen.breaker('E1-B1')).toHaveClass(/open/);
    await expect(details).toContainText(/Shed 18\d\sMW of load at Cb-E1/);
  });

  await test.step('an exemption needs a note, stays in sight, and is logged', async () => {
    await screen.button('Exempt…').click();
    await page.getByRole('dialog').getByLabel('Note').fill('Runback <armed>');
    await screen.button('Exempt contingency').click();
    await expect(page.getByRole('region', { name: 'Locks and overrides' })).toContainText('Runback <armed>');
    await expect(security).toContainText('Exempt: E1-B1');
    await screen.button('End exemption…').click();
    await screen.button('End exemption').click();
    await openPage(page, 'Events');
    await expect(eventList(page)).toContainText('Day shift ended the exemption of the loss of line E1-B1');
  });

  await test.step('a switch that leaves load on one line is confirmed only once that is accepted', async () => {
    await openPage(page, 'Trainer');
    await page.getByLabel('Step, MW').fill('-300');
    await injectFault(page, 'Load step', 'D-E1');
    await pickRow(page, 'Lines', 'D1-E1');
    await screen.button('Ask to open').click();
    await screen.select('Open D1-E1');
    const acceptance = screen.proposalPanel.getByRole('checkbox', {
      name: /I accept that it leaves \d+\sMW of load.* on one line/,
    });
    await expect(screen.proposalPanel.getByRole('group', { name: 'Decision' })).toBeInViewport({ ratio: 1 });
    await expect(screen.button('Confirm')).toBeDisabled();
    await acceptance.check();
    await screen.button('Confirm').click();
    await openPage(page, 'Events');
    await expect(eventList(page)).toContainText('acknowledging that it leaves');
  });
});

test('the last good values can still be analysed once the console has stopped', async ({ page, openConsole }) => {
  const { screen, served } = await openConsole();
  await expect(page.getByRole('group', { name: 'Security' })).toContainText('Worst contingency');
  await served.stop('SIGKILL');
  await openPage(page, 'Contingencies');
  await expect(screen.button('Line E1-B1')).toBeVisible();
});
