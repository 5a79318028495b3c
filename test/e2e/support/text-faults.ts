import { expect, type Page } from '@playwright/test';

/**
 * Each text that the browser has cut off, drawn outside its button or cell, or drawn over another text. Text that is
 * merely scrolled out of view is no fault. While a modal dialog is open, only that is looked at.
 */
export function textFaultsOn(page: Page): Promise<string[]> {
  return page.evaluate(async () => {
    type Box = Record<'left' | 'top' | 'right' | 'bottom', number>;
    const TOLERANCE_PX = 1;
    /** From the top of the capitals to the foot of the descenders. A line's box is taller than its ink. */
    const INK_EM = 0.9;
    /** These cover the page on purpose. */
    const FLOATING = '.toasts, .tooltip, [popover]';

    await document.fonts.ready;
    // One frame reports new sizes to the components, and the next draws what they make of them.
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);

    const root = document.querySelector('dialog:modal') ?? document.body;
    const faults = new Set<string>();
    const quoted = (text: string) => `“${text.trim().replaceAll(/\s+/g, ' ').slice(0, 70)}”`;
    const common = (a: Box, b: Box): Box => ({
      left: Math.max(a.left, b.left),
      top: Math.max(a.top, b.top),
      right: Math.min(a.right, b.right),
      bottom: Math.min(a.bottom, b.bottom),
    });
    const hasArea = (box: Box) => box.right - box.left > TOLERANCE_PX && box.bottom - box.top > TOLERANCE_PX;
    const isShown = (element: Element) =>
      element.checkVisibility({ visibilityProperty: true, opacityProperty: true }) &&
      !element.closest('.visually-hidden, select, textarea');

    /** The part of a line of text that is in view. */
    function inView(line: Box, parent: Element, text: string): Box | undefined {
      const box = { ...line };
      const fit = (frame: Box, from: 'left' | 'top', to: 'right' | 'bottom', fault?: string) => {
        if (fault && Math.max(frame[from] - box[from], box[to] - frame[to]) > TOLERANCE_PX)
          faults.add(`${fault}: ${quoted(text)}`);
        [box[from], box[to]] = [Math.max(box[from], frame[from]), Math.min(box[to], frame[to])];
      };
      for (let element: Element | null = parent; element; element = element.parentElement) {
        const { overflowX, overflowY, position } = getComputedStyle(element);
        const frame = element.getBoundingClientRect();
        for (const [overflow, from, to] of [
          [overflowX, 'left', 'right'],
          [overflowY, 'top', 'bottom'],
        ] as const) {
          if (overflow === 'auto' || overflow === 'scroll') fit(frame, from, to);
          else if (overflow !== 'visible') fit(frame, from, to, 'Clipped');
          else if (element.matches('button, td, th')) fit(frame, from, to, 'Outside its box');
        }
        if (!hasArea(box)) return undefined;
        if (position === 'fixed') break;
      }
      const window = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
      fit(window, 'left', 'right', 'Outside the window');
      fit(window, 'top', 'bottom', 'Outside the window');
      return box;
    }

    const lines: { node: Node; text: string; box: Box; layer: Element | null }[] = [];
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    const range = document.createRange();
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const [text, parent] = [node.textContent ?? '', node.parentElement!];
      if (!text.trim() || !isShown(parent)) continue;
      const scale = parent instanceof SVGGraphicsElement ? parent.getScreenCTM()!.a : 1;
      const halfInk = (INK_EM * scale * parseFloat(getComputedStyle(parent).fontSize)) / 2;
      range.setStart(node, text.length - text.trimStart().length);
      range.setEnd(node, text.trimEnd().length);
      for (const { left, right, top, bottom } of range.getClientRects()) {
        const middle = (top + bottom) / 2;
        const box = inView({ left, right, top: middle - halfInk, bottom: middle + halfInk }, parent, text);
        if (box) lines.push({ node, text, box, layer: parent.closest(FLOATING) });
      }
    }
    lines.forEach((one, index) => {
      for (const other of lines.slice(index + 1))
        if (one.node !== other.node && one.layer === other.layer && hasArea(common(one.box, other.box)))
          faults.add(`Overlap: ${quoted(one.text)} and ${quoted(other.text)}`);
    });

    // A field's text is no node of the page, so it is measured in the field's font.
    const pen = new OffscreenCanvas(1, 1).getContext('2d')!;
    for (const field of root.querySelectorAll<HTMLInputElement | HTMLSelectElement>('input[placeholder], select')) {
      if (!field.checkVisibility()) continue;
      const text = field instanceof HTMLSelectElement ? (field.selectedOptions[0]?.text ?? '') : field.placeholder;
      const { fontWeight, fontSize, fontFamily, paddingLeft, paddingRight } = getComputedStyle(field);
      pen.font = `${fontWeight} ${fontSize} ${fontFamily}`;
      const room = field.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
      if (pen.measureText(text).width > room + TOLERANCE_PX) faults.add(`Clipped: ${quoted(text)}`);
    }
    return [...faults];
  });
}

const SIZES = [
  { width: 1920, height: 1080 },
  { width: 1366, height: 768 },
];

/** Checks what is on show at both sizes in both themes. It ends at 1366×768, in the theme that it began in. */
export async function expectLegible(page: Page, name: string): Promise<void> {
  const faults: string[] = [];
  const toggleTheme = () =>
    page.evaluate(() => {
      const { dataset } = document.documentElement;
      return (dataset.theme = dataset.theme === 'dark' ? 'light' : 'dark');
    });
  for (const size of SIZES) {
    await page.setViewportSize(size);
    for (let turn = 0; turn < 2; turn++) {
      const theme = await toggleTheme();
      faults.push(...(await textFaultsOn(page)).map((fault) => `${size.width}, ${theme}: ${fault}`));
    }
  }
  expect.soft(faults, name).toEqual([]);
}
