import type { Generator } from '../case/case.ts';
import type { ConductorCase } from '../case/forms.ts';
import type { DcGridState, OperatingPoint } from '../case/operating-point.ts';
import { hasSeparatePoles } from '../case/poles.ts';
import { networkOf } from './compile.ts';
import { meritOrder } from './elements/generator.ts';
import { currentIn } from './elements/line.ts';
import type { StationPowers } from './elements/station.ts';
import type { Network, Station } from './network.ts';
import { withNeutrals } from './neutrals.ts';
import { portOf, type Returns, voltageAcross } from './returns.ts';
import { wiringOf } from './wiring.ts';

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

export function busesAndLinesAt({ grid, baseMw, branches, returns }: Network, v: ArrayLike<number>): DcGridState {
  return {
    buses: grid.buses.map(({ id }, node) => ({ id, vPu: v[node] })),
    lines: grid.lines.map(({ id }, index) => {
      const branch = branches[index];
      const { from, to, closed } = branch;
      if (!closed || v[from] === v[to]) return { id, closed, fromMw: 0, toMw: 0 };
      const current = currentIn(branch, v) * baseMw;
      return { id, closed, fromMw: v[from] * current, toMw: -v[to] * current }; // (11)
    }),
    ...(returns && returnsAt(returns, v)),
  };
}

function returnsAt({ neutrals, conductors }: Returns, v: ArrayLike<number>): Pick<DcGridState, 'neutrals' | 'returns'> {
  return {
    neutrals: neutrals.map(({ id, node }) => ({ id, vPu: v[node] || 0 })),
    returns: conductors.map((conductor) => ({ id: conductor.id, ka: currentIn(conductor, v) * conductor.baseKa || 0 })),
  };
}

/** As much of a state as a plant measures. The neutrals follow from it. */
export interface Measured {
  buses: readonly { vPu: number }[];
  converters: readonly { pDcMw: number }[];
}

function voltagesAt(network: Network, { buses, converters }: Measured): ArrayLike<number> {
  const { stations, baseMw } = network;
  const powers = stations.map(({ index }) => converters[index].pDcMw / baseMw);
  return withNeutrals(
    network,
    buses.map(({ vPu }) => vPu),
    stations,
    powers,
  );
}

/** The neutral voltages and return currents of a conductor case. */
export function neutralsAndReturnsAt(grid: ConductorCase, state: Measured): Pick<DcGridState, 'neutrals' | 'returns'> {
  const network = hasSeparatePoles(grid) ? networkOf(grid) : undefined;
  return network?.returns ? returnsAt(network.returns, voltagesAt(network, state)) : {};
}

/** What the returns and earths of a conductor case lose. */
export function returnLossMw(grid: ConductorCase, state: Measured): number {
  const network = hasSeparatePoles(grid) ? networkOf(grid) : undefined;
  if (!network?.returns) return 0;
  const [v, { neutrals, conductors }] = [voltagesAt(network, state), network.returns];
  const inEarths = neutrals.reduce((sum, { node, earth }) => (earth < Infinity ? sum + earth * v[node] ** 2 : sum), 0);
  return network.baseMw * conductors.reduce((sum, each) => sum + each.r * currentIn(each, v) ** 2, inEarths);
}

/** The DC voltage of each converter: that of its bus, unless the poles can differ. 0 where a terminal is dead. */
export function converterVoltagesPu(grid: ConductorCase, state: Measured): number[] {
  const wiring = wiringOf(grid);
  if (!hasSeparatePoles(grid)) return grid.converters.map(({ bus }) => state.buses[wiring.busIndex(bus)].vPu);
  const network = networkOf(grid);
  const v = voltagesAt(network, state);
  return grid.converters.map((converter) => {
    const port = portOf(network, converter);
    const isDead = v[port.node] === 0 || (port.far?.isNeutral === false && v[port.far.node] === 0);
    return isDead ? 0 : voltageAcross(port, v);
  });
}

function shareOut(units: readonly Generator[], totalMw: number): number[] {
  if (units.length > 1) return meritOrder(units, totalMw).outputsMw;
  return units.map(({ pMinMw, pMaxMw }) => (pMinMw === pMaxMw ? pMinMw : totalMw));
}

/** The state alone, without whatever a solver has attached to it. */
export function stateOf(point: OperatingPoint): OperatingPoint {
  const { lossMw, buses, lines, converters, generators, acBuses, acBranches, neutrals, returns } = point;
  return {
    lossMw,
    buses,
    lines,
    converters,
    generators,
    ...(acBuses && { acBuses, acBranches }),
    ...(neutrals && { neutrals, returns }),
  };
}
