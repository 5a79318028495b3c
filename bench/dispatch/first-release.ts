// This solver beside that of the first release, each in processes of its own.
import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../electron/locations.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { Margin, SolveOptions } from '../../solver/problems/dispatch/result.ts';
import { type Figure, median } from '../report.ts';
import type { Named } from './grids.ts';

export const FIRST_RELEASE = '6d2354a';

const PROCESSES = { proof: 3, dispatch: 5 };
const LATER_SOLVES = { small: 40, large: 7, dispatch: 30 };

type Times = Record<'fresh' | 'warm', number>;

export class FirstRelease {
  readonly #root: string;

  constructor(folder: string) {
    this.#root = mkdtempSync(join(folder, 'release-'));
    execFileSync('tar', ['-x', '-C', this.#root], {
      input: execSync(`git archive ${FIRST_RELEASE} solver package.json`, { cwd: PACKAGE_ROOT, maxBuffer: Infinity }),
    });
    symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(this.#root, 'node_modules'));
  }

  /** How many times as fast the optimum is proven now, with the paper's margin. The two take turns. */
  proofs([name, grid]: Named): Figure[] {
    const runs = grid.buses.length < 50 ? LATER_SOLVES.small : LATER_SOLVES.large;
    const pairs = Array.from({ length: PROCESSES.proof }, () =>
      [this.#root, PACKAGE_ROOT].map((root) => this.#time(root, grid, { margin: 'paper', timeLimitS: 20 }, runs)),
    );
    return (['fresh', 'warm'] as const).map((how) => ({
      what: `${name}, ${how}`,
      value: median(pairs.map(([before, now]) => before[how] / now[how])),
      unit: 'times',
      atLeast: 2,
    }));
  }

  /** A first dispatch's time now, over that with the paper's margin then. Both are warm, and they take turns. */
  firstDispatchRatio(grid: GridCase): number {
    const warmMs = (root: string, margin: Margin): number =>
      this.#time(root, grid, { margin, static: true }, LATER_SOLVES.dispatch).warm;
    return median(
      Array.from({ length: PROCESSES.dispatch }, () => warmMs(PACKAGE_ROOT, 'verified') / warmMs(this.#root, 'paper')),
    );
  }

  #time(root: string, grid: GridCase, options: SolveOptions, runs: number): Times {
    const path = join(this.#root, 'case.json');
    writeFileSync(path, JSON.stringify(grid));
    const args = [join(import.meta.dirname, 'timed-solve.ts'), root, path, JSON.stringify(options), String(runs)];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as Times;
  }
}
