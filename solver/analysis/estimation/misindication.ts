import { topologyOf, withTopology } from '../../case/topology.ts';
import type { BadDataResult } from './bad-data.ts';
import { boundaryLines, isDeEnergised } from './energisation.ts';
import { keyOf, type Scan, type Source } from './scan.ts';

/** The screening of a scan, with the readings that its islands' energisation contradicts. */
export interface TopologyCheck extends BadDataResult {
  contradicted: Source[];
}

/**
 * The line that feeds a seemingly dead island though its breaker reads open, if any. The island's own meters cannot
 * prove that, since they may be frozen. It takes a live side that fits better with the line closed, or voltages on the
 * island that keep moving with that side's.
 */
export function misindicatedFeeder(
  scan: Scan,
  asIndicated: TopologyCheck,
  topologyCheck: (scan: Scan) => TopologyCheck,
  hasMoved: (source: Source) => boolean,
): number | undefined {
  const decided = asIndicated.estimate.scan;
  const witnesses = asIndicated.contradicted.filter((source) => isDeEnergised(decided, source));
  const errorsOf = ({ conflict, excluded }: TopologyCheck): number =>
    conflict ? Infinity : excluded.filter((source) => !scan.entered.has(keyOf(source))).length;
  const isMoving = witnesses.filter((source) => source.list === 'busPu' && hasMoved(source)).length > 1;
  const errors = errorsOf(asIndicated) + Number(isMoving);
  if (witnesses.length === 0 || errors === 0) return undefined;

  const lines = boundaryLines(decided);
  const carrying = lines.filter((line) => witnesses.some(({ list, index }) => list === 'lineMw' && index === line));
  const candidates = [...(carrying.length > 0 ? [carrying] : []), ...lines.map((line) => [line])];
  return candidates.find((closing) => {
    const closed = topologyOf(scan.grid).map((is, line) => is || closing.includes(line));
    const other = topologyCheck({ ...scan, grid: withTopology(scan.grid, closed) });
    const isBorneOut = ({ list, index }: Source): boolean =>
      ![...other.excluded, ...other.contradicted].some((each) => each.list === list && each.index === index);
    return errorsOf(other) < errors && witnesses.some(isBorneOut);
  })?.[0];
}
