import type { GridCase } from '../../solver/case/case.ts';
import { ratingMw } from '../../solver/case/grid-size.ts';

export interface ConverterRedispatch {
  id: string;
  /** Into the DC grid. */
  fromMw: number;
  viaMw: number[];
  toMw: number;
  /** From where it starts, at any stage. */
  furthestMw: number;
}

/** Of a converter's rating. */
const NOTABLE_SHARE = 0.001;

/** The converters that these stages redispatch, the largest change first. */
export function redispatchThrough(
  { converters }: GridCase,
  fromMw: readonly (number | null)[],
  stages: readonly number[][],
): ConverterRedispatch[] {
  if (stages.length === 0) return [];
  return converters
    .flatMap((converter, index): ConverterRedispatch[] => {
      const startMw = fromMw[index] ?? NaN;
      const pathMw = stages.map((stage) => stage[index]);
      const furthestMw = Math.max(...pathMw.map((mw) => Math.abs(mw - startMw)));
      const move = {
        id: converter.id,
        fromMw: startMw,
        viaMw: pathMw.slice(0, -1),
        toMw: pathMw[pathMw.length - 1],
        furthestMw,
      };
      return furthestMw > NOTABLE_SHARE * ratingMw(converter) ? [move] : [];
    })
    .sort((one, other) => other.furthestMw - one.furthestMw);
}
