import type { AdviceOptions } from '../../../solver/advice/switch-option.ts';
import type { GridCase, Line } from '../../../solver/case/case.ts';
import type { Operation } from '../../../solver/case/topology.ts';

/** The console's defaults, on a clock that stands still. */
export const OPTIONS: AdviceOptions = {
  margin: 'verified',
  maxOperations: 3,
  minSavingMw: 0.02,
  minSavingShare: 0.01,
  closingLimitPu: 0.05,
  timeLimitS: 600,
  now: () => 0,
};

export const open = (lineId: string): Operation => ({ lineId, action: 'open' });
export const close = (lineId: string): Operation => ({ lineId, action: 'close' });

export function withLines(grid: GridCase, change: Partial<Line>, ...ids: string[]): GridCase {
  return { ...grid, lines: grid.lines.map((line) => (ids.includes(line.id) ? { ...line, ...change } : line)) };
}

export const tripped = (grid: GridCase, ...ids: string[]) =>
  withLines(grid, { closed: false, switchable: false }, ...ids);
