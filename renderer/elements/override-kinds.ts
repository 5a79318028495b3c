import type { Override } from '../../electron/protocol/records.ts';

interface OverrideKind {
  set: string;
  clear: string;
  effect: string;
  /** The name of its figure, a power, where it has one. */
  amount?: string;
}

export const OVERRIDE_KINDS: Record<Override['kind'], OverrideKind> = {
  'line-derate': {
    set: 'Derate',
    clear: 'Restore rating',
    effect: 'The dispatch, the proposals and the alarms use this limit. The short-term limit falls in proportion.',
    amount: 'Limit',
  },
  'generator-pin': {
    set: 'Pin',
    clear: 'Unpin',
    effect: 'The dispatch holds the generator at this output, as far as it is available.',
    amount: 'Output',
  },
  'converter-order': {
    set: 'Order power',
    clear: 'End order',
    effect:
      'The converter ramps to this power at its AC terminal and holds it, as far as its generators can. The others make up the difference.',
    amount: 'Power towards the DC grid',
  },
  'load-shed': {
    set: 'Shed',
    clear: 'Restore load',
    effect:
      'The load is disconnected at once if that relieves a short-term limit, and otherwise on a ramp. It stays off until you restore it.',
    amount: 'Total to shed',
  },
  'converter-out': {
    set: 'Take out of service',
    clear: 'Put in service',
    effect: 'The next dispatch blocks the converter, which cuts off its generators and loads.',
  },
};
