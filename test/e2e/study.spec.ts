import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { wallClock } from '../../electron/clock.ts';
import { startEmulator } from '../../electron/emulator/emulator.ts';
import { readCaseFile } from '../../electron/files/read-case.ts';
import { casePath, loadCase, projectPath } from '../support/cases.ts';
import { expect, test } from './support/fixtures.ts';

const verdictOf = (page: Page) => page.getByRole('status', { name: 'Verdict' });
const fieldOf = (page: Page, label: string) =>
  page.getByRole('region', { name: 'Editor' }).getByLabel(label, { exact: true });

async function type(page: Page, label: string, text: string) {
  await fieldOf(page, label).fill(text);
  await fieldOf(page, label).press('Enter');
}

async function choose(page: Page, kind: string, id: string) {
  await fieldOf(page, 'Kind of element').selectOption(kind);
  await fieldOf(page, 'Element').selectOption(id);
}

const barOf = (page: Page, busId: string) => page.locator(`[data-key="bus:${busId}"]`).first();

async function shoot(page: Page, name: string) {
  await page.screenshot({ path: test.info().outputPath(`${name}.png`) });
}

test('a newcomer builds a four-terminal grid and runs it on the emulator', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await openConsole();
  await screen.button('Study').click();
  await shoot(page, 'start');
  await screen.button('An empty grid').click();
  await type(page, 'Name', 'My ring');
  await shoot(page, 'empty');

  for (const terminal of ['Wind farm', 'Onshore grid', 'Load centre', 'Onshore grid'])
    await screen.button(terminal).click();
  await expect(verdictOf(page)).toContainText(/400\sMW of load is cut off/);

  await screen.button('Lines').click();
  for (const ends of ['B1 B2', 'B2 B3', 'B3 B4', 'B4 B1']) {
    for (const busId of ends.split(' ')) await barOf(page, busId).click({ position: { x: 4, y: 2 } });
    await expect(fieldOf(page, 'Name')).toHaveValue(ends.replace(' ', '-'));
  }
  await page.keyboard.press('Escape');
  await expect(verdictOf(page)).toContainText('No violations');

  await test.step('a wrong value is explained beside its field, and undone', async () => {
    await type(page, 'Conductor resistance', '-3');
    await expect(fieldOf(page, 'Conductor resistance')).toHaveAccessibleDescription('Must be positive, but is -3.');
    await expect(screen.button('Run on the emulator…')).toBeDisabled();
    await shoot(page, 'invalid');
    await page.keyboard.press('Control+z');
    await expect(fieldOf(page, 'Conductor resistance')).toHaveValue('2');
    await type(page, 'Conductor resistance', '3.5');
  });

  await test.step('a bus is deleted with all on it, brought back, and dragged', async () => {
    await choose(page, 'Bus', 'B3');
    await screen.button('Delete B3').click();
    await expect(barOf(page, 'B3')).toBeHidden();
    await screen.button('Undo').click();
    await screen.button('Redo').click();
    await screen.button('Undo').click();
    await barOf(page, 'B3').hover({ position: { x: 4, y: 2 } });
    const { x, y } = (await barOf(page, 'B3').boundingBox())!;
    await page.mouse.down();
    await page.mouse.move(x + 104, y + 2, { steps: 4 });
    await page.mouse.up();
  });

  await expect(page.getByRole('row', { name: /Topology OPF, verified margin/ })).toContainText(
    /Proven optimal|Best found/,
  );
  await shoot(page, 'built');
  await page.getByRole('button', { name: /CSV/ }).click();
  await expect(page.getByText(/\.csv/)).toBeVisible();
  const [table] = readdirSync(join(dataFolder, 'exports'));
  expect(readFileSync(join(dataFolder, 'exports', table), 'utf8')).toMatch(/^Local droop,Power flow,\d/m);

  await screen.button('Run on the emulator…').click();
  await screen.button('Save and run').click();
  await expect(page).toHaveTitle('My ring – MTDC Console');
  await expect.poll(() => screen.lossMw()).toBeGreaterThan(1);
  await expect(page.getByText('Dispatching')).toBeVisible();
  await shoot(page, 'running');

  const saved = readCaseFile(join(dataFolder, 'cases', 'My-ring.json'));
  expect(saved.converters).toHaveLength(4);
  expect(saved.lines.map(({ resistanceOhm }) => resistanceOhm)).toEqual([2, 2, 2, 3.5]);
  expect(saved.buses[2].position!.x).toBeGreaterThan(saved.buses[1].position!.x);
});

