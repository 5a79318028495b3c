import type { DcLayer } from '../../../solver/case/forms.ts';
import { economicsOf } from '../../../solver/model/elements/generator.ts';
import { flowViolations } from '../../../solver/model/limits.ts';
import { stateOf } from '../../../solver/model/point.ts';
import type { Dispatch, EmergencyDispatch } from '../../../solver/problems/dispatch/result.ts';
import type { Measurement } from '../estimation/measurement.ts';

type Best = Dispatch | EmergencyDispatch | undefined;

/**
 * The dispatch within the backed-off limits. Where there is none, it gives up as little of the back-off as it can:
 * only the real limits make an emergency.
 */
export async function bestWithinBackOff(
  { grid, rated }: Pick<Measurement, 'grid' | 'rated'>,
  solve: (grid: DcLayer) => Promise<Best>,
): Promise<Best> {
  const best = await solve(grid);
  if (grid === rated || (best && !('violations' in best))) return best;
  if (!best || flowViolations(rated, best).length > 0) return solve(rated);
  const { generators, setPoints, solveMs } = best;
  return {
    status: 'feasible',
    lowerBoundMw: 0,
    ...economicsOf(grid, generators),
    ...stateOf(best),
    setPoints,
    solveMs,
  };
}
