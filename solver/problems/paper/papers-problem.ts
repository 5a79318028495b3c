import { type GridCase, hasAcNetwork } from '../../case/case.ts';
import { hasSeparatePoles } from '../../case/poles.ts';
import { dcLayerOf } from '../../model/dc-layer.ts';
import { hasCosts, withoutCosts } from '../../model/elements/generator.ts';

/** The case less all that the paper's problem does not have, with a sentence that names what was left out. */
export function papersProblem(grid: GridCase): { grid: GridCase; notes: string[] } {
  const leftOut = [
    ...(hasAcNetwork(grid) ? ['AC network'] : []),
    ...(hasCosts(grid) ? ['costs and schedules'] : []),
    ...(grid.security === 'n-1' ? ['security'] : []),
  ];
  const notes = hasSeparatePoles(grid)
    ? ["The paper's formulation has no unequal poles, so the exact equations are solved in its place."]
    : [];
  if (leftOut.length === 0) return { grid, notes };
  return { grid: { ...withoutCosts(dcLayerOf(grid)), security: 'none' }, notes: [paperLeavesOut(leftOut), ...notes] };
}

export function paperLeavesOut(parts: readonly string[]): string {
  return `The paper's formulation seeks the least loss of the intact DC grid alone. Left out: ${parts.join('; ')}.`;
}
