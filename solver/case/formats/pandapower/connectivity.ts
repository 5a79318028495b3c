import { acAreasOf } from '../../ac-areas.ts';
import { canFormGrid } from '../../ac-case.ts';
import type { Converter, GridCase } from '../../case.ts';
import { islandsOf } from '../../topology.ts';
import type { Notes } from '../notes.ts';

/**
 * pandapower energises an AC island only from a slack, and a DC island only from a converter that holds its voltage. The
 * converters of any other island are out of service. Where that would leave none, the grid stays as it is.
 */
export function withoutIsolatedConverters(grid: GridCase, notes: Notes): GridCase {
  let connected = grid;
  for (let isolated = isolatedIn(grid); isolated.size > 0; isolated = isolatedIn(connected)) {
    const converters = connected.converters.map((each) => (isolated.has(each) ? { ...each, inService: false } : each));
    connected = { ...connected, converters };
  }
  const stopped = connected.converters.filter(({ inService }) => !inService);
  if (stopped.length === grid.converters.length) return grid;
  for (const { id } of stopped) {
    notes.warnings.assumed(
      'as in pandapower, a converter is out of service if its AC island has no slack, or nothing holds its DC voltage',
      id,
    );
  }
  return connected;
}

function isolatedIn(grid: GridCase): Set<Converter> {
  const onAcSide = acAreasOf(grid).flatMap(({ converters, generators }) =>
    generators.some(canFormGrid) || converters.some(({ ac }) => ac?.forming) ? [] : converters,
  );
  const onDcSide = islandsOf(grid).flatMap((buses) => {
    const busIds = new Set(buses.map((bus) => grid.buses[bus].id));
    const converters = grid.converters.filter(({ bus, inService }) => inService && busIds.has(bus));
    return converters.some(({ control }) => control === 'voltage') ? [] : converters;
  });
  return new Set([...onAcSide, ...onDcSide]);
}
