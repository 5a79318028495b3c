import type { GridCase } from './case.ts';
import { named } from './wording.ts';

export interface Operation {
  lineId: string;
  action: 'open' | 'close';
}

export function indexById(elements: readonly { id: string }[]): (id: string) => number {
  const indices = new Map(elements.map((element, index) => [element.id, index]));
  return (id) => {
    const index = indices.get(id);
    if (index === undefined) throw new Error(`no element has the id "${id}"`);
    return index;
  };
}

export function topologyOf(grid: { lines: readonly { closed: boolean }[] }): boolean[] {
  return grid.lines.map((line) => line.closed);
}

/** Of the lines that may be switched. One that is locked out, or open for good, is nobody's choice. */
export function openCount({ lines }: { lines: readonly { closed: boolean; switchable: boolean }[] }): number {
  return lines.filter(({ closed, switchable }) => switchable && !closed).length;
}

export function withTopology<Grid extends GridCase>(grid: Grid, closed: readonly boolean[]): Grid {
  return { ...grid, lines: grid.lines.map((line, index) => ({ ...line, closed: closed[index] })) };
}

export function withOperations<Grid extends GridCase>(grid: Grid, operations: readonly Operation[]): Grid {
  const closed = topologyOf(grid);
  const lineIndex = indexById(grid.lines);
  for (const { lineId, action } of operations) closed[lineIndex(lineId)] = action === 'close';
  return withTopology(grid, closed);
}

/** The operations that lead to a topology: closings first, then in line order. */
export function operationsTo(grid: GridCase, closed: readonly boolean[]): Operation[] {
  const changed = grid.lines.filter((line, index) => line.closed !== closed[index]);
  return [
    ...changed.filter((line) => !line.closed).map((line): Operation => ({ lineId: line.id, action: 'close' })),
    ...changed.filter((line) => line.closed).map((line): Operation => ({ lineId: line.id, action: 'open' })),
  ];
}

/** Also the id of an option, so its form is fixed. */
export function describeOperations(operations: readonly Operation[]): string {
  return operations.map(({ action, lineId }) => `${action} ${lineId}`).join(', ');
}

/** For people. */
export function nameOperations(operations: readonly Operation[]): string {
  return describeOperations(operations.map(({ action, lineId }) => ({ action, lineId: named('line', lineId) })));
}

/** The bus indices of each part that closed lines hold together, in bus order. */
export function islandsOf(grid: GridCase, closed: readonly boolean[] = topologyOf(grid)): number[][] {
  const busIndex = indexById(grid.buses);
  const ends = grid.lines.map(({ from, to }) => ({ from: busIndex(from), to: busIndex(to) }));
  return connectedParts(grid.buses.length, ends, closed);
}

/** The nodes of each part that the closed edges hold together, in node order. */
export function connectedParts(
  size: number,
  edges: readonly { from: number; to: number }[],
  closed: readonly boolean[],
): number[][] {
  const parent: number[] = [];
  for (let node = 0; node < size; node++) parent.push(node);
  const rootOf = (node: number): number => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  edges.forEach(({ from, to }, edge) => {
    if (closed[edge]) parent[rootOf(from)] = rootOf(to);
  });
  const parts: number[][] = [];
  const partAt = new Array<number[] | undefined>(size);
  for (let node = 0; node < size; node++) {
    const part = (partAt[rootOf(node)] ??= []);
    if (part.push(node) === 1) parts.push(part);
  }
  return parts;
}
