import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSession } from '../../electron/app/session.ts';
import { SimulatedClock } from '../../electron/clock.ts';
import { ORDINARY_PLANT } from '../../electron/protocol/imperfections.ts';
import { DEFAULT_SETTINGS } from '../../electron/protocol/settings.ts';
import { loadCase } from '../../test/support/cases.ts';
import { type Figure, median } from '../report.ts';

const CYCLES = 30;
/** The first cycles compile the code. */
const WARMING_CYCLES = 3;

/** From the read to the confirmed dispatch. The search and the contingency analysis run beside the cycle, and do not count. */
export async function cycleTimes(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mtdc-cycle-'));
  const clock = new SimulatedClock();
  const session = await startSession({
    grid: loadCase('mesh-100'),
    clock,
    journalPath: join(folder, 'journal.sqlite'),
    settings: { ...DEFAULT_SETTINGS, method: 'static' },
    imperfections: ORDINARY_PLANT,
  });
  const times: { wholeMs: number; restMs: number }[] = [];
  let confirmedAt: number;
  session.subscribe((entries) => {
    if (entries.some(({ event }) => event.type === 'read-back')) confirmedAt = performance.now();
  });
  try {
    for (let cycle = 0; cycle < WARMING_CYCLES + CYCLES; cycle++) {
      // The plant's own work is not the console's.
      session.emulator?.truth();
      const start = performance.now();
      confirmedAt = Infinity;
      await session.run(clock.elapsedMs());
      const wholeMs = confirmedAt - start;
      if (cycle >= WARMING_CYCLES) times.push({ wholeMs, restMs: wholeMs - (session.state().dispatch?.solveMs ?? 0) });
      clock.advance(DEFAULT_SETTINGS.cycleS * 1000);
    }
  } finally {
    await session.close('The benchmark has ended.');
    rmSync(folder, { recursive: true });
  }
  return [
    { what: 'Whole cycle, median', value: median(times.map(({ wholeMs }) => wholeMs)), unit: 'ms', atMost: 500 },
    { what: '  all but the optimisation, median', value: median(times.map(({ restMs }) => restMs)), unit: 'ms' },
    { what: '  all but the optimisation, most', value: Math.max(...times.map(({ restMs }) => restMs)), unit: 'ms' },
  ];
}
