// The AC/DC optimum of public cases, which are no part of this project: MTDC_CASES names a folder that holds them.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { readCaseFile } from '../electron/files/read-case.ts';
import type { GridCase } from '../solver/case/case.ts';
import { flatEstimate } from '../solver/model/equations/estimate.ts';
import { solveNonlinear } from '../solver/numerics/nonlinear/interior-point.ts';
import { dispatchProgram } from '../solver/problems/dispatch/local-dispatch.ts';
import { problemOf } from '../solver/problems/dispatch/problem.ts';
import { hasDispatch, type SolveOptions } from '../solver/problems/dispatch/result.ts';
import { solve } from '../solver/problems/solve.ts';
import { type Figure, median, medianMs, report } from './report.ts';
import { buildIpoptDriver, solveWithIpopt } from './solver/ipopt.ts';

const SMALL = ['case5_acdc.m', 'case24_7_jb.m', 'case39_10_he.m', 'case67.m'];
const LARGE = ['nem_2000bus_hvdc.m', 'case3120sp_acdc.m'];
const IPOPT_LIMIT_S = 60;

const { MTDC_CASES: casesFolder } = process.env;
if (!casesFolder) {
  console.log('\nAC/DC: set MTDC_CASES to a folder that holds the public cases.');
  process.exit();
}

const paths = readdirSync(casesFolder, { recursive: true, encoding: 'utf8' });

function caseOf(name: string): GridCase {
  const path = paths.find((each) => basename(each) === name);
  if (!path) throw new Error(`${casesFolder} does not hold ${name}`);
  return readCaseFile(join(casesFolder ?? '', path));
}

const runsOf = (name: string): number => (LARGE.includes(name) ? 1 : 7);

function timed(name: string, options: SolveOptions, atMost: number, runs = runsOf(name)): Figure {
  const grid = caseOf(name);
  const times = Array.from({ length: runs }, () => solve(grid, options)).map((result) =>
    hasDispatch(result) ? result.solveMs : Infinity,
  );
  return { what: `${name}${options.static ? '' : ', with switching'}`, value: median(times), unit: 'ms', atMost };
}

async function besideIpopt(driver: string, name: string): Promise<Figure[]> {
  const problem = problemOf(caseOf(name));
  const { program } = dispatchProgram(problem, flatEstimate(problem));
  let cost = NaN;
  const ms = await medianMs(runsOf(name), () => (cost = solveNonlinear(program).solution?.cost ?? NaN));
  const ipopt = await solveWithIpopt(driver, program, IPOPT_LIMIT_S);
  return [
    { what: `${name}: Ipopt${ipopt.converged ? '' : ', stopped short'}`, value: ipopt.ms, unit: 'ms' },
    { what: `${name}: our time over Ipopt's`, value: ms / ipopt.ms, unit: 'times', atMost: 1 },
    {
      what: `${name}: our cost above Ipopt's`,
      value: (1e6 * (cost - ipopt.cost)) / Math.abs(ipopt.cost),
      unit: 'ppm',
      atMost: 10,
    },
  ];
}

report('AC/DC optimum', [
  timed('case67.m', { static: true }, 200),
  timed('case67.m', { timeLimitS: 20 }, 4000, 1),
  ...LARGE.map((name) => timed(name, { static: true, timeLimitS: 10 }, 10_000)),
]);
const folder = mkdtempSync(join(tmpdir(), 'mtdc-bench-'));
try {
  const driver = buildIpoptDriver(folder);
  const figures: Figure[] = [];
  for (const name of [...SMALL, ...LARGE]) if (driver) figures.push(...(await besideIpopt(driver, name)));
  if (driver) report('Beside Ipopt, on the same program', figures);
  else console.log('Ipopt is not installed.');
} finally {
  rmSync(folder, { recursive: true });
}
