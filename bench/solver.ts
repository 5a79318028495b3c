// The solver's speed, with the paper's margin unless a row says otherwise. Times are medians in a warm process.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { GridCase } from '../solver/case/case.ts';
import {
  type Dispatch,
  FORMULATIONS,
  hasDispatch,
  MARGINS,
  type SolveOptions,
} from '../solver/problems/dispatch/result.ts';
import { mixedIntegerProgram } from '../solver/problems/export/mixed-integer.ts';
import { DEFAULT_TIME_LIMIT_S, solve } from '../solver/problems/solve.ts';
import { casePath, loadCase } from '../test/support/cases.ts';
import { randomGrid } from '../test/support/random-grid.ts';
import { type Figure, median, report } from './report.ts';
import { PEERS } from './solver/peers.ts';

const RUNS = 7;
const PEER_LIMIT_S = 20;
/** Two proven optima may differ by both gaps. */
const AGREEMENT = 3e-4;

const { cases: references } = JSON.parse(readFileSync(casePath('expected'), 'utf8')) as {
  cases: Record<string, { switchingMw: number }>;
};

function dispatchOf(grid: GridCase, options: SolveOptions = {}): Dispatch {
  const result = solve(grid, { margin: 'paper', ...options });
  if (!hasDispatch(result)) throw new Error(`${grid.name}: ${result.status}`);
  return result;
}

/** The time to a proven optimum; ∞ if the time limit came first. */
function provenMs(grid: GridCase, options: SolveOptions = {}, runs = RUNS): number {
  const results = Array.from({ length: runs }, () => dispatchOf(grid, options));
  return median(results.map(({ status, solveMs }) => (status === 'optimal' ? solveMs : Infinity)));
}

const percentAbove = (value: number, base: number): number => 100 * (value / base - 1);
const gapPercent = ({ lossMw, lowerBoundMw }: Dispatch): number => 100 * (1 - lowerBoundMw / lossMw);

function speed(): Figure[] {
  const timed = (what: string, name: string, options: SolveOptions, atMost?: number): Figure => {
    return { what: `${name}, ${what}`, value: provenMs(loadCase(name), options), unit: 'ms', atMost };
  };
  return [
    timed('proven', 'b4-modified', {}, 20),
    timed('proven', 'mesh-12', {}),
    timed('proven', 'mesh-25', {}, 500),
    { what: 'mesh-50, proven (one run)', value: provenMs(loadCase('mesh-50'), { timeLimitS: 20 }, 1), unit: 'ms' },
    timed('static', 'mesh-500', { static: true }, 1000),
    timed('verified margin, static', 'b4-modified', { margin: 'verified', static: true }),
    timed('verified margin', 'b4-modified', { margin: 'verified' }),
    timed('verified margin', 'mesh-25', { margin: 'verified' }),
    timed('verified margin, static', 'mesh-500', { margin: 'verified', static: true }),
  ];
}

function deadlines(): Figure[] {
  const [fifty, hundred, large] = ['mesh-50', 'mesh-100', 'mesh-500'].map((name) => dispatchOf(loadCase(name)));
  const overruns = [fifty, hundred, large].map(({ solveMs }) => percentAbove(solveMs, DEFAULT_TIME_LIMIT_S * 1000));
  for (const name of ['mesh-100', 'mesh-500']) {
    for (const margin of ['paper', 'verified'] as const) {
      overruns.push(percentAbove(dispatchOf(loadCase(name), { margin, timeLimitS: 1 }).solveMs, 1000));
    }
  }
  const aboveBest = (name: string, { lossMw }: Dispatch, atMost: number): Figure => {
    return {
      what: `${name}, above the reference loss`,
      value: percentAbove(lossMw, references[name].switchingMw),
      unit: '%',
      atMost,
    };
  };
  return [
    aboveBest('mesh-50', fifty, 0.5),
    aboveBest('mesh-100', hundred, 2),
    { what: 'mesh-100, proven gap', value: gapPercent(hundred), unit: '%' },
    { what: 'mesh-500, proven gap', value: gapPercent(large), unit: '%' },
    { what: 'Worst overrun of a 1 s or 4 s limit', value: Math.max(...overruns), unit: '%', atMost: 10 },
  ];
}

function seededGrids(): Figure[] {
  return [12, 25, 50].flatMap((size) => {
    const results = Array.from({ length: 10 }, (_, seed) => solve(randomGrid(size, seed), { margin: 'paper' }));
    const times = results.map(({ solveMs }) => solveMs);
    const proven = results.filter(({ status }) => status === 'optimal' || status === 'infeasible');
    return [
      { what: `${size} buses, proven`, value: proven.length, unit: `of ${results.length}` },
      { what: `${size} buses, median`, value: median(times), unit: 'ms' },
      { what: `${size} buses, slowest`, value: Math.max(...times), unit: 'ms' },
    ];
  });
}

function formulations(): Figure[] {
  return ['b4-modified', 'real-stations', 'mesh-8', 'mesh-12'].flatMap((name) =>
    FORMULATIONS.flatMap((formulation) => {
      const result = dispatchOf(loadCase(name), { formulation });
      const above = percentAbove(result.lossMw, references[name].switchingMw);
      return [
        { what: `${name}, ${formulation}: time`, value: result.solveMs, unit: 'ms' },
        { what: `${name}, ${formulation}: proven gap`, value: gapPercent(result), unit: '%' },
        { what: `${name}, ${formulation}: above the reference loss`, value: above, unit: '%', atMost: 1 },
      ];
    }),
  );
}

function againstPeers(folder: string): Figure[] {
  return PEERS.flatMap((peer) => {
    if (!peer.isInstalled()) {
      console.log(`${peer.name} is not installed.`);
      return [];
    }
    return ['b4-modified', 'mesh-8', 'mesh-12', 'mesh-25'].flatMap((name): Figure[] => {
      const grid = loadCase(name);
      const { ms, lossMw, timedOut } = peer.solve(mixedIntegerProgram(grid, { margin: 'paper' }), folder, PEER_LIMIT_S);
      const agrees = lossMw !== undefined && Math.abs(lossMw / dispatchOf(grid).lossMw - 1) < AGREEMENT;
      if (!agrees && !timedOut) {
        return [
          {
            what: `${name}: ${peer.name} ended without our optimum (${lossMw ?? 'none'}) after`,
            value: ms,
            unit: 'ms',
          },
        ];
      }
      return [
        { what: `${name}: ${peer.name}${timedOut ? ', stopped unproven' : ''}`, value: ms, unit: 'ms' },
        {
          what: `${name}: faster${timedOut ? ', at least' : ''}`,
          value: ms / provenMs(grid),
          unit: 'times',
          atLeast: 5,
        },
      ];
    });
  });
}

for (const name of ['b4-modified', 'real-stations', 'mesh-12', 'mesh-25']) {
  for (const margin of MARGINS) provenMs(loadCase(name), { margin });
}
report('Solver', speed());
report('Solver at its time limit', deadlines());
report('Solver on seeded random grids', seededGrids());
report('Formulations', formulations());
report('Solver memory', [
  { what: 'Peak of all the above', value: process.resourceUsage().maxRSS / 1024, unit: 'MB', atMost: 500 },
]);
const folder = mkdtempSync(join(tmpdir(), 'mtdc-bench-'));
try {
  report('Against general solvers, on the same model', againstPeers(folder));
} finally {
  rmSync(folder, { recursive: true });
}
