// The built screen in Chromium, fed through the real gateway and journal with power flows of mesh-100.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { dcLayerOf } from '../solver/model/dc-layer.ts';
import { chromiumOptions } from '../test/e2e/support/chromium.ts';
import { loadCase } from '../test/support/cases.ts';
import { openStage } from '../test/support/stage.ts';
import { alarmed, dispatched, reading } from '../test/support/staged-events.ts';
import { median, report } from './report.ts';

const CYCLE_MS = 5000;
const CYCLES_PER_HOUR = 720;
const TIMED_SNAPSHOTS = 40;
/** In the long run the window gets five minutes of cycles at a time. */
const CYCLES_PER_PUSH = 60;

const grid = dcLayerOf(loadCase('mesh-100'));
const readings = Array.from({ length: 97 }, (_, step) =>
  reading(grid, 0.8 + 0.1 * Math.sin((2 * Math.PI * step) / 97)),
);

const folder = mkdtempSync(join(tmpdir(), 'mtdc-bench-'));
const stage = await openStage(grid, folder);
const browser = await chromium.launch(chromiumOptions());
const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
const devtools = await page.context().newCDPSession(page);
let cycle = 0;

/** Runs in the page. Resolves with the time from the next push of entries to the end of the frame that shows it. */
const NEXT_FRAME = `
  window.nextDrawnMs = () => new Promise((resolve) => (window.onDrawn = resolve));
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', ({ data }) => {
        if (!data.startsWith('{"push":{"kind":"entries"')) return;
        const startMs = performance.now();
        requestAnimationFrame(() => setTimeout(() => window.onDrawn?.(performance.now() - startMs)));
      });
    }
  };`;

async function drawnMs(cycles: number): Promise<number> {
  await page.evaluate('void (window.drawn = nextDrawnMs())');
  for (const end = cycle + cycles; cycle < end; cycle++) {
    const bus = { kind: 'bus', id: grid.buses[Math.floor(cycle / 300) % grid.buses.length].id } as const;
    const alarms = cycle % 150 === 0 ? [alarmed(bus, 'low', cycle % 300 === 0 ? {} : { state: 'normal' })] : [];
    stage.play([{ ...readings[cycle % readings.length], cycle }, ...alarms], CYCLE_MS);
  }
  return page.evaluate<number>('window.drawn');
}

async function snapshotTimes(): Promise<number[]> {
  const times: number[] = [];
  for (let count = 0; count < TIMED_SNAPSHOTS; count++) {
    await page.waitForTimeout(100);
    times.push(await drawnMs(1));
  }
  return times.sort((a, b) => a - b);
}

async function memoryAfter(hours: number): Promise<{ heapMb: number; nodes: number }> {
  while (cycle < hours * CYCLES_PER_HOUR) await drawnMs(CYCLES_PER_PUSH);
  await page.waitForTimeout(1000);
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize } = await devtools.send('Runtime.getHeapUsage');
  const { nodes } = await devtools.send('Memory.getDOMCounters');
  return { heapMb: usedSize / 2 ** 20, nodes };
}

async function press(name: string, times = 1): Promise<void> {
  for (let count = 0; count < times; count++) await page.getByRole('button', { name, exact: true }).click();
}

try {
  await page.addInitScript(NEXT_FRAME);
  stage.play(dispatched(grid));
  const openedMs = performance.now();
  await page.goto(stage.url);
  await page.locator('.label').first().waitFor();
  const firstDrawingMs = performance.now() - openedMs;

  await drawnMs(CYCLES_PER_HOUR / 6);
  const fitted = await snapshotTimes();
  await press('Zoom in', 3);
  const zoomed = await snapshotTimes();
  await press('Fit the diagram');

  await press('All');
  const early = await memoryAfter(4);
  const late = await memoryAfter(24);
  const slowest = (times: number[]): number => times[Math.floor(0.95 * times.length)];
  report('Screen, 100 buses at 1920×1080', [
    { what: 'Page opened and laid out', value: firstDrawingMs, unit: 'ms' },
    { what: 'Snapshot drawn, fitted: median', value: median(fitted), unit: 'ms', atMost: 50 },
    { what: 'Snapshot drawn, fitted: 95th percentile', value: slowest(fitted), unit: 'ms' },
    { what: 'Snapshot drawn, zoomed in: median', value: median(zoomed), unit: 'ms', atMost: 50 },
    { what: 'Snapshot drawn, zoomed in: 95th percentile', value: slowest(zoomed), unit: 'ms' },
    { what: 'JavaScript heap after 4 simulated hours', value: early.heapMb, unit: 'MB' },
    {
      what: 'JavaScript heap after 24 simulated hours',
      value: late.heapMb,
      unit: 'MB',
      atMost: Math.ceil(1.2 * early.heapMb),
    },
    { what: 'DOM nodes after 4 simulated hours', value: early.nodes, unit: '' },
    { what: 'DOM nodes after 24 simulated hours', value: late.nodes, unit: '', atMost: Math.ceil(1.2 * early.nodes) },
  ]);
} finally {
  await browser.close();
  await stage.close();
  rmSync(folder, { recursive: true, force: true });
}
