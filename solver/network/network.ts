import { type Elimination, planElimination } from '../flow/elimination.ts';
import type { GridCase } from '../grid/case.ts';
import { indexById } from '../grid/topology.ts';

/** The DC grid by index and per unit. */
export interface Network extends Wiring {
  /** Of each line; 0 when open. */
  conductancePu: number[];
  /** Fixed injection at each bus. */
  injectionPu: number[];
}

/** The part that no breaker changes. */
interface Wiring {
  busIndex: (id: string) => number;
  from: Int32Array;
  to: Int32Array;
  elimination: Elimination;
}

/** Cases derived from one another share their list of buses, and so the ordering, which costs more than a flow. */
const wirings = new WeakMap<GridCase['buses'], Wiring>();

export function networkOf(grid: GridCase): Network {
  const { busIndex, from, to, elimination } = wiringOf(grid);
  const conductancePu = grid.lines.map((line, index) =>
    line.closed ? (line.poles * grid.buses[from[index]].baseKv ** 2) / (line.resistanceOhm * grid.baseMva) : 0,
  );
  const injectionPu = grid.buses.map(() => 0);
  for (const { bus, pMw } of grid.dcInjections) injectionPu[busIndex(bus)] += pMw / grid.baseMva;
  return { busIndex, from, to, elimination, conductancePu, injectionPu };
}

function wiringOf({ buses, lines }: GridCase): Wiring {
  const known = wirings.get(buses);
  if (
    known?.from.length === lines.length &&
    known.elimination.rank.length === buses.length &&
    lines.every((line, index) => buses[known.from[index]].id === line.from && buses[known.to[index]].id === line.to)
  ) {
    return known;
  }
  const busIndex = indexById(buses);
  const from = Int32Array.from(lines, (line) => busIndex(line.from));
  const to = Int32Array.from(lines, (line) => busIndex(line.to));
  const wiring = { busIndex, from, to, elimination: planElimination(buses.length, from, to) };
  wirings.set(buses, wiring);
  return wiring;
}
