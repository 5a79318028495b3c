import { toleranceMwOf } from '../../case/tolerance.ts';
import { type Affine, sum, valueAt } from '../../numerics/affine.ts';
import type { Network } from '../network.ts';
import type { BaseCase } from './base-case.ts';

/** What a bus lacks for its power to balance. A surplus is negative. */
export interface PowerMismatch {
  network: 'ac' | 'dc';
  busId: string;
  pMw: number;
  qMvar: number;
}

/** Lets every bus be out of balance, at a price for each per unit. Returns how to read those that are, largest first. */
export function softenBalances(
  { grid, baseMw }: Network,
  { program, balanceRows, ac }: BaseCase,
  price: number,
): (x: Float64Array) => PowerMismatch[] {
  const soften = (row: number | undefined): Affine => (row === undefined ? sum(0) : program.soften(row, price));
  const buses = [
    ...grid.buses.map(({ id }, node) => ({ network: 'dc' as const, id, p: soften(balanceRows[node]), q: sum(0) })),
    ...(grid.acBuses ?? []).map(({ id }, node) => {
      const rows = ac?.balanceRows[node];
      return { network: 'ac' as const, id, p: soften(rows?.p), q: soften(rows?.q) };
    }),
  ];
  const toleranceMw = toleranceMwOf(grid);
  const sizeOf = ({ pMw, qMvar }: PowerMismatch): number => Math.hypot(pMw, qMvar);
  return (x) => {
    const inMw = (added: Affine): number => {
      const mw = baseMw * valueAt(x, added);
      return Math.abs(mw) > toleranceMw ? mw : 0;
    };
    return buses
      .map(({ network, id, p, q }) => ({ network, busId: id, pMw: inMw(p), qMvar: inMw(q) }))
      .filter((mismatch) => sizeOf(mismatch) > 0)
      .sort((one, other) => sizeOf(other) - sizeOf(one));
  };
}
