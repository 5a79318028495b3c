import { eventList, injectFault, openPage, pickRow, startWithProposal } from './screen-steps.ts';
import { expect, test } from './support/fixtures.ts';

test('the next operator is shown the note, what is in force and the last shift, and the note outlasts a restart', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen, served } = await startWithProposal(openConsole, dataFolder, '--operator', 'Day shift');
  await screen.button('Reject').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Reject' }).click();
  await pickRow(page, 'Lines', 'A1-B4');
  await page.getByRole('button', { name: /^Lock/ }).click();
  await page.getByRole('dialog').getByRole('textbox').fill('Cable survey');
  await page.getByRole('dialog').getByRole('button', { name: 'Lock' }).click();
  await injectFault(page, 'Line trip', 'B4-B2a');
  await expect(page.getByRole('region', { name: 'Alarms', exact: true })).toContainText('B4-B2a');

  const note = 'Crew on B4-B2a <b>until</b> 14:00.';
  await page.keyboard.press('Control+u');
  const dialog = page.getByRole('dialog', { name: 'Hand over' });
  await dialog.getByLabel('Name').fill('Night shift');
  await dialog.getByLabel('Note from Day shift').fill(note);
  await dialog.getByRole('button', { name: 'Hand over' }).click();

  const region = (name: string) => page.getByRole('region', { name, exact: true });
  await expect(region('Note for the next shift')).toContainText(`${note}Day shift`);
  await expect(region('In force: Locks and overrides')).toContainText(/A1-B4.*Cable survey/);
  await expect(region('In force: Open lines')).toContainText('B4-B2a');
  await expect(region('In force: Alarms')).toContainText('B4-B2a');
  await expect(region('The last shift')).toContainText(/Day shift.*0 approved, 1 rejected.*Day shift rejected/);
  await expect(region('This shift')).toContainText(/Night shift.*0 approved, 0 rejected/);

  await served.stop();
  await openConsole('b4-modified');
  await openPage(page, 'Hand-over');
  await expect(region('Note for the next shift')).toContainText(`${note}Day shift`);
});

test('the trainer pauses an exercise, prepares a fault, resumes, and resets it', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await startWithProposal(openConsole, dataFolder, '--operator', 'Trainer', '--speed', '8');
  const exercise = page.getByRole('region', { name: 'Exercise' });
  const alarms = page.getByRole('region', { name: 'Alarms', exact: true });
  await openPage(page, 'Trainer');
  await exercise.getByRole('button', { name: 'Pause' }).click();
  await expect(page.getByText('The exercise is paused.')).toBeVisible();
  const pausedAt = await exercise.innerText();
  await injectFault(page, 'Line trip', 'B4-B2a');
  // Three cycles, had it run on.
  await page.waitForTimeout(2000);
  expect(await exercise.innerText()).toBe(pausedAt);
  await expect(alarms).not.toContainText('B4-B2a');

  await exercise.getByRole('button', { name: 'Resume' }).click();
  await expect(alarms).toContainText('B4-B2a');
  await exercise.getByRole('button', { name: 'Reset…' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Reset' }).click();
  await expect(alarms).not.toContainText('B4-B2a');
  await expect(screen.proposal()).toBeVisible();
  await openPage(page, 'Events');
  await expect(eventList(page)).toContainText('Session started');
  await expect(eventList(page)).not.toContainText('paused');
});
