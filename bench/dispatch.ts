// The solver and the console's cycle with their default settings. Times are medians in a warm process.
import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSession } from '../electron/app/session.ts';
import { SimulatedClock } from '../electron/clock.ts';
import { PACKAGE_ROOT } from '../electron/locations.ts';
import { DEFAULT_SETTINGS } from '../electron/protocol/settings.ts';
import type { GridCase } from '../solver/grid/case.ts';
import { seededRandom } from '../solver/grid/random.ts';
import { type Dispatch, hasDispatch, type SolveOptions } from '../solver/opf/result.ts';
import { solve } from '../solver/opf/solve.ts';
import { analyseContingencies } from '../solver/security/contingencies.ts';
import { loadCase } from '../test/support/cases.ts';
import { randomGrid } from '../test/support/random-grid.ts';
import { type Figure, median, medianMs, report } from './report.ts';

const FIRST_RELEASE = '6d2354a';
const RUNS = 5;
/** How far loads stray from one cycle to the next. */
const WANDER = 0.005;

const folder = mkdtempSync(join(tmpdir(), 'mtdc-bench-'));

function dispatchOf(grid: GridCase, options: SolveOptions = {}): Dispatch {
  const result = solve(grid, options);
  if (!hasDispatch(result)) throw new Error(`${grid.name}: ${result.status}`);
  return result;
}

const solveMs = (grid: GridCase, options: SolveOptions): number =>
  median(Array.from({ length: RUNS }, () => dispatchOf(grid, options).solveMs));

/** The first seeded grids of this size whose own topology has a dispatch. */
function seeded(size: number, count: number, ratingShare = 1): [string, GridCase][] {
  const grids: [string, GridCase][] = [];
  for (let seed = 0; grids.length < count; seed++) {
    const plain = randomGrid(size, seed);
    const grid = {
      ...plain,
      lines: plain.lines.map((line) => ({ ...line, limitMw: ratingShare * (line.limitMw ?? NaN) })),
    };
    if (hasDispatch(solve(grid, { static: true, margin: 'paper' }))) grids.push([`${size} buses, seed ${seed}`, grid]);
  }
  return grids;
}

const named = (name: string): [string, GridCase] => [name, loadCase(name)];

function cycles([name, grid]: [string, GridCase]): Figure[] {
  const random = seededRandom(1);
  let inForce = dispatchOf(grid, { static: true });
  const laterMs = Array.from({ length: 3 * RUNS }, () => {
    const loads = grid.loads.map((load) => ({ ...load, pMw: load.pMw * (1 + WANDER * (2 * random() - 1)) }));
    return (inForce = dispatchOf({ ...grid, loads }, { static: true, inForce })).solveMs;
  });
  const [firstMs, paperMs] = [solveMs(grid, { static: true }), solveMs(grid, { static: true, margin: 'paper' })];
  return [
    { what: `${name}: first dispatch`, value: firstMs, unit: 'ms' },
    { what: `${name}: over the paper margin's time`, value: firstMs / paperMs, unit: 'times', atMost: 2.5 },
    { what: `${name}: each later cycle`, value: median(laterMs), unit: 'ms', atMost: 100 },
  ];
}

function searches(): Figure[] {
  const { lossMw, heldBand = 0 } = dispatchOf(loadCase('mesh-100'));
  return [
    { what: 'mesh-100: loss after 4 s', value: lossMw, unit: 'MW', atMost: 89.2 },
    { what: 'mesh-100: band held', value: 100 * heldBand, unit: '%', atLeast: 100 },
    ...[named('mesh-50'), ...seeded(50, 3)].map(([name, grid]): Figure => {
      const { status, solveMs } = dispatchOf(grid);
      return { what: `${name}: proven`, value: status === 'optimal' ? solveMs : Infinity, unit: 'ms', atMost: 4000 };
    }),
  ];
}

