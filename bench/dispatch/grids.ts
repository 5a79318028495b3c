import type { GridCase } from '../../solver/case/case.ts';
import { hasDispatch } from '../../solver/problems/dispatch/result.ts';
import { solve } from '../../solver/problems/solve.ts';
import { loadCase } from '../../test/support/cases.ts';
import { randomGrid } from '../../test/support/random-grid.ts';

export type Named = [name: string, grid: GridCase];

/** How far loads stray from one cycle to the next. */
export const WANDER = 0.005;

export const named = (name: string): Named => [name, loadCase(name)];

/** The first seeded grids of this size whose own topology has a dispatch. */
export function seeded(size: number, count: number, ratingShare = 1): Named[] {
  const grids: Named[] = [];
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

/** The same grid with each load off by up to this share. */
export function strayed(grid: GridCase, share: number, random: () => number): GridCase {
  return { ...grid, loads: grid.loads.map((load) => ({ ...load, pMw: load.pMw * (1 + share * (2 * random() - 1)) })) };
}
