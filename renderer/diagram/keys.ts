import type { Point } from './layout/geometry.ts';

export type KeyAction =
  | { kind: 'step' | 'pan' | 'move'; direction: Point }
  | { kind: 'turn'; by: 1 | -1 }
  | { kind: 'zoom'; factor: number }
  | { kind: 'select' | 'deselect' | 'fit' };

export const ZOOM_STEP = 1.4;

export const KEY_HELP: [keys: string, does: string][] = [
  ['Ctrl+F', 'Find an element by name'],
  ['Arrows', 'Go to the nearest element that way'],
  ['Page Up, Page Down', 'Visit each in turn'],
  ['Enter', 'Show its details'],
  ['Escape', 'Close the details'],
  ['Shift+Arrows', 'Pan'],
  ['+, −, 0', 'Zoom in, zoom out, fit'],
  ['Ctrl+Arrows, Ctrl+drag', 'Move the bus'],
];

const DIRECTIONS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const PLAIN: Partial<Record<string, KeyAction>> = {
  PageDown: { kind: 'turn', by: 1 },
  PageUp: { kind: 'turn', by: -1 },
  Enter: { kind: 'select' },
  ' ': { kind: 'select' },
  Escape: { kind: 'deselect' },
  '+': { kind: 'zoom', factor: ZOOM_STEP },
  '=': { kind: 'zoom', factor: ZOOM_STEP },
  '-': { kind: 'zoom', factor: 1 / ZOOM_STEP },
  '0': { kind: 'fit' },
};

export function actionOf({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): KeyAction | undefined {
  if (altKey) return undefined;
  const direction = DIRECTIONS[key];
  if (ctrlKey || metaKey) return direction && { kind: 'move', direction };
  return direction ? { kind: shiftKey ? 'pan' : 'step', direction } : PLAIN[key];
}
