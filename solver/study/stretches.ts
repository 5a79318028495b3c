import type { GridCase } from '../case/case.ts';
import { changesAtRow, hasSpans, profileEndS, type Profile } from '../case/profile.ts';

export interface Stretch {
  fromS: number;
  toS: number;
}

/** A day of quarter-hours, with the hour that the clocks repeat. */
const MOST_SPANS = 100;

/**
 * The stretches over which no series of the profile changes. A measured profile has none, and a long market export too
 * many. Its rows of lightest, median and heaviest load then stand in: instants as stretches of no length.
 */
export function steadyStretches(grid: GridCase, profile: Profile): Stretch[] {
  const { timeS } = profile;
  if (hasSpans(profile)) {
    const firstRows = [...timeS.keys()].filter((row) => row === 0 || changesAtRow(profile, row));
    const studied = new Set(firstRows.length > MOST_SPANS ? typicalRows(grid, profile, firstRows) : firstRows);
    return firstRows.flatMap((row, place) =>
      studied.has(row) ? [{ fromS: timeS[row], toS: timeS[firstRows[place + 1]] ?? profileEndS(profile) }] : [],
    );
  }
  const stretches: Stretch[] = [];
  for (let row = 1; row < timeS.length; row++) {
    if (changesAtRow(profile, row)) continue;
    const last = stretches.at(-1);
    if (last?.toS === timeS[row - 1]) last.toS = timeS[row];
    else stretches.push({ fromS: timeS[row - 1], toS: timeS[row] });
  }
  if (stretches.length > 0) return stretches;
  return typicalRows(grid, profile, [...timeS.keys()]).map((row) => ({ fromS: timeS[row], toS: timeS[row] }));
}

/** In the order of time. Where the profile varies no load, available generation ranks them. */
function typicalRows(grid: GridCase, { timeS, columns }: Profile, among: readonly number[]): number[] {
  const loads = [...grid.loads, ...(grid.acLoads ?? [])].flatMap(({ id }) => columns.get(id) ?? []);
  const ranking = loads.length > 0 ? loads : [...columns.values()];
  const loadMw = timeS.map((_, row) => ranking.reduce((sum, mw) => sum + mw[row], 0));
  const byLoad = among.toSorted((one, other) => loadMw[one] - loadMw[other]);
  const rows = new Set([0, byLoad.length >> 1, byLoad.length - 1].map((place) => byLoad[place]));
  return [...rows].sort((one, other) => one - other);
}
