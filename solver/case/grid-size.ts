import type { Converter, GridCase } from './case.ts';

export function ratingMw({ pMinMw, pMaxMw }: Converter): number {
  return Math.max(Math.abs(pMinMw), Math.abs(pMaxMw));
}

/** The rating of the largest converter, or the base power without one: what thresholds on power are a share of. */
export function gridSizeMw({ converters, baseMva }: GridCase): number {
  return converters.reduce((most, converter) => Math.max(most, ratingMw(converter)), 0) || baseMva;
}
