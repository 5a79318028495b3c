import { type ByMeter, byMeter, defaultMeters, type Meter } from '../../solver/estimation/meters.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { METER_KINDS } from '../protocol/signals.ts';
import { isFloat } from './map/codec.ts';
import type { EndpointMap } from './map/signal-map.ts';

/** The instruments that a link file maps, with the defaults for what it does not say of them. */
export function metersOf(maps: readonly EndpointMap[], grid: GridCase): ByMeter<Meter | undefined> {
  const defaults = defaultMeters(grid);
  return byMeter(grid, (list, index) => {
    const map = maps.find((each) => each.find(METER_KINDS[list], index));
    const signal = map?.find(METER_KINDS[list], index);
    if (!map || !signal) return undefined;
    const usual = defaults[list][index];
    return {
      accuracyPercent: signal.accuracyPercent ?? usual.accuracyPercent,
      fullScale: signal.fullScale ?? usual.fullScale,
      resolution: isFloat(signal.type) ? 0 : Math.abs(signal.factor),
      skewS: map.entry.skewS ?? usual.skewS,
    };
  });
}
