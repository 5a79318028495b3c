// A converter's infeed is the power that it delivers into its AC system, at its AC terminal. It is negative for a rectifier.
import type { Violation } from '../../case/operating-point.ts';
import { stationGiving } from '../../model/elements/station.ts';
import { violationsIn } from '../../model/limits.ts';
import type { Network } from '../../model/network.ts';
import type { FlowSolution } from '../power-flow/droop-flow.ts';
import type { Terminal } from '../power-flow/terminal.ts';

export interface InfeedLoss {
  /** Among the case's converters. */
  converter: number;
  lostMw: number;
}

export interface LimitedInfeedLoss extends InfeedLoss {
  limitMw: number;
}

/** Losses differ between stations, so the largest loss of infeed is among those within this share of the largest DC change. */
const NEAR_LARGEST_SHARE = 0.9;

/** At a DC power, by default its own. A converter that does not run has none. */
export function infeedMw({ baseMw }: Network, terminal: Terminal | undefined, pDc = terminal?.p ?? 0): number {
  return terminal ? baseMw * stationGiving(terminal.station.converter, baseMw, terminal.range, pDc).pAc : 0;
}

/** By converter. */
export function terminalsOf({ network, terminals }: FlowSolution): (Terminal | undefined)[] {
  const byConverter = new Array<Terminal | undefined>(network.grid.converters.length).fill(undefined);
  for (const terminal of terminals) byConverter[terminal.station.index] = terminal;
  return byConverter;
}

/** Of each converter that has a `maxInfeedLossMw`. The same converters whatever the contingency. */
export function limitedInfeedLosses(intact: FlowSolution, after: FlowSolution): LimitedInfeedLoss[] {
  const { network } = intact;
  if (!network.grid.converters.some(({ maxInfeedLossMw }) => maxInfeedLossMw !== undefined)) return [];
  const [was, now] = [intact, after].map(terminalsOf);
  return network.grid.converters.flatMap(({ maxInfeedLossMw: limitMw }, converter) => {
    if (limitMw === undefined) return [];
    return [{ converter, lostMw: infeedMw(network, was[converter]) - infeedMw(network, now[converter]), limitMw }];
  });
}

export function infeedViolations(intact: FlowSolution, after: FlowSolution): Violation[] {
  const { grid } = intact.network;
  return violationsIn(grid, (check) => {
    for (const { converter, lostMw, limitMw } of limitedInfeedLosses(intact, after))
      check('infeed-loss', grid.converters[converter].id, lostMw, -Infinity, limitMw);
  });
}

/** Undefined if no converter's infeed falls. */
export function largestInfeedLoss(intact: FlowSolution, after: FlowSolution): InfeedLoss | undefined {
  const [was, now] = [intact, after].map(terminalsOf);
  const rises = was.map((terminal, converter) => (now[converter]?.p ?? 0) - (terminal?.p ?? 0));
  const largest = rises.reduce((most, rise) => Math.max(most, rise), 0);
  let worst: InfeedLoss | undefined;
  rises.forEach((rise, converter) => {
    if (!(rise > 0 && rise >= NEAR_LARGEST_SHARE * largest)) return;
    const lostMw = infeedMw(intact.network, was[converter]) - infeedMw(after.network, now[converter]);
    if (lostMw > (worst?.lostMw ?? 0)) worst = { converter, lostMw };
  });
  return worst;
}
