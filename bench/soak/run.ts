import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSession } from '../../electron/app/session.ts';
import { SimulatedClock } from '../../electron/clock.ts';
import { readCaseFile } from '../../electron/files/read-case.ts';
import { readProfileFile } from '../../electron/files/read-profile.ts';
import { builtPath, resourcePath } from '../../electron/locations.ts';
import { ORDINARY_PLANT } from '../../electron/protocol/imperfections.ts';
import { DEFAULT_SETTINGS } from '../../electron/protocol/settings.ts';
import { type Profile, profileEndS } from '../../solver/case/profile.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { report } from '../report.ts';
import { audit } from './audit.ts';
import { FaultInjection } from './fault-injection.ts';
import { type Footprint, growth, sampleFootprint } from './footprint.ts';

const DAY_S = 86_400;
const SEED = 9;
const NOISE = 0.02;
/** The demo profile at this fraction of its pace: a round takes a little over an hour. */
const SLOWDOWN = 10;

const days = Number(process.argv[2] ?? 7);
/** With security on, and a plant and meters that differ from the case. */
const isHarsh = process.argv.includes('harsh');
const endS = days * DAY_S;
const folder = mkdtempSync(join(tmpdir(), 'mtdc-soak-'));
const journalPath = join(folder, 'soak.sqlite');
const grid = readCaseFile(resourcePath('cases', 'b4-modified.json'));
const profile = repeated(readProfileFile(resourcePath('profiles', 'b4-modified.csv'), grid));
const clock = new SimulatedClock();
const settings = { ...DEFAULT_SETTINGS, ...(isHarsh && ({ security: 'n-1' } as const)) };
const session = await startSession({
  grid,
  profile,
  clock,
  journalPath,
  settings,
  operator: 'Soak',
  noise: NOISE,
  seed: SEED,
  ...(isHarsh && { imperfections: ORDINARY_PLANT }),
});
const faultInjection = new FaultInjection(session, clock, seededRandom(SEED));
const reached = { 'set-points': 0, breaker: 0, shed: 0 };
session.emulator?.onCommand(({ kind }) => reached[kind]++);

const startedMs = performance.now();
const footprints: Footprint[] = [];
while (clock.elapsedMs() < endS * 1000) {
  await session.run(Math.min(clock.elapsedMs() + settings.cycleS * 1000, endS * 1000));
  if (clock.elapsedMs() / 3_600_000 >= footprints.length + 1) {
    footprints.push(sampleFootprint());
    if (footprints.length % 12 === 0) console.error(`hour ${footprints.length}: ${JSON.stringify(footprints.at(-1))}`);
  }
  if (clock.elapsedMs() < (endS - 60) * 1000) await faultInjection.act();
}
await session.close('The soak has ended.');
const minutes = (performance.now() - startedMs) / 60_000;

const found = audit(journalPath, session.id);
const verify = spawnSync(process.execPath, [builtPath('cli.js'), 'verify', journalPath]);
const dueCycles = Math.floor(endS / settings.cycleS) + 1;
const grown = growth(footprints);
const unlogged = (kind: keyof typeof reached): number => Math.max(0, reached[kind] - found.delivered[kind]);
const allMet = report(`Soak: ${days} simulated days of b4-modified${isHarsh ? ', imperfect and secure' : ''}`, [
  { what: 'Wall time', value: minutes, unit: 'min' },
  { what: 'Cycles run', value: found.cycles, unit: '' },
  { what: 'Cycles missed and logged', value: found.missed, unit: '' },
  { what: 'Cycles unaccounted for', value: Math.abs(dueCycles - found.cycles - found.missed), unit: '', atMost: 0 },
  { what: 'Cycles with neither a dispatch nor a reason', value: found.silent, unit: '', atMost: 0 },
  { what: 'Commands that reached the plant', value: reached['set-points'] + reached.breaker, unit: '' },
  { what: 'Of those, not in the journal', value: unlogged('set-points') + unlogged('breaker'), unit: '', atMost: 0 },
  { what: 'Breaker commands', value: reached.breaker, unit: '' },
  { what: 'Of those, without approval', value: found.unapproved, unit: '', atMost: 0 },
  { what: 'Approvals', value: found.approved, unit: '' },
  { what: 'Rejections', value: found.rejected, unit: '' },
  { what: 'Link outages', value: faultInjection.outages, unit: '' },
  { what: 'Solver threads killed', value: faultInjection.kills, unit: '' },
  { what: 'Internal errors', value: found.defects, unit: '', atMost: 0 },
  { what: 'Exit status of mtdc verify', value: verify.status ?? NaN, unit: '', atMost: 0 },
  { what: 'Journal per cycle', value: statSync(journalPath).size / found.cycles, unit: 'B', atMost: 2000 },
  { what: 'Resident memory at the end', value: footprints.at(-1)?.residentMb ?? NaN, unit: 'MB', atMost: 500 },
  { what: 'Growth of resident memory', value: grown.residentMb, unit: 'MB', atMost: 25 },
  { what: 'Growth of the heap', value: grown.heapMb, unit: 'MB', atMost: 2 },
  { what: 'Growth of open handles', value: grown.handles, unit: '', atMost: 0 },
]);
rmSync(folder, { recursive: true });
process.exitCode = allMet ? 0 : 1;

function repeated(once: Profile): Profile {
  const roundS = (profileEndS(once) + 20) * SLOWDOWN;
  const rounds = [...Array(Math.ceil(endS / roundS) + 1).keys()];
  return {
    timeS: Float64Array.from(rounds.flatMap((round) => [...once.timeS].map((s) => round * roundS + s * SLOWDOWN))),
    columns: new Map([...once.columns].map(([id, mw]) => [id, Float64Array.from(rounds.flatMap(() => [...mw]))])),
  };
}
