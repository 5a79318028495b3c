import { significant } from '../../../solver/case/units.ts';
import type { Quality } from '../../protocol/plant.ts';
import { type Encoding, isFloat, rounded, TYPES } from './codec.ts';
import { type Kind, KINDS } from './kinds.ts';
import type { FramesEndpoint, Table } from './schema.ts';

/** A Modbus table, or the frame that the console receives or sends. */
export type Area = Table | 'receive' | 'send';

/** An entry of a link file, bound to its element and with every default filled in. */
export interface Signal extends Encoding {
  /** "bus-voltage A1" */
  name: string;
  kind: Kind;
  /** Of its element in the case's list; 0 for a signal of the endpoint as a whole. */
  index: number;
  area: Area;
  /** Bytes from the start of its area, where a register takes two and a Modbus bit takes one. */
  offset: number;
  /** From the raw number to pu or MW, sign included. */
  factor: number;
  /** The believable range, in pu or MW. */
  least: number;
  most: number;
  /** Of its instrument, where the link file says; the full scale in pu or MW. */
  accuracyPercent?: number;
  fullScale?: number;
  /** The raw number of a constant. */
  constant?: number;
}

/** Numbers as they are on the wire. */
export type RawValues = Map<Signal, number>;

export function bytesPerAddress(area: Area): number {
  return area === 'input' || area === 'holding' ? 2 : 1;
}

export function endOf(signal: Signal): number {
  return signal.offset + TYPES[signal.type].bytes;
}

/** "input 4-5", "coil 3" or "receive byte 8". */
export function placeOf(signal: Signal): string {
  const { area, offset } = signal;
  if (area === 'receive' || area === 'send') return `${area} byte ${offset}`;
  const [first, last] = [offset / bytesPerAddress(area), endOf(signal) / bytesPerAddress(area) - 1];
  return first === last ? `${area} ${first}` : `${area} ${first}-${last}`;
}

export function unitOf({ kind }: Signal): string {
  const { form } = KINDS[kind];
  return form === 'power' ? 'MW' : form === 'voltage' || form === 'ratio' ? 'pu' : '';
}

export function isAnalogue(kind: Kind): boolean {
  return ['voltage', 'power', 'ratio'].includes(KINDS[kind].form);
}

export function valueOf(signal: Signal, raw: number): number {
  if (KINDS[signal.kind].form === 'flag') return signal.factor < 0 ? 1 - raw : raw;
  // Digits beyond the type's own are noise, and would swell the journal.
  return significant(raw * signal.factor, signal.type === 'float32' ? 7 : 15);
}

export function rawOf(signal: Signal, value: number): number {
  if (KINDS[signal.kind].form === 'flag') return signal.factor < 0 ? 1 - value : value;
  return rounded(signal.type, value / signal.factor);
}

export function qualityOf(signal: Signal, raw: number): Quality | 'good' {
  if (Number.isNaN(raw)) return 'not-a-number';
  if (KINDS[signal.kind].form === 'flag') return raw === 0 || raw === 1 ? 'good' : 'out-of-range';
  const value = raw * signal.factor;
  return Number.isFinite(value) && value >= signal.least && value <= signal.most ? 'good' : 'out-of-range';
}

/** Whether two raw numbers of signals for one quantity say the same, as far as their types can. */
export function agree(one: Signal, oneRaw: number, other: Signal, otherRaw: number): boolean {
  if (!isAnalogue(one.kind)) return oneRaw === otherRaw;
  const value = oneRaw * one.factor;
  const stepOf = ({ type, factor }: Signal): number => (isFloat(type) ? 1e-6 * Math.abs(value) : Math.abs(factor));
  return Number.isFinite(value) && Math.abs(value - otherRaw * other.factor) <= stepOf(one) + stepOf(other);
}

/** Counts run below this, which every type of 16 bits or more holds exactly. */
export function countModulus({ type }: Signal): number {
  return Math.min(TYPES[type].most + 1, 2 ** 15);
}

/** Skips 0, which means "nothing" to the plant. */
export function nextCount(signal: Signal, count: number): number {
  return (count % (countModulus(signal) - 1)) + 1;
}

/** 0 where nothing travels that way. */
export function frameBytes(entry: FramesEndpoint, signals: readonly Signal[], area: 'receive' | 'send'): number {
  const stated = area === 'receive' ? entry.receiveBytes : entry.sendBytes;
  return stated ?? signals.reduce((end, signal) => (signal.area === area ? Math.max(end, endOf(signal)) : end), 0);
}
