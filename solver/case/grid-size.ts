import type { Converter, GridCase } from './case.ts';

export function ratingMw({ pMinMw, pMaxMw }: Converter): number {
  return Math.max(Math.abs(pMinMw), Math.abs(pMaxMw));
}

/** The rating of the largest converter, or the base power without one: what thresholds on power are a share of. */
export function gridSizeMw({ converters, baseMva }: GridCase): number {
  return converters.reduce((most, converter) => Math.max(most, ratingMw(converter)), 0) || baseMva;
}

/** The largest fixed power of the case: a load or a DC injection, and without any, what an AC generator must or is set to give. */
export function largestFixedPowerMw({ loads, dcInjections, acLoads = [], acGenerators = [] }: GridCase): number {
  let mostMw = 0;
  for (const list of [loads, dcInjections, acLoads])
    for (const { pMw } of list) mostMw = Math.max(mostMw, Math.abs(pMw));
  if (mostMw > 0) return mostMw;
  for (const { inService, pMinMw, pMaxMw, setPMw = 0 } of acGenerators)
    if (inService) mostMw = Math.max(mostMw, pMinMw, -pMaxMw, Math.abs(setPMw));
  return mostMw;
}

/** The largest power that the case asks for, or that a generator could send through a converter. */
export function largestPowerMw(grid: GridCase): number {
  const generatorMw = grid.generators.reduce((most, { pMinMw, pMaxMw }) => Math.max(most, pMaxMw, -pMinMw), 0);
  return Math.max(largestFixedPowerMw(grid), Math.min(generatorMw, gridSizeMw(grid)));
}
