import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readCaseFile } from '../../electron/files/read-case.ts';
import { casePath, loadCase, projectPath } from '../support/cases.ts';
import { alarmed, lostReading, opening, reading, requested } from '../support/staged-events.ts';
import { detailsOf, diagramOf, labelOf, overlapsOn, symbolOf, test } from './diagram-page.ts';
import { expect } from './support/fixtures.ts';

const bundled = readdirSync(projectPath('resources/cases')).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);

for (const name of bundled) {
  test(`no label overlaps another or a symbol on ${name}, fitted or zoomed in, with or without a preview`, async ({
    page,
    stage,
  }) => {
    const grid = loadCase(name);
    const { play } = await stage(grid);
    const option = opening(grid);
    const bus = { kind: 'bus', id: grid.buses[0].id } as const;

    for (const [events, sign] of [
      [[reading(grid), alarmed(bus, 'high')], labelOf(page, `bus:${bus.id}`).locator('[data-mark]')],
      [[requested(option)], page.getByText(/^Preview:/)],
    ] as const) {
      play([...events], 1000);
      await expect(sign).toBeVisible();
      await diagramOf(page).press('0');
      expect(await overlapsOn(page)).toEqual([]);
      for (let step = 0; step < 4; step++) {
        await page.getByRole('button', { name: 'Zoom in' }).click();
        expect(await overlapsOn(page)).toEqual([]);
      }
    }
    await diagramOf(page).press('0');
    expect(await diagramOf(page).locator('.label').count()).toBeGreaterThan(0.9 * grid.buses.length);
  });
}

test('a plain drag moves no bus; one dragged with Ctrl is saved in the case file, alone, and is there after a restart', async ({
  page,
  openConsole,
  dataFolder,
}) => {
  const path = join(dataFolder, 'my grid.json');
  copyFileSync(casePath('b4-modified'), path);
  const positions = () => Object.fromEntries(readCaseFile(path).buses.map(({ id, position }) => [id, position]));
  const before = positions();
  const { served } = await openConsole(path);

  const bar = symbolOf(page, 'bus:E1');
  async function dragBar() {
    await bar.hover({ position: { x: 4, y: 2 } });
    const { x, y } = (await bar.boundingBox())!;
    await page.mouse.down();
    await page.mouse.move(x + 154, y + 2, { steps: 4 });
    await page.mouse.up();
  }
  const firstAt = await bar.getAttribute('x');
  await dragBar();
  expect(await bar.getAttribute('x')).toBe(firstAt);

  await page.keyboard.down('Control');
  await dragBar();
  await page.keyboard.up('Control');
  await expect.poll(() => positions().E1!.x).toBeGreaterThan(120);
  expect({ ...positions(), E1: before.E1 }).toEqual(before);
  await expect(detailsOf(page)).toBeHidden();

  const draggedTo = positions().E1!;
  await bar.click({ position: { x: 4, y: 2 } });
  await diagramOf(page).press('Control+ArrowDown');
  await expect.poll(() => positions().E1).toEqual({ x: draggedTo.x, y: draggedTo.y + 20 });

  const drawnAt = await bar.getAttribute('x');
  expect(Number(drawnAt)).toBeGreaterThan(40);
  await served.stop();
  await openConsole(path);
  await expect(bar).toHaveAttribute('x', drawnAt!);
});

test('a preview marks the line to be switched and gives the flows before and after', async ({ page, stage }) => {
  const grid = loadCase('b4-modified');
  (await stage(grid)).play([reading(grid), requested(opening(grid))]);
  await expect(labelOf(page, 'line:D1-E1')).toHaveText(/Open D1-E1\s*298 →\s*0\sMW/);
  await expect(labelOf(page, 'line:E1-B1')).toContainText(/183 →\s*480\sMW/);
  await expect(diagramOf(page).locator('.proposed')).toHaveAttribute('data-key', 'line:D1-E1');
});

test('the keyboard alone walks the diagram, opens a converter’s droop line and keeps the focus in view', async ({
  page,
  stage,
}) => {
  const grid = loadCase('b4-modified');
  (await stage(grid)).play([reading(grid)]);
  const diagram = diagramOf(page);
  await diagram.press('ArrowUp');
  await diagram.press('Enter');
  await expect(detailsOf(page).getByRole('heading')).toHaveText('Converter Cb-A1');
  await expect(detailsOf(page).getByRole('img', { name: /^Droop line/ })).toBeVisible();

  for (const key of ['Escape', '+', '+', '+', '+', 'PageUp', 'PageUp']) await diagram.press(key);
  await expect(detailsOf(page)).toBeHidden();
  await expect(diagram.locator('.focused rect')).toBeInViewport({ ratio: 1 });
  await expect(symbolOf(page, 'bus:D1')).not.toBeInViewport();
  await diagram.press('Enter');
  await expect(detailsOf(page).getByRole('heading')).toHaveText('Line B4-B2b');
});

test('a large grid zooms in on a preview and out again, and in on the element of a chosen alarm', async ({
  page,
  stage,
}) => {
  const grid = loadCase('mesh-50');
  const { id } = grid.converters[20];
  const option = opening(grid);
  (await stage(grid)).play([reading(grid), alarmed({ kind: 'converter', id }, 'low'), requested(option)]);
  await expect(labelOf(page, `line:${option.operations[0].lineId}`)).toContainText('MW');
  await page.getByRole('button', { name: 'Preview' }).click();
  await expect(diagramOf(page).locator('.label', { hasText: 'MW' })).toHaveCount(0);

  await page.getByText(`${id} is out of bounds`).click();
  await expect(diagramOf(page).locator('.selected rect')).toBeInViewport({ ratio: 1 });
  await expect(labelOf(page, `converter:${id}`)).toContainText('MW');
});

test('when the link is lost, values turn to italics and breakers to unknown', async ({ page, stage }) => {
  const grid = loadCase('b4-modified');
  const { play } = await stage(grid);
  const voltage = labelOf(page, 'bus:A1').getByText('kV');
  play([reading(grid)], 1000);
  await expect(voltage).toHaveCSS('font-style', 'normal');
  play([lostReading(grid)], 5000);
  await expect(voltage).toHaveCSS('font-style', 'italic');
  await expect(diagramOf(page).locator('.breaker.unknown')).toHaveCount(2 * grid.lines.length);
});

test('a large grid leaves out the symbols far from the view, and draws them as it is panned there', async ({
  page,
  stage,
}) => {
  const grid = loadCase('mesh-50');
  (await stage(grid)).play([reading(grid)]);
  const diagram = diagramOf(page);
  const keysOf = (selector: string) =>
    diagram.locator(selector).evaluateAll((parts) => parts.map((part) => part.getAttribute('data-key')));
  const everyBus = await keysOf('.bus');
  expect(everyBus).toHaveLength(grid.buses.length);

  for (let step = 0; step < 4; step++) await page.getByRole('button', { name: 'Zoom in' }).click();
  const before = await keysOf('.bus');
  expect(before.length).toBeLessThan(everyBus.length / 2);
  for (let step = 0; step < 8; step++) await diagram.press('Shift+ArrowRight');
  expect((await keysOf('.bus')).filter((key) => !before.includes(key))).not.toEqual([]);
  await diagram.press('0');
  expect(await keysOf('.bus')).toEqual(everyBus);
});
