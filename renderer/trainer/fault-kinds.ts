import type { Fault } from '../../electron/protocol/faults.ts';
import {
  type Imperfection,
  IMPERFECTION_NAMES,
  IMPERFECTIONS,
  ORDINARY_PLANT,
  PERFECT_PLANT,
} from '../../electron/protocol/imperfections.ts';
import type { MeterList } from '../../solver/analysis/estimation/meters.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { significant } from '../../solver/case/units.ts';

export interface Target {
  name: string;
  /** The fault on this target, of the size that was typed. */
  fault(amount: number): Fault;
}

export interface FaultKind {
  name: string;
  effect: string;
  amount?: { label: string; unit: string; initial: number; least?: number };
  targets(grid: GridCase): Target[];
}

const SHOWN_DIGITS = 4;
const active = true;

function on(elements: readonly { id: string }[], fault: (id: string, amount: number) => Fault, suffix = ''): Target[] {
  return elements.map(({ id }) => ({ name: id + suffix, fault: (amount) => fault(id, amount) }));
}

function onMeters(
  { buses, converters, loads, lines }: GridCase,
  fault: (meter: { list: MeterList; elementId: string; active: true }, amount: number) => Fault,
): Target[] {
  const of = (list: MeterList) => (elementId: string, amount: number) => fault({ list, elementId, active }, amount);
  return [
    ...on(lines, of('lineMw'), ' flow'),
    ...on(buses, of('busPu'), ' voltage'),
    ...on(converters, of('converterMw'), ' power'),
    ...on(loads, of('loadMw'), ' demand'),
  ];
}

function imperfectionName(name: Imperfection, size: number): string {
  const { title, unit } = IMPERFECTIONS[name];
  return `${title}, ${significant(size, SHOWN_DIGITS)} ${unit}`.trim();
}

export const FAULT_KINDS: Record<Fault['kind'], FaultKind> = {
  'line-trip': {
    name: 'Line trip',
    effect: 'Its breaker opens by itself, and the line is locked out.',
    targets: ({ lines }) => {
      const trip = (lineId: string): Fault => ({ kind: 'line-trip', lineId });
      const bipolar = lines.flatMap(({ poleOf }, index) =>
        poleOf && poleOf.id === lines[index + 1]?.poleOf?.id ? [poleOf] : [],
      );
      return [...on(lines, trip), ...on(bipolar, trip, ', both poles')];
    },
  },
  'converter-outage': {
    name: 'Converter trip',
    effect: 'It carries nothing until the fault is ended.',
    targets: ({ converters }) => on(converters, (converterId) => ({ kind: 'converter-outage', converterId, active })),
  },
  'stuck-breaker': {
    name: 'Stuck breaker',
    effect: 'It does not follow a command.',
    targets: ({ lines }) => on(lines, (lineId) => ({ kind: 'stuck-breaker', lineId, active })),
  },
  'slow-breaker': {
    name: 'Slow breaker',
    effect: 'It takes this long to move.',
    amount: { label: 'Operating time', unit: 's', initial: 10, least: 0.01 },
    targets: ({ lines }) =>
      on(lines, (lineId, operatingTimeS) => ({ kind: 'slow-breaker', lineId, operatingTimeS, active })),
  },
  'frozen-measurement': {
    name: 'Frozen measurement',
    effect: 'It keeps its present value while the grid moves on.',
    targets: (grid) => onMeters(grid, (meter) => ({ kind: 'frozen-measurement', ...meter })),
  },
  'dead-measurement': {
    name: 'Failed measurement',
    effect: 'It gives no number.',
    targets: (grid) => onMeters(grid, (meter) => ({ kind: 'dead-measurement', reads: 'nan', ...meter })),
  },
  'misscaled-measurement': {
    name: 'Wrong scale',
    effect: 'It reads this many times the truth; −1 is a wrong sign.',
    amount: { label: 'Factor', unit: '×', initial: 1.2 },
    targets: (grid) => onMeters(grid, (meter, factor) => ({ kind: 'misscaled-measurement', factor, ...meter })),
  },
  'wrong-indication': {
    name: 'Wrong breaker indication',
    effect: 'Its contacts show the other position.',
    targets: ({ lines }) => on(lines, (lineId) => ({ kind: 'wrong-indication', lineId, active })),
  },
  'imperfect-plant': {
    name: 'Imperfect plant',
    effect: 'Resistances, losses, meters and converters are off, as on an ordinary rig.',
    targets: () => [{ name: 'The whole plant', fault: () => ({ kind: 'imperfect-plant', active }) }],
  },
  imperfection: {
    name: 'One imperfection',
    effect: 'Only this one, at so many times its size on an ordinary rig.',
    amount: { label: 'Size', unit: '×', initial: 1, least: 0 },
    targets: () =>
      IMPERFECTION_NAMES.filter((name) => ORDINARY_PLANT[name] !== PERFECT_PLANT[name]).map((name) => ({
        name: imperfectionName(name, ORDINARY_PLANT[name]),
        fault: (times) => ({ kind: 'imperfection', name, size: times * ORDINARY_PLANT[name], active }),
      })),
  },
  'load-step': {
    name: 'Load step',
    effect: 'The load rises by this much, or falls if it is negative.',
    amount: { label: 'Step', unit: 'MW', initial: 50 },
    targets: ({ loads }) => on(loads, (loadId, stepMw) => ({ kind: 'load-step', loadId, stepMw })),
  },
  'link-loss': {
    name: 'Link loss',
    effect: 'The plant stops answering until the fault is ended.',
    targets: () => [{ name: 'Every endpoint', fault: () => ({ kind: 'link-loss', active }) }],
  },
};

/** What a lasting fault is on, in the words of its target. */
export function targetName(fault: Fault, grid: GridCase): string | undefined {
  // A script can give any imperfection any size.
  if (fault.kind === 'imperfection') return imperfectionName(fault.name, fault.size);
  const place = (of: Fault): string => JSON.stringify(of, ['lineId', 'converterId', 'list', 'elementId']);
  return FAULT_KINDS[fault.kind].targets(grid).find((target) => place(target.fault(0)) === place(fault))?.name;
}
