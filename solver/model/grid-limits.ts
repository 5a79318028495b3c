import { BUS_VOLTAGE } from './elements/bus.ts';
import type { DcVariables, GridLimit, Limit } from './elements/limit.ts';
import { LINE_FLOW } from './elements/line.ts';
import { NEUTRAL_VOLTAGE, RETURN_CURRENT } from './elements/return-path.ts';
import type { Network } from './network.ts';

/** The limits of the DC grid itself. Violations, alarms, a program's rows, margins and back-off all come from these. */
export const GRID_LIMITS: readonly GridLimit[] = [BUS_VOLTAGE, LINE_FLOW, NEUTRAL_VOLTAGE, RETURN_CURRENT];

/** Every network of one grid gives the same rows in the same order, whatever its rating. One with no limit has ∞. */
export function gridRowsOf(network: Network, variables: DcVariables): Limit[] {
  return GRID_LIMITS.flatMap(({ quantity, rows }) => rows(network, variables).map((row) => ({ quantity, ...row })));
}

/** The rows that have a short-term limit, each beside itself at its continuous rating. */
export function rowsByRating(
  networks: Record<'shortTerm' | 'continuous', Network>,
  variables: DcVariables,
): Record<'shortTerm' | 'continuous', Limit>[] {
  const continuous = gridRowsOf(networks.continuous, variables);
  return gridRowsOf(networks.shortTerm, variables).flatMap((shortTerm, row) =>
    shortTerm.most < Infinity ? [{ shortTerm, continuous: continuous[row] }] : [],
  );
}
