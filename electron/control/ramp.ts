import type { GridCase } from '../../solver/grid/case.ts';
import type { SetPoint } from '../../solver/grid/operating-point.ts';

/**
 * The furthest set-points towards `target` that ramp limits allow in `seconds`, and at most `mostShare` of the way; `target`
 * itself if it is in reach.
 * All converters go the same share of the way, so the grid stays on the line between two states that balance.
 */
export function rampTowards(
  grid: GridCase,
  from: readonly SetPoint[],
  target: SetPoint[],
  seconds: number,
  mostShare = 1,
): SetPoint[] {
  const dispatched = new Set(grid.generators.map(({ converter }) => converter));
  const share = grid.converters.reduce((least, { id, inService, rampMwPerS }, index) => {
    const distanceMw = Math.abs(target[index].pDcMw - from[index].pDcMw);
    if (rampMwPerS === undefined || !inService || !dispatched.has(id) || distanceMw === 0) return least;
    return Math.min(least, (rampMwPerS * seconds) / distanceMw);
  }, mostShare);
  if (share >= 1) return target;
  return target.map((goal, index) => {
    const start = from[index];
    const between = (name: 'vPu' | 'pDcMw'): number => start[name] + share * (goal[name] - start[name]);
    if (goal.control !== 'off') {
      return { ...goal, vPu: start.control === 'off' ? goal.vPu : between('vPu'), pDcMw: between('pDcMw') };
    }
    // A running converter is unloaded as the others take over, and blocks last.
    const running = grid.converters[index].inService && start.control !== 'off';
    return running ? { ...start, control: 'power', pDcMw: between('pDcMw') } : goal;
  });
}
