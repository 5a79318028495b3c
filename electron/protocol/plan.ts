import type { Generator, GridCase } from '../../solver/case/case.ts';
import type { Economics, Violation } from '../../solver/case/operating-point.ts';
import type { Transfer } from '../../solver/model/dc-layer.ts';

// What the dispatch is given beside the measurements: a profile's prices and schedules, and the AC/DC optimum's transfers.

/** What a profile says of one generator now. */
export type Price = Pick<Generator, 'id' | 'costPerMwh' | 'scheduleMw'>;

/** An AC/DC optimum, as far as the cycle needs it. */
export interface ScheduleRecord {
  transfers: Transfer[];
  /** Of the AC and DC networks together, as is `economics`. */
  lossMw: number;
  economics?: Economics;
  /** The part of that cost which the DC layer does not see at the transfers' prices. */
  otherCostPerH?: number;
  /** What the optimum would cost had no line been switched by approval. */
  noSwitchingCostPerH?: number;
  solveMs: number;
  /** The violations of the best state found, if no state is feasible and there is no earlier schedule to keep. */
  violations?: Violation[];
}

/** The AC side of an optimum, which nothing measures. Lists are in the order of the case's own. */
export interface AcFigures {
  buses: { vPu: number[]; angleDeg: number[]; pricePerMwh?: number[] };
  /** Power is into the `from` end, and `mva` at the end that carries more. */
  branches: { mw: number[]; mvar: number[]; mva: number[] };
  generators: { mw: number[]; mvar: number[] };
  loadMw: number;
}

export interface Plan {
  prices?: Price[];
  schedule?: ScheduleRecord;
}

/** The case with the plan's prices and transfers. Its own ranges, and so an operator's pin, come before a transfer's. */
export function withPlan<Grid extends GridCase>(
  grid: Grid,
  { prices = [], schedule }: { prices?: Price[]; schedule?: Pick<ScheduleRecord, 'transfers'> },
): Grid {
  if (prices.length === 0 && !schedule) return grid;
  const priceOf = new Map(prices.map((price) => [price.id, price]));
  const transferOf = new Map(schedule?.transfers.map((transfer) => [transfer.id, transfer]));
  const generators = grid.generators.map((generator): Generator => {
    const transfer = transferOf.get(generator.id);
    if (!transfer) return { ...generator, ...priceOf.get(generator.id) };
    const within = (pMw: number): number => Math.min(Math.max(pMw, generator.pMinMw), generator.pMaxMw);
    return { ...generator, ...transfer, pMinMw: within(transfer.pMinMw), pMaxMw: within(transfer.pMaxMw) };
  });
  return { ...grid, generators };
}
