import { type AcGenerator, type AcLoad, canFormGrid } from './ac-case.ts';
import type { Converter, DependentArea, DependentLoad, GridCase, Sources } from './case.ts';
import { connectedParts, indexById } from './topology.ts';
import { busName } from './wording.ts';

/** A synchronous area, with what is in service there. */
export interface AcArea {
  /** Its first bus. */
  busId: string;
  /** Among the case's AC buses. */
  buses: number[];
  converters: Converter[];
  generators: AcGenerator[];
  loads: AcLoad[];
}

export function acAreasOf(grid: GridCase): AcArea[] {
  const { acBuses = [], acBranches = [], acGenerators = [], acLoads = [] } = grid;
  const busIndex = indexById(acBuses);
  const ends = acBranches.map(({ from, to }) => ({ from: busIndex(from), to: busIndex(to) }));
  const closed = acBranches.map(({ inService }) => inService);
  const areaAt = new Array<AcArea>(acBuses.length);
  const areas = connectedParts(acBuses.length, ends, closed).map((buses) => {
    const area: AcArea = { busId: acBuses[buses[0]].id, buses, converters: [], generators: [], loads: [] };
    for (const bus of buses) areaAt[bus] = area;
    return area;
  });
  for (const each of grid.converters)
    if (each.ac && each.inService) areaAt[busIndex(each.ac.bus)].converters.push(each);
  for (const each of acGenerators) if (each.inService) areaAt[busIndex(each.bus)].generators.push(each);
  for (const each of acLoads) areaAt[busIndex(each.bus)].loads.push(each);
  return areas;
}

export function sourcesOf({ generators, loads }: AcArea): Sources {
  return {
    formsGrid: generators.some(canFormGrid),
    givesPower: generators.some(({ pMaxMw }) => pMaxMw > 0) || loads.some(({ pMw }) => pMw < 0),
  };
}

/** Whether these, joined together, have a voltage: one must form the grid, and one must give power. */
export function canEnergise(joined: readonly Sources[]): boolean {
  return joined.some(({ formsGrid }) => formsGrid) && joined.some(({ givesPower }) => givesPower);
}

/** A source on the DC side needs no other. */
export const DC_SOURCE: Sources = { formsGrid: true, givesPower: true };

function isSelfEnergised(area: AcArea): boolean {
  return canEnergise([sourcesOf(area)]);
}

export function isEnergised(area: AcArea): boolean {
  return area.converters.length > 0 || isSelfEnergised(area);
}

/** The areas that one station feeds, with one converter or one for each pole. */
function singleFedAreasOf(grid: GridCase): AcArea[] {
  const busIndex = indexById(grid.buses);
  const stationOf = ({ bus }: Converter): string => grid.buses[busIndex(bus)].poleOf?.id ?? bus;
  return acAreasOf(grid).filter(({ converters }) => new Set(converters.map(stationOf)).size === 1);
}

/** The converters of each passive area that one station feeds. They cannot rectify, since nothing there gives power. */
export function passiveFeederIds(grid: GridCase): Set<string> {
  const onlyTakes = ({ generators, loads }: AcArea): boolean =>
    generators.length === 0 && loads.some(({ pMw }) => pMw > 0) && loads.every(({ pMw }) => pMw >= 0);
  const passive = singleFedAreasOf(grid).filter(onlyTakes);
  return new Set(passive.flatMap(({ converters }) => converters.map(({ id }) => id)));
}

/** By converter, its area where that cannot energise itself. */
export function dependentAreasOf(grid: GridCase): Map<string, DependentArea> {
  const dependent = acAreasOf(grid).filter((area) => !isSelfEnergised(area));
  return new Map(
    dependent.flatMap((area) => area.converters.map(({ id }) => [id, { busId: area.busId, ...sourcesOf(area) }])),
  );
}

/**
 * The AC load that only the DC grid can serve: each load of an area that only converters energise, and of any other area
 * what its generators cannot cover. Load that nothing feeds at all has no converter to depend on.
 */
export function dependentLoadsOf(grid: GridCase): DependentLoad[] {
  return acAreasOf(grid).flatMap((area): DependentLoad[] => {
    const { busId, converters, generators, loads } = area;
    const converterIds = converters.map(({ id }) => id);
    const deficitMw =
      loads.reduce((sum, { pMw }) => sum + pMw, 0) - generators.reduce((sum, { pMaxMw }) => sum + pMaxMw, 0);
    if (!isSelfEnergised(area)) {
      const drawing = loads.filter(({ pMw }) => pMw > 0);
      const isPassive = generators.length === 0 && loads.every(({ pMw }) => pMw >= 0);
      const importShare = Math.max(deficitMw, 0) / drawing.reduce((sum, { pMw }) => sum + pMw, 0);
      return drawing.map(({ id, pMw }) => ({
        id,
        pMw,
        converterIds,
        ...(isPassive ? { isPassive } : { importShare }),
      }));
    }
    const id = loads.length === 1 ? loads[0].id : `the AC area of ${busName(busId)}`;
    return deficitMw > 0 && converters.length > 0 ? [{ id, pMw: deficitMw, converterIds }] : [];
  });
}
