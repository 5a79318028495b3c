// Prints the time of the first solve in this process, and the median of later ones. Its arguments are the root of a copy of
// the project, whose solver is the one timed, a case file, the options as JSON and the number of later solves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Library from '../../solver/index.ts';

const [root, casePath, options, runs] = process.argv.slice(2);
const { parseCase, solve } = (await import(pathToFileURL(join(root, 'solver', 'index.ts')).href)) as typeof Library;
const grid = parseCase(readFileSync(casePath, 'utf8'));
const [fresh, ...later] = Array.from({ length: Number(runs) + 1 }, () => {
  const { status, solveMs } = solve(grid, JSON.parse(options) as Library.SolveOptions);
  if (status !== 'optimal') throw new Error(`${grid.name} is ${status} in ${root}`);
  return solveMs;
});
console.log(JSON.stringify({ fresh, warm: later.toSorted((one, other) => one - other)[later.length >> 1] }));
