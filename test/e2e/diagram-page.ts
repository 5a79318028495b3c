import type { Locator, Page } from '@playwright/test';
import type { GridCase } from '../../solver/case/case.ts';
import { openStage, type Stage } from '../support/stage.ts';
import { ConsolePage } from './support/console-page.ts';
import { expect, test as base } from './support/fixtures.ts';

export const test = base.extend<{ stage(grid: GridCase): Promise<Stage> }>({
  async stage({ page, dataFolder }, use) {
    const { faults } = new ConsolePage(page);
    let opened: Stage | undefined;
    await use(async (grid) => {
      opened = await openStage(grid, dataFolder);
      await page.goto(opened.url);
      await expect(diagramOf(page).locator('.label').first()).toBeVisible();
      return opened;
    });
    await opened?.close();
    expect(faults).toEqual([]);
  },
});

export const diagramOf = (page: Page) => page.getByRole('application', { name: 'Single-line diagram' });
export const trendsOf = (page: Page) => page.getByRole('application', { name: 'Trend charts' });
export const detailsOf = (page: Page) => page.getByRole('region', { name: 'Details', exact: true });

function partsOf(page: Page, key: string, selector: string): Locator {
  return diagramOf(page).locator(`[data-key=${JSON.stringify(key)}]${selector}`);
}

export const labelOf = (page: Page, key: string) => partsOf(page, key, '.label');
export const symbolOf = (page: Page, key: string) => partsOf(page, key, ' > .symbol');

/** As the browser draws them, with the real font: each row of text and each mark against other labels and all symbols. */
export function overlapsOn(page: Page): Promise<string[]> {
  return diagramOf(page).evaluate(async (svg) => {
    await document.fonts.ready;
    await new Promise(requestAnimationFrame);
    const measured = (selector: string) =>
      [...svg.querySelectorAll(selector)].map((part) => ({
        label: part.closest('.label'),
        name: `${part.closest('[data-key]')?.getAttribute('data-key')} ${part.textContent.trim() || 'symbol'}`,
        box: part.getBoundingClientRect(),
      }));
    const [writings, symbols] = [measured('.label > text, .label > [data-mark]'), measured('.symbol')];
    const meet = (a: DOMRect, b: DOMRect) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return writings.flatMap((writing, index) =>
      [...writings.slice(index + 1), ...symbols]
        .filter((other) => other.label !== writing.label && meet(writing.box, other.box))
        .map((other) => `${writing.name} × ${other.name}`),
    );
  });
}
