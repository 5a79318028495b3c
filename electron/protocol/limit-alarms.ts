import type { Violation } from '../../solver/case/operating-point.ts';
import type { Quantity } from '../../solver/case/quantities.ts';

/** Journals store the ids that start with these. */
const PREFIXES: Partial<Record<Quantity, string>> = {
  'bus-voltage': 'voltage',
  'line-flow': 'loading',
  'neutral-voltage': 'neutral',
  'return-current': 'return',
};

export function limitAlarmId({ quantity, elementId }: Pick<Violation, 'quantity' | 'elementId'>): string {
  return `${PREFIXES[quantity] ?? quantity}:${elementId}`;
}
