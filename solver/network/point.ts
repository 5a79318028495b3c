import { meritOrder } from '../elements/generator.ts';
import { currentIn } from '../elements/line.ts';
import type { StationPowers } from '../elements/station.ts';
import type { Generator } from '../grid/case.ts';
import type { OperatingPoint } from '../grid/operating-point.ts';
import type { Network, Station } from './network.ts';
/** A state of the network in the case's own units. Stations that are left out carry nothing. */
export function dcPointOf(
  network: Network,
  v: ArrayLike<number>,
  stations: ReadonlyMap<Station, StationPowers>,
): OperatingPoint {
  const { grid, baseMw, nodes } = network;
  const converters = grid.converters.map(({ id }) => ({ id, pDcMw: 0, pAcMw: 0, qAcMvar: 0, vConvPu: 0 }));
  const generators = grid.generators.map(({ id }) => ({ id, pMw: 0 }));
  let loss = nodes.reduce((sum, { injection }, node) => (v[node] > 0 ? sum + injection : sum), 0);
  for (const [station, { pNode, pDc, pAc, qAc, vConv }] of stations) {
    const { id } = station.converter;
    loss += pNode;
    converters[station.index] = { id, pDcMw: pDc * baseMw, pAcMw: pAc * baseMw, qAcMvar: qAc * baseMw, vConvPu: vConv };
    const units = station.generators.map((index) => grid.generators[index]);
    shareOut(units, (pNode + station.load) * baseMw).forEach(
      (pMw, at) => (generators[station.generators[at]].pMw = pMw),
    );
  }
  return { lossMw: loss * baseMw, ...busesAndLinesAt(network, v), converters, generators };
}

/** All that the limits of the DC grid itself depend on. */
export type DcGridState = Pick<OperatingPoint, 'buses' | 'lines'>;

export function busesAndLinesAt({ grid, baseMw, branches }: Network, v: ArrayLike<number>): DcGridState {
  return {
    buses: grid.buses.map(({ id }, node) => ({ id, vPu: v[node] })),
    lines: grid.lines.map(({ id }, index) => {
      const branch = branches[index];
      const { from, to, closed } = branch;
      if (!closed || v[from] === v[to]) return { id, closed, fromMw: 0, toMw: 0 };
      const current = currentIn(branch, v) * baseMw;
      return { id, closed, fromMw: v[from] * current, toMw: -v[to] * current }; // (11)
    }),
  };
}

function shareOut(units: readonly Generator[], totalMw: number): number[] {
  if (units.length > 1) return meritOrder(units, totalMw).outputsMw;
  return units.map(({ pMinMw, pMaxMw }) => (pMinMw === pMaxMw ? pMinMw : totalMw));
}

/** The state alone, without whatever a solver has attached to it. */
export function stateOf({
  lossMw,
  buses,
  lines,
  converters,
  generators,
  acBuses,
  acBranches,
}: OperatingPoint): OperatingPoint {
  return { lossMw, buses, lines, converters, generators, ...(acBuses && { acBuses, acBranches }) };
}