async function security(): Promise<Figure[]> {
  const hundred = loadCase('mesh-100');
  const { setPoints } = dispatchOf(hundred, { static: true });
  const screeningMs = await medianMs(RUNS, () => analyseContingencies(hundred, setPoints));
  return [
    { what: 'mesh-100: every outage', value: screeningMs, unit: 'ms', atMost: 100 },
    {
      what: 'offshore: secure, with one operation',
      value: solveMs(loadCase('offshore'), { maxOperations: 1 }),
      unit: 'ms',
      atMost: 1000,
    },
    ...[named('mesh-25'), ...seeded(25, 2, 1.5)].map(([name, grid]): Figure => {
      return {
        what: `${name}: secure`,
        value: solveMs(grid, { static: true, security: 'n-1' }),
        unit: 'ms',
        atMost: 1000,
      };
    }),
  ];
}

/** With the emulator, the link, estimation, the dispatch, every outage and the journal, and without the search for switches. */
async function cycleMs(grid: GridCase): Promise<number> {
  const clock = new SimulatedClock();
  const settings = { ...DEFAULT_SETTINGS, method: 'static' } as const;
  const journalPath = join(mkdtempSync(join(folder, 'cycle-')), 'journal.sqlite');
  const session = await startSession({ grid, clock, journalPath, settings, operator: 'Bench', noise: WANDER, seed: 1 });
  const cycle = (): Promise<void> => session.run(clock.elapsedMs() + 1000 * settings.cycleS);
  await medianMs(RUNS, cycle);
  const ms = await medianMs(3 * RUNS, cycle);
  await session.close('The benchmark has ended.');
  return ms;
}

async function wholeCycles(): Promise<Figure[]> {
  const [[[, ten]], [[, hundred]]] = [seeded(10, 1), seeded(100, 1)];
  const [tenMs, hundredMs, meshMs] = [await cycleMs(ten), await cycleMs(hundred), await cycleMs(loadCase('mesh-100'))];
  return [
    { what: 'mesh-100', value: meshMs, unit: 'ms', atMost: 500 },
    { what: '100 seeded buses', value: hundredMs, unit: 'ms', atMost: 500 },
    { what: 'Over that of 10 buses', value: hundredMs / tenMs, unit: 'times', atMost: 15 },
    { what: 'Peak memory of all the above', value: process.resourceUsage().maxRSS / 1024, unit: 'MB', atMost: 500 },
  ];
}

function besideFirstRelease(): Figure[] {
  const old = mkdtempSync(join(folder, 'release-'));
  execFileSync('tar', ['-x', '-C', old], {
    input: execSync(`git archive ${FIRST_RELEASE} solver package.json`, { cwd: PACKAGE_ROOT, maxBuffer: Infinity }),
  });
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(old, 'node_modules'));
  return [...['mesh-12', 'mesh-25', 'mesh-50'].map(named), ...seeded(25, 1)].flatMap(([name, grid]) => {
    const path = join(folder, 'case.json');
    writeFileSync(path, JSON.stringify(grid));
    const [before, now] = [old, PACKAGE_ROOT].map((root) => {
      const args = [
        join(import.meta.dirname, 'solver', 'timed-proof.ts'),
        root,
        path,
        grid.buses.length < 50 ? '15' : '1',
      ];
      return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as Record<'fresh' | 'warm', number>;
    });
    return (['fresh', 'warm'] as const).map((how): Figure => ({
      what: `${name}, ${how}`,
      value: before[how] / now[how],
      unit: 'times',
      atLeast: 2,
    }));
  });
}

try {
  report('Dispatch', [named('mesh-100'), ...seeded(100, 2)].flatMap(cycles));
  report('Switching', searches());
  report('Security', await security());
  report('A whole cycle', await wholeCycles());
  report(`Speed of a proof with the paper's margin, over that of ${FIRST_RELEASE}`, besideFirstRelease());
} finally {
  rmSync(folder, { recursive: true });
}
