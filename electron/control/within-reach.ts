import { economicsOf } from '../../solver/elements/generator.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { flowViolations } from '../../solver/limits.ts';
import type { Dispatch, EmergencyDispatch } from '../../solver/opf/result.ts';
import type { Measurement } from './measurement.ts';

type Best = Dispatch | EmergencyDispatch | undefined;

/**
 * The dispatch within the backed-off limits. Where there is none, it gives up as little of the back-off as it can:
 * only the real limits make an emergency.
 */
export async function bestWithinReach(
  { grid, rated }: Pick<Measurement, 'grid' | 'rated'>,
  solve: (grid: GridCase) => Promise<Best>,
): Promise<Best> {
  const best = await solve(grid);
  if (grid === rated || (best && !('violations' in best))) return best;
  if (!best || flowViolations(rated, best).length > 0) return solve(rated);
  const { lossMw, buses, lines, converters, generators, setPoints, solveMs } = best;
  return {
    status: 'feasible',
    lowerBoundMw: 0,
    ...economicsOf(grid, generators),
    lossMw,
    buses,
    lines,
    converters,
    generators,
    setPoints,
    solveMs,
  };
}
