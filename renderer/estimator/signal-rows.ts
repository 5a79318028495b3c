import type { Replacement } from '../../electron/protocol/plant.ts';
import {
  elementsOf,
  isSameSignal,
  SIGNAL_LISTS,
  type SignalList,
  type SignalOverride,
  type SignalRef,
} from '../../electron/protocol/signals.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { kv, mw, NO_VALUE } from '../format.ts';

export interface SignalRow extends SignalRef {
  name: string;
  /** The value in use, and what the plant gives where that is another. */
  value: string;
  reads?: string;
  cause?: Replacement['cause'];
  override?: SignalOverride;
  /** For a voltage, which is entered in kV. */
  baseKv?: number;
}

export const SIGNAL_NAMES: Record<SignalList, string> = {
  busPu: 'voltage',
  converterMw: 'power',
  loadMw: 'demand',
  lineMw: 'flow',
  availableMw: 'available power',
  breakers: 'breaker',
};

export const CAUSE_NAMES: Record<Replacement['cause'], string> = {
  bad: 'Bad, estimated',
  stuck: 'Stuck, estimated',
  'no-value': 'No value, estimated',
  'taken-out': 'Out of service, estimated',
  entered: 'Entered',
};

/** Those that are not used as the plant gives them come first. An operator's action shows before the next reading. */
export function signalRows({ grid, reading, signalOverrides = [] }: ConsoleState): SignalRow[] {
  const rows = SIGNAL_LISTS.flatMap((list) =>
    elementsOf(grid, list).map(({ id: elementId }, index): SignalRow => {
      const signal = { list, elementId };
      const baseKv = list === 'busPu' ? grid.buses[index].baseKv : undefined;
      const text = (value: Replacement['reads'] | undefined): string => {
        if (typeof value === 'number') return baseKv ? kv(value * baseKv) : mw(value, 1);
        return value ? capitalised(value.replace('-', ' ')) : NO_VALUE;
      };
      const override = signalOverrides.find((each) => isSameSignal(each, signal));
      const replacement = reading?.snapshot.replaced?.find((each) => isSameSignal(each, signal));
      return {
        ...signal,
        name: `${elementId} ${SIGNAL_NAMES[list]}`,
        value: text(override?.value ?? reading?.snapshot[list][index]),
        reads: replacement && text(replacement.reads),
        cause: override ? (override.value === undefined ? 'taken-out' : 'entered') : replacement?.cause,
        override,
        baseKv,
      };
    }),
  );
  return rows.toSorted((one, other) => Number(!one.cause) - Number(!other.cause));
}
