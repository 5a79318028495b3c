import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { runClosedLoop } from '../electron/app/closed-loop.ts';
import { wallClock } from '../electron/clock.ts';
import { startEmulator } from '../electron/emulator/emulator.ts';
import { readProfileFile } from '../electron/files/read-profile.ts';
import { generateLink, type Layout, LAYOUTS } from '../electron/link/commissioning/generate.ts';
import { connectLink } from '../electron/link/connect.ts';
import type { PlantLink } from '../electron/link/plant-link.ts';
import { caseSetPoints } from '../solver/analysis/power-flow/set-points.ts';
import type { DcLayer } from '../solver/case/forms.ts';
import { dcLayerOf } from '../solver/model/dc-layer.ts';
import { loadCase, projectPath } from '../test/support/cases.ts';
import { BUNDLED_LINKS, bundledLink, onFreePorts } from '../test/support/links.ts';
import { type Figure, medianMs, report } from './report.ts';

const RUNS = 100;
const UNREAD_S = 10;

/** The emulator runs in real time in this process, so its work is in every figure. Frames come at 1 kHz. */
async function onLoopback<Value>(
  grid: DcLayer,
  layout: Layout,
  work: (plant: PlantLink, stepLoad: () => void) => Promise<Value>,
): Promise<Value> {
  const generated = await onFreePorts(generateLink(grid, layout));
  const endpoints = generated.endpoints.map((each) => (each.protocol === 'frames' ? { ...each, periodMs: 1 } : each));
  const emulator = await startEmulator({ grid, clock: wallClock(), link: { ...generated, endpoints } });
  const plant = await connectLink(emulator.link, grid);
  try {
    return await work(plant, () => emulator.inject({ kind: 'load-step', loadId: grid.loads[0].id, stepMw: 1 }));
  } finally {
    await plant.close();
    await emulator.close();
  }
}

function readAndWriteMs(grid: DcLayer, layout: Layout): Promise<number> {
  const setPoints = caseSetPoints(grid);
  return onLoopback(grid, layout, (plant) =>
    medianMs(RUNS, async () => {
      const { faults } = await plant.read();
      const { outcome } = await plant.sendSetPoints(setPoints);
      if (faults.length > 0 || outcome !== 'confirmed') throw new Error(`The ${layout} link failed.`);
    }),
  );
}

function freshAfterNeglectMs(grid: DcLayer): Promise<number> {
  return onLoopback(grid, 'frames', async (plant, stepLoad) => {
    await delay(UNREAD_S * 1000);
    stepLoad();
    return medianMs(1, async () => {
      if ((await plant.read()).loadMw[0] !== grid.loads[0].pMw + 1) throw new Error('The read gave an old frame.');
    });
  });
}

async function demoFigures(grid: DcLayer): Promise<Figure[]> {
  const profile = readProfileFile(projectPath('resources/profiles/b4-modified.csv'), grid);
  const folder = mkdtempSync(join(tmpdir(), 'mtdc-bench-'));
  const figures: Figure[] = [];
  try {
    for (const name of BUNDLED_LINKS) {
      const [link, journalPath] = [await bundledLink(name, grid), join(folder, `${name}.sqlite`)];
      const { lossMwh } = await runClosedLoop({ grid, profile, link, emulate: true, approve: 'all', journalPath });
      figures.push({ what: `Energy lost in b4-modified through ${name}`, value: lossMwh, unit: 'MWh' });
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  const losses = figures.map(({ value }) => value);
  const spread = 100 * (Math.max(...losses) / Math.min(...losses) - 1);
  return [...figures, { what: 'Spread between the three', value: spread, unit: '%', atMost: 0.1 }];
}

const [demo, large] = [dcLayerOf(loadCase('b4-modified')), dcLayerOf(loadCase('mesh-100'))];
const figures: Figure[] = [];
for (const layout of LAYOUTS) {
  const what = `Full read and confirmed write, 100 buses, ${layout}`;
  figures.push({ what, value: await readAndWriteMs(large, layout), unit: 'ms', atMost: 50 });
}
figures.push({
  what: `Fresh read after ${UNREAD_S} s of unread 1 kHz frames`,
  value: await freshAfterNeglectMs(demo),
  unit: 'ms',
});
report('Plant link', [...figures, ...(await demoFigures(demo))]);
