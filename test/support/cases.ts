import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readCaseFile } from '../../electron/files/read-case.ts';
import type { GridCase } from '../../solver/case/case.ts';

export function projectPath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

/** A reference case by name, or else a bundled one. */
export function casePath(name: string): string {
  const fixture = projectPath(`test/fixtures/cases/${name}.json`);
  return existsSync(fixture) ? fixture : projectPath(`resources/cases/${name}.json`);
}

export function loadCase(name: string): GridCase {
  return readCaseFile(casePath(name));
}

export function withLoads(grid: GridCase, ...loadsMw: number[]): GridCase {
  return { ...grid, loads: grid.loads.map((load, index) => ({ ...load, pMw: loadsMw[index] })) };
}

/** A small file that stands for a kind of fault. */
export function loadFault(name: string): GridCase {
  return readCaseFile(projectPath(`test/fixtures/faults/${name}`));
}
