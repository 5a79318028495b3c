// Whole consoles on the emulator.
import { spawn } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { startSession } from '../../electron/app/session.ts';
import { SimulatedClock } from '../../electron/clock.ts';
import { openJournalReader } from '../../electron/journal/reader.ts';
import { builtPath } from '../../electron/locations.ts';
import { DEFAULT_SETTINGS } from '../../electron/protocol/settings.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { medianMs } from '../report.ts';
import { WANDER } from './grids.ts';

const CYCLES = { warming: 5, timed: 15 };
/** Ten cycles, and time to start. */
const LIVE_MS = 50_000;
const PRINTS_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

const journalIn = (folder: string): string => join(mkdtempSync(join(folder, 'console-')), 'journal.sqlite');

/** With the emulator, the link, estimation, the dispatch, every outage and the journal, and without the search for switches. */
export async function cycleMs(grid: GridCase, folder: string): Promise<number> {
  const clock = new SimulatedClock();
  const settings = { ...DEFAULT_SETTINGS, method: 'static' } as const;
  const session = await startSession({
    grid,
    clock,
    journalPath: journalIn(folder),
    settings,
    operator: 'Bench',
    noise: WANDER,
    seed: 1,
  });
  const cycle = (): Promise<void> => session.run(clock.elapsedMs() + 1000 * settings.cycleS);
  await medianMs(CYCLES.warming, cycle);
  const ms = await medianMs(CYCLES.timed, cycle);
  await session.close('The benchmark has ended.');
  return ms;
}

export interface LiveRun {
  peakMb: number;
  /** The set-points of each dispatch, as JSON. */
  dispatches: string[];
}

/** The built console in real time at constant loads, with its searches and no window. `isBusy` loads every core meanwhile. */
export async function runLive(grid: GridCase, folder: string, { isBusy = false } = {}): Promise<LiveRun> {
  const journalPath = journalIn(folder);
  const casePath = join(dirname(journalPath), 'case.json');
  writeFileSync(casePath, JSON.stringify(grid));
  const spinners = Array.from({ length: isBusy ? availableParallelism() : 0 }, () =>
    spawn(process.execPath, ['-e', 'for (;;);'], { stdio: 'ignore' }),
  );
  const args = [
    '--import',
    PRINTS_PEAK,
    builtPath('cli.js'),
    'console',
    casePath,
    '--browser',
    '--journal',
    journalPath,
  ];
  const child = spawn(process.execPath, args, {
    env: { ...process.env, MTDC_DATA_DIR: dirname(journalPath) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const printed = text(child.stdout);
  await delay(LIVE_MS);
  for (const each of [child, ...spinners]) each.kill();
  const peakKb = Number((await printed).trim().split('\n').at(-1));

  const reader = openJournalReader(journalPath);
  const dispatches = [...reader.entries(1)].flatMap(({ event }) =>
    event.type === 'dispatch' ? [JSON.stringify(event.dispatch.setPoints)] : [],
  );
  reader.close();
  return { peakMb: peakKb / 1024, dispatches };
}
