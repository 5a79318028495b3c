import type { GridCase } from '../case/case.ts';
import { changesAtRow, type Profile } from '../case/profile.ts';

export interface Stretch {
  fromS: number;
  toS: number;
}

/**
 * The spans over which no series of the profile changes. A measured profile has none; its instants of lightest, median
 * and heaviest load (or, where it varies no load, available generation) then stand in, as stretches of no length.
 */
export function steadyStretches(grid: GridCase, profile: Profile): Stretch[] {
  const { timeS, columns } = profile;
  const stretches: Stretch[] = [];
  for (let row = 1; row < timeS.length; row++) {
    if (changesAtRow(profile, row)) continue;
    const last = stretches.at(-1);
    if (last?.toS === timeS[row - 1]) last.toS = timeS[row];
    else stretches.push({ fromS: timeS[row - 1], toS: timeS[row] });
  }
  if (stretches.length > 0) return stretches;

  const loads = [...grid.loads, ...(grid.acLoads ?? [])].flatMap(({ id }) => columns.get(id) ?? []);
  const ranking = loads.length > 0 ? loads : [...columns.values()];
  const loadMw = timeS.map((_, row) => ranking.reduce((sum, mw) => sum + mw[row], 0));
  const byLoad = [...timeS.keys()].sort((one, other) => loadMw[one] - loadMw[other]);
  const rows = new Set([0, byLoad.length >> 1, byLoad.length - 1].map((place) => byLoad[place]));
  return [...rows].sort((one, other) => one - other).map((row) => ({ fromS: timeS[row], toS: timeS[row] }));
}
