// Whole consoles on the emulator.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { startSession } from '../../electron/app/session.ts';
import { SimulatedClock } from '../../electron/clock.ts';
import { DEFAULT_SETTINGS } from '../../electron/protocol/settings.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { medianMs } from '../report.ts';
import { WANDER } from './grids.ts';

const CYCLES = { warming: 5, timed: 15 };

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

/** What `live-console.ts` finds. With `isBusy`, other processes keep every core busy meanwhile. */
export function liveConsole(
  caseName: string,
  folder: string,
  { isBusy = false, security = 'none' },
): Record<'peakMb' | 'dispatches' | 'distinct', number> {
  const spinners = Array.from({ length: isBusy ? availableParallelism() : 0 }, () =>
    spawn(process.execPath, ['-e', 'for (;;);'], { stdio: 'ignore' }),
  );
  try {
    const args = [join(import.meta.dirname, 'live-console.ts'), caseName, security, journalIn(folder)];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as ReturnType<typeof liveConsole>;
  } finally {
    for (const spinner of spinners) spinner.kill();
  }
}
