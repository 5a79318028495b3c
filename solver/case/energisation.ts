// What the case's own positions leave de-energised. The power flow, the optimum and the closed loop all start from this.
import { acAreasOf, canEnergise, DC_SOURCE, isEnergised, sourcesOf } from './ac-areas.ts';
import type { AcLoad } from './ac-case.ts';
import { type GridCase, hasAcNetwork, type Sources } from './case.ts';
import type { OperatingPoint } from './operating-point.ts';
import { connectedParts, indexById, topologyOf } from './topology.ts';
import { describeAmount } from './units.ts';
import { listSome } from './wording.ts';

/**
 * The case with the converters that nothing energises from either side taken out of service, and the generators of
 * de-energised AC areas too. `closed` is by DC line.
 */
export function energisedPart<Grid extends GridCase>(grid: Grid, closed: readonly boolean[] = topologyOf(grid)): Grid {
  if (!hasAcNetwork(grid)) return grid;
  const isPowered = poweredConverters(grid, closed);
  const converters = grid.converters.map((each, index) => (isPowered[index] ? each : { ...each, inService: false }));
  const deadAreas = acAreasOf({ ...grid, converters }).filter((area) => !isEnergised(area));
  const stopped = new Set(deadAreas.flatMap(({ generators }) => generators));
  const acGenerators = grid.acGenerators?.map((each) => (stopped.has(each) ? { ...each, inService: false } : each));
  return { ...grid, converters, ...(acGenerators && { acGenerators }) };
}

/** For each converter, whether any path through DC lines, AC branches and converters leads to a source that can energise it. */
function poweredConverters(grid: GridCase, closed: readonly boolean[]): boolean[] {
  const { buses, lines, converters, generators, loads, dcInjections } = grid;
  const [busIndex, converterIndex] = [indexById(buses), indexById(converters)];
  const edges = lines.flatMap(({ from, to }, line) => (closed[line] ? { from: busIndex(from), to: busIndex(to) } : []));
  // The poles of a bus count as one, since a converter may lie across both.
  const poleBuses = new Map(buses.map(({ id, poleOf }, bus) => [poleOf?.id ?? id, bus]));
  buses.forEach(({ id, poleOf }, bus) => edges.push({ from: bus, to: poleBuses.get(poleOf?.id ?? id) ?? bus }));

  const fedBusIds = [
    ...dcInjections.filter(({ pMw }) => pMw > 0).map(({ bus }) => bus),
    ...[...generators, ...loads.filter(({ pMw }) => pMw < 0)]
      .map(({ converter }) => converters[converterIndex(converter)])
      .flatMap(({ bus, inService }) => (inService ? bus : [])),
  ];
  const sourcesAt = buses.map((): Sources[] => []);
  for (const id of fedBusIds) sourcesAt[busIndex(id)].push(DC_SOURCE);
  for (const area of acAreasOf(grid)) {
    const busIds = area.converters.map(({ bus }) => bus);
    for (const id of busIds) edges.push({ from: busIndex(id), to: busIndex(busIds[0]) });
    if (busIds.length > 0) sourcesAt[busIndex(busIds[0])].push(sourcesOf(area));
  }

  const parts = connectedParts(buses.length, edges, new Array<boolean>(edges.length).fill(true));
  const powered = new Set(parts.filter((part) => canEnergise(part.flatMap((bus) => sourcesAt[bus]))).flat());
  return converters.map(({ bus }) => powered.has(busIndex(bus)));
}

export interface DeEnergised {
  acBusIds: string[];
  /** Those that draw power. */
  loads: AcLoad[];
}

/** The de-energised AC buses, and the load on them. */
export function deEnergisedOf(grid: GridCase): DeEnergised {
  const { acBuses = [] } = grid;
  const areas = acAreasOf(energisedPart(grid)).filter((area) => !isEnergised(area));
  return {
    acBusIds: areas.flatMap(({ buses }) => buses.map((bus) => acBuses[bus].id)),
    loads: areas.flatMap(({ loads }) => loads.filter(({ pMw }) => pMw > 0)),
  };
}

/** No sentence where every AC bus is energised. */
export function describeDeEnergised({ acBusIds, loads }: DeEnergised): string[] {
  if (acBusIds.length === 0) return [];
  const notServed = loads.length > 0 ? ` ${describeNotServed(loads)}` : '';
  return [`De-energised AC ${acBusIds.length > 1 ? 'buses' : 'bus'}: ${listSome(acBusIds)}.${notServed}`];
}

export function describeNotServed(loads: readonly { id: string; pMw: number }[]): string {
  return `Load not served: ${listSome(loads.map(({ id, pMw }) => `${describeAmount(pMw, 'MW')} of ${id}`))}.`;
}

/** The DC loads on dead buses, and the loads behind converters that do not run. Of a conductor case. */
export function cutOffDcLoads(grid: GridCase, point: OperatingPoint): { id: string; pMw: number }[] {
  const [busIndex, converterIndex] = [indexById(grid.buses), indexById(grid.converters)];
  return [
    ...grid.dcInjections.flatMap(({ id, bus, pMw }) => (point.buses[busIndex(bus)].vPu === 0 ? { id, pMw: -pMw } : [])),
    ...grid.loads.filter(({ converter }) => point.converters[converterIndex(converter)].vConvPu === 0),
  ].filter(({ pMw }) => pMw > 0);
}
