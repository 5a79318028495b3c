import type { ElementRef, Override } from '../../electron/protocol/records.ts';

interface OverrideKind {
  element: ElementRef['kind'];
  set: string;
  clear: string;
  effect: string;
  /** The name of its figure, a power, where it has one. */
  amount?: string;
}

export const OVERRIDE_KINDS: Record<Override['kind'], OverrideKind> = {
  'line-derate': {
    element: 'line',
    set: 'Derate',
    clear: 'Restore rating',
    effect: 'The dispatch, the proposals and the alarms use this limit. The short-term limit falls in proportion.',
    amount: 'Limit',
  },
  'generator-pin': {
    element: 'generator',
    set: 'Pin',
    clear: 'Unpin',
    effect: 'The dispatch holds the generator at this output, as far as it is available.',
    amount: 'Output',
  },
  'converter-out': {
    element: 'converter',
    set: 'Take out',
    clear: 'Put back',
    effect: 'The next dispatch switches the converter off, which cuts off its generators and loads.',
  },
};
