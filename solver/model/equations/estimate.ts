import type { OperatingPoint } from '../../case/operating-point.ts';
import type { Network } from '../network.ts';

/** Voltages by bus and DC powers by station, as a relaxation has them. */
export interface Estimate {
  v: number[];
  pDc: number[];
}

/** No flow anywhere: a start for when there is no better one. */
export function flatEstimate({ nodes, stations }: Network): Estimate {
  return { v: nodes.map(() => 1), pDc: stations.map(() => 0) };
}

export function estimateOf({ baseMw, stations }: Network, { buses, converters }: OperatingPoint): Estimate {
  return { v: buses.map(({ vPu }) => vPu), pDc: stations.map(({ index }) => converters[index].pDcMw / baseMw) };
}
