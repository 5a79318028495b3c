import type { DcLayer } from '../../../solver/case/forms.ts';
import { gridSizeMw } from '../../../solver/case/grid-size.ts';

const DRIFT_SHARE = 0.1;
/** Of the largest converter's rating. Meter noise goes by the rating, so on a small load it exceeds any share of that load. */
const METER_NOISE_SHARE = 0.002;

/** How far the load at risk may grow from what was shown and still be the risk that the operator acknowledged. */
export function allowedDriftMw(shownMw: number, grid: DcLayer): number {
  return Math.max(DRIFT_SHARE * shownMw, METER_NOISE_SHARE * gridSizeMw(grid));
}
