import { busName, named } from './wording.ts';

export type QuantityUnit = 'pu' | 'MW' | 'Mvar' | 'MVA' | '°' | 'kV' | 'kA';

interface QuantityTraits {
  /** Where the limit lies. One of the DC grid itself is also in the model's `GRID_LIMITS`. */
  part: 'dc-grid' | 'station' | 'ac-network' | 'supply';
  /** The kind of element that has it, where that is always the same. */
  element?: string;
  unit: QuantityUnit;
  /** After an element's id, and before it. */
  label: string;
  phrase: string;
  /** The excess that counts as 1 where limits are traded against one another. By default it is the limit itself. */
  excessUnit?: number;
}

/** A voltage 1% outside its limits is as bad as a line 10% above its rating. */
const VOLTAGE = { unit: 'pu', excessUnit: 0.1 } as const;

const quantities = {
  'bus-voltage': { part: 'dc-grid', element: 'bus', ...VOLTAGE, label: 'voltage', phrase: 'the voltage of' },
  'line-flow': { part: 'dc-grid', element: 'line', unit: 'MW', label: 'flow', phrase: 'the flow on' },
  'neutral-voltage': {
    part: 'dc-grid',
    element: 'bus',
    unit: 'kV',
    label: 'neutral voltage',
    phrase: 'the neutral voltage at',
  },
  'return-current': {
    part: 'dc-grid',
    element: 'line',
    unit: 'kA',
    label: 'return current',
    phrase: 'the return current of',
  },
  'converter-power': { part: 'station', element: 'converter', unit: 'MW', label: 'power', phrase: 'the power of' },
  'converter-current': {
    part: 'station',
    element: 'converter',
    unit: 'pu',
    label: 'current',
    phrase: 'the current of',
  },
  'converter-reactive-power': {
    part: 'station',
    element: 'converter',
    unit: 'Mvar',
    label: 'reactive power',
    phrase: 'the reactive power of',
  },
  'converter-voltage': {
    part: 'station',
    element: 'converter',
    unit: 'pu',
    label: 'AC voltage',
    phrase: 'the AC voltage of',
  },
  'infeed-loss': {
    part: 'station',
    element: 'converter',
    unit: 'MW',
    label: 'lost infeed',
    phrase: 'the lost infeed at',
  },
  'generator-power': { part: 'station', element: 'generator', unit: 'MW', label: 'output', phrase: 'the output of' },
  'generator-reactive-power': {
    part: 'station',
    element: 'generator',
    unit: 'Mvar',
    label: 'reactive output',
    phrase: 'the reactive power of',
  },
  'unserved-load': { part: 'supply', unit: 'MW', label: 'unserved load', phrase: 'the unserved load at' },
  'ac-voltage': {
    part: 'ac-network',
    element: 'AC bus',
    ...VOLTAGE,
    label: 'AC voltage',
    phrase: 'the voltage of AC',
  },
  'ac-branch-flow': {
    part: 'ac-network',
    element: 'AC branch',
    unit: 'MVA',
    label: 'AC flow',
    phrase: 'the flow on AC branch',
  },
  'ac-branch-angle': {
    part: 'ac-network',
    element: 'AC branch',
    unit: '°',
    label: 'angle',
    phrase: 'the angle across AC branch',
  },
} satisfies Record<string, QuantityTraits>;

export type Quantity = keyof typeof quantities;

/** Every limited quantity. The elements say where each applies. */
export const QUANTITIES: Record<Quantity, QuantityTraits> = quantities;

export function excessUnit(quantity: Quantity, limit: number): number {
  return QUANTITIES[quantity].excessUnit ?? (Math.abs(limit) || 1);
}

/** "the flow on A1-B4", or "the flow on line 3". */
export function quantityOf(quantity: Quantity, id: string): string {
  const { phrase, element } = QUANTITIES[quantity];
  if (quantity === 'ac-voltage') return `${phrase} ${busName(id)}`;
  return `${phrase} ${element && !phrase.endsWith(element) ? named(element, id) : id}`;
}
