import { solveInPlace } from '../../solver/flow/elimination.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { islandsOf } from '../../solver/grid/topology.ts';
import { networkOf } from '../../solver/network/network.ts';

const MOST_ITERATIONS = 50;
const SETTLED_PU = 1e-10;
/** Buses that are cut off from every measured one count as dead while no more than this enters any of them. */
const IDLE_PU = 1e-3;

/** The voltages that are not measured, from the current balance of their buses. NaN where nothing can be said. */
export function deriveVoltages(
  grid: GridCase,
  measuredPu: readonly (number | null | undefined)[],
  inflowMw: readonly number[],
): number[] {
  const vPu = measuredPu.map((value) => value ?? NaN);
  if (!measuredPu.includes(undefined)) return vPu;

  for (const buses of islandsOf(grid)) {
    const unknown = buses.filter((bus) => measuredPu[bus] === undefined);
    const anchor = buses.find((bus) => measuredPu[bus] !== undefined);
    const isIdle = buses.every((bus) => Math.abs(inflowMw[bus]) <= IDLE_PU * grid.baseMva);
    const startPu = anchor === undefined ? (isIdle ? 0 : NaN) : vPu[anchor];
    for (const bus of unknown) vPu[bus] = startPu;
    if (unknown.length === 0 || !(startPu > 0) || balance(grid, unknown, inflowMw, vPu)) continue;
    for (const bus of unknown) vPu[bus] = NaN;
  }
  return vPu;
}

/** Solves G·v = p / v for the unknown buses of one island by substitution, in `vPu`. False if it does not settle. */
function balance(grid: GridCase, unknown: number[], inflowMw: readonly number[], vPu: number[]): boolean {
  const { from, to, conductancePu, elimination } = networkOf(grid);
  const isUnknown = new Set(unknown);
  const byRank = unknown.toSorted((one, other) => elimination.rank[one] - elimination.rank[other]);

  for (let round = 0; round < MOST_ITERATIONS; round++) {
    const diagonal = grid.buses.map(() => 0);
    const entries = Array.from(elimination.neighbour, () => 0);
    const solution = grid.buses.map((_, bus) => (isUnknown.has(bus) ? inflowMw[bus] / grid.baseMva / vPu[bus] : 0));
    grid.lines.forEach(({ closed }, line) => {
      if (!closed) return;
      for (const [bus, other] of [
        [from[line], to[line]],
        [to[line], from[line]],
      ]) {
        if (!isUnknown.has(bus)) continue;
        diagonal[bus] += conductancePu[line];
        if (!isUnknown.has(other)) solution[bus] += conductancePu[line] * vPu[other];
        else if (bus < other) entries[elimination.edgeSlot[line]] -= conductancePu[line];
      }
    });
    if (!solveInPlace(elimination, byRank, diagonal, entries, solution)) return false;
    const hasSettled = unknown.every((bus) => Math.abs(solution[bus] - vPu[bus]) < SETTLED_PU);
    for (const bus of unknown) vPu[bus] = solution[bus];
    if (hasSettled) return true;
  }
  return false;
}
