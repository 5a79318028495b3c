import { METER_LISTS, type MeterList } from '../../solver/analysis/estimation/meters.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { named } from '../../solver/case/wording.ts';
import { type ElementRef, LISTS } from './elements.ts';

/** What a link file calls each analogue measurement. */
export const METER_KINDS = {
  busPu: 'bus-voltage',
  converterMw: 'converter-power',
  loadMw: 'load',
  lineMw: 'line-flow',
} as const satisfies Record<MeterList, string>;

/** The lists of a snapshot that the console judges, and that an operator may overrule. */
export const SIGNAL_LISTS = [...METER_LISTS, 'availableMw', 'breakers'] as const;
export type SignalList = (typeof SIGNAL_LISTS)[number];

export const SIGNAL_KINDS = {
  ...METER_KINDS,
  availableMw: 'available-generation',
  breakers: 'breaker-closed',
} as const;

export interface SignalRef {
  list: SignalList;
  elementId: string;
}

/** A signal that an operator has taken out, or entered a `value` for, in the unit of its list. */
export interface SignalOverride extends SignalRef {
  value?: number | 'open' | 'closed';
  /** Of the bus whose voltage was entered, to write it in kV. */
  baseKv?: number;
  operator: string;
  note?: string;
}

const SIGNALS = {
  busPu: { kind: 'bus', words: 'the voltage of' },
  converterMw: { kind: 'converter', words: 'the power of' },
  loadMw: { kind: 'load', words: 'the load' },
  lineMw: { kind: 'line', words: 'the flow on' },
  availableMw: { kind: 'generator', words: 'the available power of' },
  breakers: { kind: 'line', words: 'the breaker of' },
} as const;

export function elementsOf(grid: GridCase, list: SignalList): readonly { id: string }[] {
  return grid[LISTS[SIGNALS[list].kind]];
}

export function elementOf({ list, elementId }: SignalRef): ElementRef {
  return { kind: SIGNALS[list].kind, id: elementId };
}

/** "line-flow A1-B4", as the link names it. */
export function signalName({ list, elementId }: SignalRef): string {
  return `${SIGNAL_KINDS[list]} ${elementId}`;
}

/** "the flow on A1-B4" */
export function signalWords({ list, elementId }: SignalRef): string {
  const { kind, words } = SIGNALS[list];
  return `${words} ${words.endsWith(kind) ? elementId : named(kind, elementId)}`;
}

export function isSameSignal(one: SignalRef, other: SignalRef): boolean {
  return one.list === other.list && one.elementId === other.elementId;
}
