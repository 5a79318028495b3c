export type QuantityUnit = 'pu' | 'MW' | 'Mvar' | 'MVA' | '°' | 'kV' | 'kA';

interface QuantityTraits {
  /** Where the limit lies. One of the DC grid itself is also in the model's `GRID_LIMITS`. */
  part: 'dc-grid' | 'station' | 'ac-network' | 'supply';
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
  'bus-voltage': { part: 'dc-grid', ...VOLTAGE, label: 'voltage', phrase: 'the voltage of' },
  'line-flow': { part: 'dc-grid', unit: 'MW', label: 'flow', phrase: 'the flow on' },
  'neutral-voltage': { part: 'dc-grid', unit: 'kV', label: 'neutral voltage', phrase: 'the neutral voltage at' },
  'return-current': { part: 'dc-grid', unit: 'kA', label: 'return current', phrase: 'the return current of' },
  'converter-power': { part: 'station', unit: 'MW', label: 'power', phrase: 'the power of' },
  'converter-current': { part: 'station', unit: 'pu', label: 'current', phrase: 'the current of' },
  'converter-reactive-power': {
    part: 'station',
    unit: 'Mvar',
    label: 'reactive power',
    phrase: 'the reactive power of',
  },
  'converter-voltage': { part: 'station', unit: 'pu', label: 'AC voltage', phrase: 'the AC voltage of' },
  'infeed-loss': { part: 'station', unit: 'MW', label: 'lost infeed', phrase: 'the lost infeed at' },
  'generator-power': { part: 'station', unit: 'MW', label: 'output', phrase: 'the output of' },
  'generator-reactive-power': {
    part: 'station',
    unit: 'Mvar',
    label: 'reactive output',
    phrase: 'the reactive power of',
  },
  'unserved-load': { part: 'supply', unit: 'MW', label: 'unserved load', phrase: 'the unserved load at' },
  'ac-voltage': { part: 'ac-network', ...VOLTAGE, label: 'AC voltage', phrase: 'the voltage of AC bus' },
  'ac-branch-flow': { part: 'ac-network', unit: 'MVA', label: 'AC flow', phrase: 'the flow on AC branch' },
  'ac-branch-angle': { part: 'ac-network', unit: '°', label: 'angle', phrase: 'the angle across AC branch' },
} satisfies Record<string, QuantityTraits>;

export type Quantity = keyof typeof quantities;

/** Every limited quantity. The elements say where each applies. */
export const QUANTITIES: Record<Quantity, QuantityTraits> = quantities;

export function excessUnit(quantity: Quantity, limit: number): number {
  return QUANTITIES[quantity].excessUnit ?? (Math.abs(limit) || 1);
}
