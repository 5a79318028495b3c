import type { DcLayer } from '../../../solver/case/forms.ts';
import { significant } from '../../../solver/case/units.ts';
import { METER_KINDS } from '../../protocol/signals.ts';
import { BYTE_ORDERS, bytesOf, fits, isFloat, rounded, TYPES } from './codec.ts';
import { KINDS } from './kinds.ts';
import type { SignalEntry } from './schema.ts';
import { typeOf } from './signal-map.ts';
import { bytesPerAddress, isAnalogue, type Signal, unitOf } from './signal.ts';

type FieldProblem = [field: string, message: string];

const UNITS: Record<string, string[] | undefined> = { voltage: ['pu', 'kV', 'V'], power: ['MW', 'kW', 'W', 'pu'] };
const COARSEST_STEP_PU = 1e-4;

/** What is wrong with one entry of a link file, taken alone. */
export function entryProblem(entry: SignalEntry): FieldProblem | undefined {
  return tableProblem(entry) ?? scalingProblem(entry) ?? constantProblem(entry);
}

function tableProblem(entry: SignalEntry): FieldProblem | undefined {
  const type = typeOf(entry);
  const { form, toPlant } = KINDS[entry.kind];
  if ('table' in entry) {
    if (entry.kind === 'command-signature')
      return ['kind', 'command-signature is for frames: Modbus has its own framing'];
    const isBit = bytesPerAddress(entry.table) === 1;
    if (toPlant && entry.table !== 'holding' && entry.table !== 'coil') {
      return ['table', `the console writes ${entry.kind}, and the ${entry.table} table is read-only`];
    }
    if (isBit && type !== 'bool') return ['type', `the ${entry.table} table holds single bits, so it must be bool`];
    if (!isBit && TYPES[type].bytes === 1) return ['type', `${type} is narrower than a register: use uint16 or int16`];
  }
  // A heartbeat may be a bit that toggles.
  if (type === 'bool' && form !== 'flag' && entry.kind !== 'heartbeat') {
    return ['type', `${entry.kind} does not fit in a single bit`];
  }
  return undefined;
}

function scalingProblem(entry: SignalEntry): FieldProblem | undefined {
  const { kind, unit, min = -Infinity, max = Infinity } = entry;
  const { form, toPlant } = KINDS[kind];
  const units = UNITS[form];
  if (unit && !units?.includes(unit)) {
    return ['unit', units ? `${kind} is in ${units.join(', ')}, not ${unit}` : `${kind} has no unit`];
  }
  const isMeter = Object.values(METER_KINDS).some((each) => each === kind);
  const takes = {
    scale: isAnalogue(kind),
    // An inverted command would be active in every idle frame.
    sign: isAnalogue(kind) || (form === 'flag' && !toPlant),
    min: isAnalogue(kind) && !toPlant,
    max: isAnalogue(kind) && !toPlant,
    accuracyPercent: isMeter,
    fullScale: isMeter,
    value: form === 'constant',
  };
  for (const field of ['scale', 'sign', 'min', 'max', 'accuracyPercent', 'fullScale', 'value'] as const) {
    if (entry[field] !== undefined && !takes[field]) return [field, `${kind} takes no ${field}`];
  }
  return min < max ? undefined : ['min', `must be below max, ${max}, but is ${min}`];
}

function constantProblem(entry: SignalEntry): FieldProblem | undefined {
  const { kind, value } = entry;
  const type = typeOf(entry);
  if (KINDS[kind].form !== 'constant') return undefined;
  if (value === undefined) return ['value', `is missing: ${kind} needs its constant`];
  if (!fits(type, value) || (!isFloat(type) && rounded(type, value) !== value)) {
    return ['value', `${value} does not fit in ${type}`];
  }
  const spellings = new Set(BYTE_ORDERS.map((order) => bytesOf({ type, order }, value).toString('hex')));
  if (kind === 'signature' && spellings.size < BYTE_ORDERS.length) {
    return ['value', `${value} as ${type} cannot reveal swapped bytes or words: use 4 or 8 bytes that differ`];
  }
  return undefined;
}

/** A set-point that is rounded coarsely is no longer the one that was checked. */
export function resolutionProblem(signal: Signal, grid: DcLayer): string | undefined {
  const { form, toPlant } = KINDS[signal.kind];
  if (!toPlant || !isAnalogue(signal.kind) || isFloat(signal.type)) return undefined;
  const coarsest = COARSEST_STEP_PU * (form === 'power' ? grid.baseMva : 1);
  const step = significant(Math.abs(signal.factor));
  if (step <= significant(coarsest)) return undefined;
  const unit = unitOf(signal);
  return `${signal.name} moves in steps of ${step} ${unit}; a set-point needs ${significant(coarsest)} ${unit} or finer`;
}
