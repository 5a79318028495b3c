// Prints the time to a proven optimum with the paper's margin: of the first solve in this process, and the median of later ones.
// Its arguments are the root of a copy of the project, whose solver is the one timed, a case file and the number of later solves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Library from '../../solver/index.ts';

const [root, casePath, runs] = process.argv.slice(2);
const { parseCase, solve } = (await import(pathToFileURL(join(root, 'solver', 'index.ts')).href)) as typeof Library;
const grid = parseCase(readFileSync(casePath, 'utf8'));
const [fresh, ...later] = Array.from(
  { length: Number(runs) + 1 },
  () => solve(grid, { margin: 'paper', timeLimitS: 20 }).solveMs,
);
console.log(JSON.stringify({ fresh, warm: later.toSorted((one, other) => one - other)[later.length >> 1] }));
