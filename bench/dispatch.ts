// The solver and the console's cycle with their default settings. Times are medians in a warm process.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { analyseContingencies } from '../solver/analysis/contingency/contingencies.ts';
import type { GridCase } from '../solver/case/case.ts';
import { seededRandom } from '../solver/numerics/random.ts';
import { type Dispatch, hasDispatch, type SolveOptions } from '../solver/problems/dispatch/result.ts';
import { solve } from '../solver/problems/solve.ts';
import { loadCase } from '../test/support/cases.ts';
import { cycleMs, runLive } from './dispatch/consoles.ts';
import { FIRST_RELEASE, FirstRelease } from './dispatch/first-release.ts';
import { named, type Named, seeded, strayed, WANDER } from './dispatch/grids.ts';
import { type Figure, median, medianMs, report } from './report.ts';

const RUNS = 15;
const SECURE_RUNS = 5;

const folder = mkdtempSync(join(tmpdir(), 'mtdc-bench-'));
const firstRelease = new FirstRelease(folder);

function dispatchOf(grid: GridCase, options: SolveOptions = {}): Dispatch {
  const result = solve(grid, options);
  if (!hasDispatch(result)) throw new Error(`${grid.name}: ${result.status}`);
  return result;
}

const solveMs = (grid: GridCase, options: SolveOptions, runs = RUNS): number =>
  median(Array.from({ length: runs }, () => dispatchOf(grid, options).solveMs));

/** A first dispatch, and then so many cycles in which the loads stray. */
function cyclesOf(
  grid: GridCase,
  options: SolveOptions,
  count: number,
): { first: Dispatch; last: Dispatch; laterMs: number[] } {
  const random = seededRandom(1);
  const first = dispatchOf(grid, options);
  let last = first;
  const laterMs = Array.from(
    { length: count },
    () => (last = dispatchOf(strayed(grid, WANDER, random), { ...options, inForce: last })).solveMs,
  );
  return { first, last, laterMs };
}

function cycles([name, grid]: Named): Figure[] {
  const { first, laterMs } = cyclesOf(grid, { static: true }, 2 * RUNS);
  const firstMs = solveMs(grid, { static: true });
  const over = (what: string, value: number): Figure => ({
    what: `${name}: over the paper margin's time ${what}`,
    value,
    unit: 'times',
    atMost: 2.5,
  });
  return [
    {
      what: `${name}: first dispatch, with ${Math.round(100 * (first.heldBand ?? 0))}% of the band`,
      value: firstMs,
      unit: 'ms',
    },
    over(`at ${FIRST_RELEASE}`, firstRelease.firstDispatchRatio(grid)),
    over('now', firstMs / solveMs(grid, { static: true, margin: 'paper' })),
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

function secureCycles([name, grid]: Named): Figure[] {
  const { first, last, laterMs } = cyclesOf(grid, { static: true, security: 'n-1' }, SECURE_RUNS);
  const insecure = ({ insecureOutages = [] }: Dispatch): string => `${insecureOutages.length} N-1 violations`;
  return [
    { what: `${name}: first secure dispatch, ${insecure(first)}`, value: first.solveMs, unit: 'ms' },
    { what: `${name}: each later cycle, in the end ${insecure(last)}`, value: median(laterMs), unit: 'ms' },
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
      value: solveMs(loadCase('offshore'), { maxOperations: 1 }, SECURE_RUNS),
      unit: 'ms',
      atMost: 1000,
    },
    ...[named('mesh-100'), ...seeded(100, 2, 1.5)].flatMap(secureCycles),
    ...[named('mesh-25'), ...seeded(25, 2, 1.5)].map(([name, grid]): Figure => {
      return {
        what: `${name}: secure`,
        value: solveMs(grid, { static: true, security: 'n-1' }, SECURE_RUNS),
        unit: 'ms',
        atMost: 1000,
      };
    }),
  ];
}

async function wholeCycles(): Promise<Figure[]> {
  const [[[, ten]], [[, hundred]]] = [seeded(10, 1), seeded(100, 1)];
  const [tenMs, hundredMs, meshMs] = [
    await cycleMs(ten, folder),
    await cycleMs(hundred, folder),
    await cycleMs(loadCase('mesh-100'), folder),
  ];
  return [
    { what: 'mesh-100', value: meshMs, unit: 'ms', atMost: 500 },
    { what: '100 seeded buses', value: hundredMs, unit: 'ms', atMost: 500 },
    { what: 'Over that of 10 buses', value: hundredMs / tenMs, unit: 'times', atMost: 15 },
  ];
}

async function liveConsoles(): Promise<Figure[]> {
  const busy = await runLive(loadCase('mesh-100'), folder, { isBusy: true });
  const secure = await runLive({ ...loadCase('mesh-100'), security: 'n-1' }, folder);
  return [
    { what: 'With every core busy: dispatches sent', value: busy.dispatches.length, unit: '', atLeast: 10 },
    { what: 'Of those, different ones', value: new Set(busy.dispatches).size, unit: '', atMost: 1 },
    { what: 'Peak memory', value: busy.peakMb, unit: 'MB', atMost: 500 },
    { what: 'Peak memory with security', value: secure.peakMb, unit: 'MB', atMost: 500 },
  ];
}

try {
  report('Dispatch', [named('mesh-100'), ...seeded(100, 5)].flatMap(cycles));
  report('Switching', searches());
  report('Security', await security());
  report('A whole cycle', await wholeCycles());
  report('A live console of mesh-100 at constant loads', await liveConsoles());
  const proven = [12, 25, 50].flatMap((size) => [named(`mesh-${size}`), ...seeded(size, 2)]);
  report(
    `Speed of a proof with the paper's margin, over that of ${FIRST_RELEASE}`,
    proven.flatMap((each) => firstRelease.proofs(each)),
  );
} finally {
  rmSync(folder, { recursive: true });
}
