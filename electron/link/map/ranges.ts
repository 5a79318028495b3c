import type { DcLayer } from '../../../solver/case/forms.ts';
import { ratingMw } from '../../../solver/case/grid-size.ts';
import { indexById } from '../../../solver/case/topology.ts';
import type { Kind } from './kinds.ts';

const LOWEST_VOLTAGE_PU = -0.05;
const HIGHEST_VOLTAGE_PU = 1.5;
/** Wide enough for any overload, narrow enough for a wrong unit or a garbled float. */
const TIMES_RATING = 3;
const SENSOR_OFFSET_SHARE = 0.01;

/** What a measurement can believably be, in pu or MW, where the link file does not say. */
export function believableRanges(grid: DcLayer): (kind: Kind, index: number) => [least: number, most: number] {
  const converterIndex = indexById(grid.converters);
  const ratingBehind = ({ converter }: { converter: string }): number =>
    ratingMw(grid.converters[converterIndex(converter)]);
  const eitherWay = (mw: number): [number, number] => [-TIMES_RATING * mw, TIMES_RATING * mw];
  const totalMw =
    grid.converters.reduce((sum, converter) => sum + ratingMw(converter), 0) +
    grid.dcInjections.reduce((sum, { pMw }) => sum + Math.abs(pMw), 0);

  return (kind, index) => {
    switch (kind) {
      case 'bus-voltage':
        return [LOWEST_VOLTAGE_PU, HIGHEST_VOLTAGE_PU];
      case 'converter-power':
        return eitherWay(ratingMw(grid.converters[index]));
      case 'line-flow':
        return eitherWay(totalMw);
      case 'load':
        return eitherWay(Math.max(ratingBehind(grid.loads[index]), Math.abs(grid.loads[index].pMw)));
      case 'available-generation': {
        const generator = grid.generators[index];
        const mostMw = Math.max(ratingBehind(generator), generator.pMaxMw);
        return [Math.min(generator.pMinMw, 0) - SENSOR_OFFSET_SHARE * mostMw, TIMES_RATING * mostMw];
      }
      default:
        return [-Infinity, Infinity];
    }
  };
}
