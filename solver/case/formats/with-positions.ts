import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import type { Position } from '../case.ts';

/** The text of a valid case file with its buses placed, in their order, and every other character as it was. */
export function withPositions(caseText: string, positions: readonly (Position | undefined)[]): string {
  const root = parseTree(caseText);
  const buses = (root && findNodeAtLocation(root, ['buses'])?.children) ?? [];
  const pieces: string[] = [];
  let copied = 0;
  for (const [index, position] of positions.entries()) {
    if (!position) continue;
    const { start, end, lead } = slotForPosition(caseText, buses[index]);
    pieces.push(caseText.slice(copied, start), `${lead}{"x": ${position.x}, "y": ${position.y}}`);
    copied = end;
  }
  return pieces.join('') + caseText.slice(copied);
}

function slotForPosition(text: string, bus: Node): { start: number; end: number; lead: string } {
  const present = findNodeAtLocation(bus, ['position']);
  if (present) return { start: present.offset, end: present.offset + present.length, lead: '' };
  const last = bus.children?.at(-1) ?? bus;
  const indent = text.slice(text.lastIndexOf(',', last.offset) + 1, last.offset);
  const end = last.offset + last.length;
  return { start: end, end, lead: `,${indent}"position": ` };
}
