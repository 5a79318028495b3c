import { unsuppliedBusIds } from '../../../solver/analysis/power-flow/supply.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { isLive, type Snapshot } from '../../protocol/plant.ts';

/**
 * The converters that are back in service and must stay blocked for now, since a live island could not be balanced with
 * their load or their least generation.
 */
export function keptBlockedIds(grid: DcLayer, { busPu, converterBlocked = [] }: Snapshot): string[] {
  const liveIds = new Set(grid.buses.flatMap(({ id }, bus) => (isLive(busPu[bus] ?? 1) ? [id] : [])));
  const returning = grid.converters.flatMap(({ id, bus, inService }, index) =>
    inService && converterBlocked[index] && liveIds.has(bus) ? [id] : [],
  );
  const busesLostWithout = (ids: readonly string[]): number => {
    const converters = grid.converters.map((each) => (ids.includes(each.id) ? { ...each, inService: false } : each));
    return [...unsuppliedBusIds({ ...grid, converters })].filter((id) => liveIds.has(id)).length;
  };
  if (returning.length === 0 || busesLostWithout([]) === 0) return [];

  const lostAnyway = busesLostWithout(returning);
  // A source that is deblocked may make room for a load that was tried before it.
  for (let kept = returning; ;) {
    const rest = kept
      .map((id) => kept.filter((other) => other !== id))
      .find((others) => busesLostWithout(others) <= lostAnyway);
    if (!rest) return kept;
    kept = rest;
  }
}
