import type { GridCase } from '../../solver/case/case.ts';
import { ratingMw } from '../../solver/case/grid-size.ts';

export interface ConverterMove {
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

/** The converters that move on the way through these stages, the furthest first. */
export function converterMoves(
  { converters }: GridCase,
  fromMw: readonly (number | null)[],
  stages: readonly number[][],
): ConverterMove[] {
  if (stages.length === 0) return [];
  return converters
    .flatMap((converter, index): ConverterMove[] => {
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
