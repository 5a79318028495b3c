import type { DcLayer } from '../case/forms.ts';
import { indexById, islandsOf, type Operation, withOperations, withTopology } from '../case/topology.ts';
import { namedFirst } from '../case/wording.ts';

/** What forbids the operations whatever the dispatch. */
export function ruleViolation(grid: DcLayer, operations: readonly Operation[]): string | undefined {
  const lineIndex = indexById(grid.lines);
  for (const { lineId, action } of operations) {
    const { closed, switchable } = grid.lines[lineIndex(lineId)];
    if (operations.filter((other) => other.lineId === lineId).length > 1)
      return `${namedFirst('line', lineId)} is named more than once.`;
    if (closed === (action === 'close'))
      return `${namedFirst('line', lineId)} is already ${closed ? 'closed' : 'open'}.`;
    if (!switchable) return `${namedFirst('line', lineId)} may not be switched.`;
  }
  if (!splitsGrid(grid, operations)) return undefined;
  const opened = operations.filter(({ action }) => action === 'open').map(({ lineId }) => lineId);
  return `Opening ${opened.join(' and ')} would island part of the grid.`;
}

/** The case with every line closed that is, or may be. */
export function fullyMeshed(grid: DcLayer): DcLayer {
  const closable = grid.lines.map(({ closed, switchable }) => closed || switchable);
  return withTopology(grid, closable);
}

export function splitsGrid(grid: DcLayer, operations: readonly Operation[]): boolean {
  const closings = operations.filter(({ action }) => action === 'close');
  return islandsOf(withOperations(grid, operations)).length > islandsOf(withOperations(grid, closings)).length;
}