test('a switch found in a study of the live state becomes a proposal, and nothing else is sent', async ({
  page,
  openConsole,
}) => {
  const { screen } = await openConsole();
  const commands: { type: string }[] = [];
  page.on('websocket', (socket) =>
    socket.on('framesent', ({ payload }) => {
      const { verb, request } = JSON.parse(String(payload));
      if (verb === 'command') commands.push(request);
    }),
  );
  await page.reload();
  await expect(screen.proposal()).toBeVisible();
  await screen.button('Study').click();
  await screen.button('The live state').click();
  await expect(page).toHaveTitle(/^Study/);
  await expect(screen.proposalPanel).toBeHidden();
  await expect(page.getByRole('region', { name: 'Live plant' })).toContainText('Proposal waiting');
  await expect(verdictOf(page)).toContainText('No violations');

  await page.getByLabel('All loads to').fill('160');
  await screen.button('Scale the loads').click();
  await expect(verdictOf(page)).toContainText('Violations:');
  await screen.button('Undo').click();

  await page.getByRole('radio', { name: 'Contingencies' }).check({ force: true });
  await screen.button('Line D1-E1').click();
  await expect(verdictOf(page)).toContainText('After the loss of line D1-E1');
  await expect(screen.breaker('D1-E1')).toHaveClass(/open/);
  await shoot(page, 'outage');

  await page.getByRole('radio', { name: 'Methods' }).check({ force: true });
  await screen.button('Topology OPF, verified margin').click();
  await expect(screen.breaker('C2-D1')).toHaveClass(/open/);
  await expect(page.getByText('Waiting…')).toHaveCount(0);
  await shoot(page, 'methods');
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  expect(commands).toEqual([]);

  await screen.button('Propose to live…').click();
  await shoot(page, 'propose');
  await screen.button('Propose').click();
  await screen.giveName('Planner');
  await expect(screen.button('Select')).toBeVisible();
  await expect(screen.breaker('C2-D1')).toHaveClass(/closed/);
  expect(commands.map(({ type }) => type)).toEqual(['sign-in', 'request-switch']);
});

test('a study of a file is saved over it only when that is asked for', async ({ page, openConsole, dataFolder }) => {
  const path = join(dataFolder, 'mine.json');
  copyFileSync(casePath('b4-modified'), path);
  const before = readFileSync(path, 'utf8');
  const { screen } = await openConsole();
  await screen.button('Study').click();
  await page.getByLabel(/^Case file/).fill(path);
  await page.keyboard.press('Enter');

  await choose(page, 'Bus', 'E1');
  await type(page, 'Name', 'D1');
  await expect(fieldOf(page, 'Name')).toHaveAccessibleDescription(/two buses are called "D1"/);
  await type(page, 'Name', 'East');
  await page.keyboard.press('Control+s');
  await screen.button('Save').click();
  await expect(page.getByText('This file exists.')).toBeVisible();
  expect(readFileSync(path, 'utf8')).toBe(before);
  await shoot(page, 'replace');
  await screen.button('Replace').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(readCaseFile(path).lines.find(({ id }) => id === 'D1-E1')!.to).toBe('East');
  expect(readFileSync(`${path}.bak`, 'utf8')).toBe(before);
});

test('an imported AC/DC case is studied, survives a reload unsaved, and is saved as a new JSON case', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const { screen } = await openConsole();
  await screen.button('Study').click();
  await page.getByLabel(/^Case file/).fill(projectPath('test/fixtures/formats/ac-dc.m'));
  await screen.button('Open').click();
  await screen.button('Static OPF, no margin').click();
  await expect(verdictOf(page)).toContainText('No violations');
  await type(page, 'Name', 'Imported');
  await fieldOf(page, 'Kind of element').selectOption('AC load');
  await type(page, 'Demand', '12');
  await page.getByRole('radio', { name: 'AC branches' }).check({ force: true });
  await expect(verdictOf(page)).toContainText('less than at the start');
  await shoot(page, 'ac-dc');

  await page.reload();
  await screen.button('Study').click();
  await screen.button('Unsaved work on Imported').click();
  await screen.button('Save…').click();
  await screen.button('Save').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(readCaseFile(join(dataFolder, 'cases', 'Imported.json')).acLoads![0].pMw).toBe(12);
});

test('a study does not end a session on a rig', async ({ page, openConsole, dataFolder }) => {
  const rig = await startEmulator({ grid: loadCase('b4-modified'), clock: wallClock() });
  try {
    const linkPath = join(dataFolder, 'rig.json');
    writeFileSync(linkPath, JSON.stringify(rig.link));
    const { screen } = await openConsole(casePath('b4-modified'), '--link', linkPath);
    await screen.button('Study').click();
    await screen.button('offshore').click();
    await screen.button('Run on the emulator…').click();
    await expect(page.getByRole('dialog')).toContainText('connected to a rig');
    await expect(screen.button('Save and run')).toBeDisabled();
  } finally {
    await rig.close();
  }
});

test('a bipole is studied as its case describes it, and its poles are edited', async ({ page, openConsole }) => {
  const { screen } = await openConsole();
  await screen.button('Study').click();
  await page.getByLabel(/^Case file/).fill(casePath('bipole'));
  await screen.button('Open').click();
  await expect(verdictOf(page)).toContainText('Violations: Hub-North- flow');

  await choose(page, 'Line', 'Isle-South');
  await page.getByText('Bipole', { exact: true }).click();
  await fieldOf(page, 'Negative').uncheck();
  await page.getByRole('radio', { name: 'Contingencies' }).check({ force: true });
  await expect(screen.button('Line Isle-South-')).toBeVisible();
  await screen.button('Line Hub-North+').click();
  await expect(verdictOf(page)).toContainText('After the loss of line Hub-North+');
  await shoot(page, 'bipole');

  await choose(page, 'Bus', 'North');
  await page.getByText('Bipole', { exact: true }).click();
  await type(page, 'Neutral earthed through', '');
  await expect(page.getByRole('list', { name: 'To correct' })).toContainText('has no earth');

  await choose(page, 'Line', 'Hub-Isle');
  await page.getByText('More ratings').click();
  await type(page, 'Current rating', 'none');
  await choose(page, 'Bus', 'Hub');
  await page.getByRole('button', { name: /^Line Hub-Isle, Current rating/ }).click();
  await expect(fieldOf(page, 'Current rating')).toBeVisible();
});
