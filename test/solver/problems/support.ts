import { expect } from 'vitest';
import type { GridCase } from '../../../solver/case/case.ts';
import { withPositionsOf } from '../../../solver/case/single-line.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import {
  type Dispatch,
  hasDispatch,
  type SolveOptions,
  type SolveResult,
} from '../../../solver/problems/dispatch/result.ts';
import { solve } from '../../../solver/problems/solve.ts';

export const PASSED = { mismatches: [], violations: [] };

/** A clock that moves by `stepMs` each time it is read, so that a time limit is a limit on work. */
export function countingClock(stepMs: number) {
  let nowMs = 0;
  return () => (nowMs += stepMs);
}

/** With the paper's margin, on a clock that stands still. */
export function solved(grid: GridCase, options: SolveOptions = {}): SolveResult {
  return solve(grid, { margin: 'paper', now: () => 0, ...options });
}

/** The same, where there must be a dispatch, and it must pass the certificate. */
export function dispatched(grid: GridCase, options: SolveOptions = {}): Dispatch {
  const result = solved(grid, options);
  if (!hasDispatch(result)) throw new Error(`${grid.name}: ${result.status}`);
  expect(certify(withPositionsOf(grid, result), result)).toEqual(PASSED);
  return result;
}

export function openLines({ lines }: Dispatch) {
  return lines.filter(({ closed }) => !closed).map(({ id }) => id);
}

/** The case with some fields of one list's elements changed: of those named, or else of all. */
export function changed<List extends 'buses' | 'lines' | 'converters' | 'generators'>(
  grid: GridCase,
  list: List,
  fields: Partial<GridCase[List][number]>,
  ...ids: string[]
): GridCase {
  const isMeant = (id: string) => ids.length === 0 || ids.includes(id);
  return { ...grid, [list]: grid[list].map((element) => (isMeant(element.id) ? { ...element, ...fields } : element)) };
}

export function scaled(grid: GridCase, factor: number): GridCase {
  return { ...grid, loads: grid.loads.map((load) => ({ ...load, pMw: load.pMw * factor })) };
}

/** Every list of `length` booleans. */
export function allChoices(length: number) {
  return Array.from({ length: 2 ** length }, (_, bits) => Array.from({ length }, (_, at) => ((bits >> at) & 1) === 1));
}
