import { droopFlow } from '../flow/droop-flow.ts';
import { caseSetPoints } from '../flow/set-points.ts';
import type { GridCase } from '../grid/case.ts';
import type { SetPoint } from '../grid/operating-point.ts';
import { indexById, islandsOf } from '../grid/topology.ts';

/**
 * The buses of islands that have no steady state even when every converter that can regulate does. A high voltage
 * spares an island that is short of power some losses, and a low one burns a surplus.
 */
export function unsuppliedBusIds(grid: GridCase): Set<string> {
  const busIndex = indexById(grid.buses);
  const converters = grid.converters.map((converter) => ({ ...converter, setPDcMw: undefined }));
  const deadAt = (limit: 'vMaxPu' | 'vMinPu'): string[] => {
    const setPoints = caseSetPoints({ ...grid, converters }).map((setPoint, index): SetPoint => ({
      ...setPoint,
      control: 'droop',
      vPu: grid.buses[busIndex(converters[index].bus)][limit],
    }));
    return droopFlow(grid, setPoints).deadBusIds;
  };
  const dead = new Set(deadAt('vMaxPu'));
  return dead.size > 0 ? new Set(deadAt('vMinPu').filter((id) => dead.has(id))) : dead;
}

/** The buses of islands with no converter in service and no DC injection, which nobody needs energised. */
export function idleBusIds(grid: GridCase): Set<string> {
  const used = new Set(
    [...grid.converters.filter(({ inService }) => inService), ...grid.dcInjections].map(({ bus }) => bus),
  );
  const islands = islandsOf(grid).map((buses) => buses.map((bus) => grid.buses[bus].id));
  return new Set(islands.filter((ids) => !ids.some((id) => used.has(id))).flat());
}

/** What is left to optimise: the converters and injections of dead buses are taken out, unless every bus is dead. */
export function suppliedPart(grid: GridCase, deadBusIds = unsuppliedBusIds(grid)): GridCase {
  if (deadBusIds.size === 0 || deadBusIds.size === grid.buses.length) return grid;
  return {
    ...grid,
    converters: grid.converters.map((each) => (deadBusIds.has(each.bus) ? { ...each, inService: false } : each)),
    dcInjections: grid.dcInjections.filter(({ bus }) => !deadBusIds.has(bus)),
  };
}
