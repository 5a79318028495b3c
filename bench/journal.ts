// A 30-day session of b4-modified: a real run of the demo with noisy loads and every proposal approved, repeated and
// put through the real writer. Reading is timed as a window asks for it, through the thread that reads journals.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runClosedLoop } from '../electron/app/closed-loop.ts';
import { createHistory } from '../electron/app/history.ts';
import { readCaseFile } from '../electron/files/read-case.ts';
import { readProfileFile } from '../electron/files/read-profile.ts';
import { exportText } from '../electron/journal/export/export.ts';
import { openJournal } from '../electron/journal/journal.ts';
import { withJournal } from '../electron/journal/reader.ts';
import { resourcePath } from '../electron/locations.ts';
import type { Entry } from '../electron/protocol/events.ts';
import { seededRandom } from '../solver/numerics/random.ts';
import { repeatedSession } from '../test/support/repeated-session.ts';
import { type Figure, medianMs, report } from './report.ts';

const CYCLES = 518_400;
const BATCH_ENTRIES = 5000;
/** In one reading of the thirty days each. The trends must still show them. */
const SPIKES_MW = new Map([
  [123_457, 99],
  [400_003, 0.001],
]);

async function realEntries(journalPath: string, approve: 'all' | 'none'): Promise<Entry[]> {
  const grid = readCaseFile(resourcePath('cases', 'b4-modified.json'));
  const profile = readProfileFile(resourcePath('profiles', 'b4-modified.csv'), grid);
  await runClosedLoop({ grid, profile, journalPath, approve, noise: 0.01, seed: 1 });
  return withJournal(journalPath, (reader) => [...reader.entries(1)]);
}

/** Gives the bytes a cycle. */
function writeSession(path: string, entries: Entry[], cycles: number): number {
  const journal = openJournal(path);
  const log = journal.beginSession();
  const batch: Entry[] = [];
  for (const entry of repeatedSession(entries, cycles)) {
    if (entry.event.type === 'snapshot') {
      entry.event = { ...entry.event, lossMw: SPIKES_MW.get(entry.event.cycle ?? 0) ?? entry.event.lossMw };
    }
    if (batch.push(entry) === BATCH_ENTRIES) log.append(batch.splice(0));
  }
  log.append(batch);
  journal.close();
  return statSync(path).size / cycles;
}

/** Each entry in a transaction of its own, synced where the console's would be. */
async function appendMs(path: string, entries: Entry[], cycles: number): Promise<number> {
  const journal = openJournal(path);
  const log = journal.beginSession();
  const totalMs = await medianMs(1, () =>
    [...repeatedSession(entries, cycles)].forEach((entry) => log.append([entry])),
  );
  journal.close();
  return totalMs / cycles;
}

async function readingFigures(journalPath: string): Promise<Figure[]> {
  const { handlers, sourceOf, close } = createHistory({ journalPath });
  const source = sourceOf(journalPath, 1);
  let toMs = 0;
  const openMs = await medianMs(1, async () => {
    await handlers.sessions({});
    const { summary, startSeq } = await handlers.outline({ source });
    await handlers.seek({ source, destination: { to: 'entry', seq: startSeq } });
    toMs = summary.durationMs;
  });
  const random = seededRandom(1);
  const seeksMs: number[] = [];
  while (seeksMs.length < 200) {
    seeksMs.push(
      await medianMs(1, () => handlers.seek({ source, destination: { to: 'time', elapsedMs: random() * toMs } })),
    );
  }
  let losses: (number | null)[] = [];
  const trendsMs = await medianMs(5, async () => {
    const { samples } = await handlers.trends({ source, fromMs: 0, toMs, maxSamples: 2000 });
    losses = samples.map(({ lossMw }) => lossMw);
  });
  await close();
  const kept = [...SPIKES_MW.values()].filter((spike) => losses.includes(spike)).length;
  return [
    { what: 'Open: start the thread, list, outline, first moment', value: openMs, unit: 'ms', atMost: 1000 },
    { what: 'Seek, slowest of 200', value: Math.max(...seeksMs), unit: 'ms', atMost: 50 },
    { what: 'Whole-session trends, 2000 samples', value: trendsMs, unit: 'ms', atMost: 500 },
    { what: 'One-reading spikes kept in them', value: kept, unit: '', atLeast: SPIKES_MW.size },
  ];
}

/** In a process of its own: the most heap in use after a collection, while a report and a CSV export are made. */
async function printHeldMb(path: string): Promise<void> {
  let [mostBytes, chunks] = [0, 0];
  await withJournal(path, (reader) => {
    for (const format of ['html', 'csv'] as const) {
      const text = exportText(reader, format);
      while (!text.next().done) {
        if (chunks++ % 200 !== 0) continue;
        globalThis.gc?.();
        const { heapUsed, external } = process.memoryUsage();
        mostBytes = Math.max(mostBytes, heapUsed + external);
      }
    }
  });
  console.log(mostBytes / 2 ** 20);
}

function heldMb(path: string): number {
  return Number(execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), path]));
}

async function bench(folder: string): Promise<void> {
  const at = (name: string): string => join(folder, `${name}.sqlite`);
  const approved = await realEntries(at('approved'), 'all');
  const unanswered = await realEntries(at('unanswered'), 'none');
  writeSession(at('1-day'), approved, CYCLES / 30);
  const bytes = writeSession(at('30-days'), approved, CYCLES);
  const waitingBytes = writeSession(at('waiting'), unanswered, CYCLES / 30);
  const [shortMb, longMb] = [heldMb(at('1-day')), heldMb(at('30-days'))];
  report(`Journal: 30 days of b4-modified, ${CYCLES} cycles`, [
    ...(await readingFigures(at('30-days'))),
    { what: 'On disk', value: bytes, unit: 'bytes a cycle', atMost: 2000 },
    { what: 'On disk, with every proposal left waiting', value: waitingBytes, unit: 'bytes a cycle', atMost: 2000 },
    { what: 'Writing, with its syncs', value: await appendMs(at('synced'), approved, 1000), unit: 'ms a cycle' },
    { what: 'Memory held in a report and an export, 1 day', value: shortMb, unit: 'MB' },
    {
      what: 'Memory held in a report and an export, 30 days',
      value: longMb,
      unit: 'MB',
      atMost: Math.ceil(1.2 * shortMb),
    },
  ]);
}

if (process.argv[2]) {
  await printHeldMb(process.argv[2]);
} else {
  const folder = mkdtempSync(join(tmpdir(), 'mtdc-bench-'));
  await bench(folder).finally(() => rmSync(folder, { recursive: true }));
}
