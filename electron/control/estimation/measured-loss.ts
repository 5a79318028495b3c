import type { DcLayer } from '../../../solver/case/forms.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { stationLossMw } from '../../../solver/model/elements/station-loss.ts';
import { lineReadings } from '../../../solver/model/measured-state.ts';
import { returnLossMw } from '../../../solver/model/point.ts';
import { isLive } from '../../protocol/plant.ts';
import type { GoodSnapshot } from './measurement.ts';

/**
 * The loss that the measured currents cause. Generation minus load would be the difference of two large numbers,
 * which meters that are 0.5% out would swamp.
 */
export function measuredLossMw(grid: DcLayer, snapshot: GoodSnapshot): number {
  const linesMw = lineReadings(grid, snapshot).reduce((sum, { lossMw }) => sum + lossMw, 0);
  const returnsMw = returnLossMw(grid, {
    buses: snapshot.busPu.map((vPu) => ({ vPu })),
    converters: snapshot.converterMw.map((pDcMw) => ({ pDcMw })),
  });
  const busIndex = indexById(grid.buses);
  // One that idles still has its standing loss; one that is blocked has none.
  const running = (index: number): boolean =>
    snapshot.converterAvailable[index] &&
    grid.converters[index].inService &&
    !snapshot.converterBlocked?.[index] &&
    isLive(snapshot.busPu[busIndex(grid.converters[index].bus)]);
  return grid.converters.reduce(
    (sum, converter, index) =>
      running(index) ? sum + stationLossMw(converter, snapshot.converterMw[index], grid.baseMva) : sum,
    linesMw + returnsMw,
  );
}
