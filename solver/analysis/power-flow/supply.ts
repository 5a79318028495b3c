import type { ConductorCase } from '../../case/forms.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { indexById, islandsOf } from '../../case/topology.ts';
import { equivalentId } from '../../model/dc-layer.ts';
import { droopFlow } from './droop-flow.ts';
import { caseSetPoints } from './set-points.ts';

/**
 * The buses of islands that have no steady state even when every converter that can regulate does. A high voltage
 * spares an island that is short of power some losses, and a low one burns a surplus.
 */
export function unsuppliedBusIds(grid: ConductorCase): Set<string> {
  const busIndex = indexById(grid.buses);
  const converters = grid.converters.map((converter) => ({ ...converter, setPDcMw: undefined }));
  const loaded = withDependentLoadsServed(grid);
  const deadAt = (limit: 'vMaxPu' | 'vMinPu'): string[] => {
    const setPoints = caseSetPoints({ ...grid, converters }).map((setPoint, index): SetPoint => ({
      ...setPoint,
      control: 'droop',
      vPu: grid.buses[busIndex(converters[index].bus)][limit],
    }));
    return droopFlow(loaded, setPoints).deadBusIds;
  };
  const dead = new Set(deadAt('vMaxPu'));
  return dead.size > 0 ? new Set(deadAt('vMinPu').filter((id) => dead.has(id))) : dead;
}

/** In a DC layer, the AC equivalent of the last converter that feeds some AC load takes that, or with generators there at least that. */
export function withDependentLoadsServed<Grid extends ConductorCase>(grid: Grid): Grid {
  const { dependentLoads = [] } = grid;
  if (dependentLoads.length === 0) return grid;
  const inService = new Set(grid.converters.flatMap(({ id, inService }) => (inService ? [id] : [])));
  const generators = grid.generators.map((generator) => {
    const fed = dependentLoads.filter(({ converterIds }) => {
      const feeders = converterIds.filter((id) => inService.has(id));
      return feeders.length === 1 && equivalentId(feeders[0]) === generator.id;
    });
    const loadMw = fed.reduce((sum, { pMw, importShare = 1 }) => sum + importShare * pMw, 0);
    if (loadMw === 0) return generator;
    const pMaxMw = Math.min(generator.pMaxMw, Math.max(generator.pMinMw, -loadMw));
    return { ...generator, pMinMw: fed[0].isPassive ? pMaxMw : generator.pMinMw, pMaxMw };
  });
  return { ...grid, generators };
}

/** The buses of islands with no converter in service and no DC injection, which nobody needs energised. */
export function idleBusIds(grid: ConductorCase): Set<string> {
  const used = new Set(
    [...grid.converters.filter(({ inService }) => inService), ...grid.dcInjections].map(({ bus }) => bus),
  );
  const islands = islandsOf(grid).map((buses) => buses.map((bus) => grid.buses[bus].id));
  return new Set(islands.filter((ids) => !ids.some((id) => used.has(id))).flat());
}

/** What is left to optimise: the converters and injections of dead buses are taken out, unless every bus is dead. */
export function suppliedPart<Grid extends ConductorCase>(grid: Grid, deadBusIds = unsuppliedBusIds(grid)): Grid {
  if (deadBusIds.size === 0 || deadBusIds.size === grid.buses.length) return grid;
  return {
    ...grid,
    converters: grid.converters.map((each) => (deadBusIds.has(each.bus) ? { ...each, inService: false } : each)),
    dcInjections: grid.dcInjections.filter(({ bus }) => !deadBusIds.has(bus)),
  };
}
