import type { GridCase } from '../case/case.ts';
import type { OperatingPoint } from '../case/operating-point.ts';
import { hasCosts } from '../model/elements/generator.ts';

/** Below this share of the largest converter's rating, a power is not worth calling a transfer. */
const IDLE_SHARE = 0.005;

/** Whether the DC grid carries no more than its converters' own no-load losses. */
export function isIdle({ converters, dcInjections, baseMva }: GridCase, point: OperatingPoint): boolean {
  const running = converters.filter(({ inService }) => inService);
  const noLoadMw = running.reduce((sum, { lossAPu }) => sum + lossAPu * baseMva, 0);
  const mostMw = running.reduce((most, { pMaxMw }) => Math.max(most, noLoadMw + IDLE_SHARE * pMaxMw), 0);
  return [...point.converters.map(({ pDcMw }) => pDcMw), ...dcInjections.map(({ pMw }) => pMw)].every(
    (pMw) => Math.abs(pMw) <= mostMw,
  );
}

export const NOTHING_FLOWS = 'Nothing flows in the DC grid';

/** Why the optimum of a case leaves its DC grid idle. */
export function whyIdle(grid: GridCase): string {
  if (hasCosts(grid))
    return `${NOTHING_FLOWS}: no load needs it, and no difference in price pays for the losses of a transfer.`;
  return `${NOTHING_FLOWS}: no load needs it, and with no costs or schedules the minimum loss is at zero transfer.`;
}
