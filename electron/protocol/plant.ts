import type { Bounds } from '../../solver/analysis/estimation/ac-node-balance.ts';
import type { DependentLoad } from '../../solver/case/case.ts';
import type { SignalRef } from './signals.ts';

export { isLive } from '../../solver/case/operating-point.ts';

export type BreakerState = 'open' | 'closed' | 'in-transit' | 'unknown';

export type Quality = 'no-link' | 'stalled' | 'wrong-map' | 'not-a-number' | 'out-of-range';

export interface SignalFault {
  /** A signal's name, or an endpoint's id where all of its signals share the fault. */
  source: string;
  quality: Quality;
}

/** One reading of the plant. Lists are in case order; null is a value that cannot be trusted. */
export interface Snapshot {
  busPu: (number | null)[];
  /** Into the DC grid. */
  converterMw: (number | null)[];
  /** False after a fault in the converter. One that was told to be off is still available. */
  converterAvailable: (boolean | null)[];
  /** Which converters the console finds blocked; absent where none is, and in journals from before it was logged. */
  converterBlocked?: boolean[];
  /** Where the profile has moved them from the case's: the AC loads that depend on the DC grid. */
  dependentLoads?: DependentLoad[];
  /** Demand, whether it is served or not. */
  loadMw: (number | null)[];
  /** What each generator could give. */
  availableMw: (number | null)[];
  /** Out of each line's `from` bus. */
  lineMw: (number | null)[];
  breakers: BreakerState[];
  /** Empty exactly when every value is good. */
  faults: SignalFault[];
  /** The values above that an estimate or an operator has put in the place of the plant's. */
  replaced?: Replacement[];
}

/** By load. */
export interface Shedding {
  /** How much the plant is set to keep off. */
  settingMw: number[];
  /** How much is off, which is less where the demand has fallen below that. Null where it is not measured. */
  measuredMw: (number | null)[];
}

export interface Delivery {
  /**
   * `confirmed`: every endpoint took it and, where the map allows, read it back. `not-sent`: none can have acted on it.
   * `partial`: some acted on it and others did not. `unconfirmed`: it left, and its effect is not known.
   */
  outcome: 'confirmed' | 'not-sent' | 'partial' | 'unconfirmed';
  detail?: string;
}

export type EndpointState = 'connecting' | 'up' | 'stalled' | 'wrong-map' | 'down';

export interface EndpointStatus {
  id: string;
  protocol: string;
  address: string;
  state: EndpointState;
  /** Why it is not up, and what to try. */
  detail?: string;
  /** Wall time since its last good data. */
  ageMs?: number;
  roundTripMs?: number;
  values: RawValue[];
}

export interface RawValue {
  signal: string;
  /** Table and address, or byte offset. */
  place: string;
  raw: number | null;
  value: number | null;
  unit: string;
  quality: Quality | 'good';
}

/** A value in a snapshot that is not what the plant gave. It is the estimate, but for an entered one that is not bad. */
export interface Replacement extends SignalRef {
  cause: 'bad' | 'stuck' | 'no-value' | 'taken-out' | 'entered';
  reads: number | BreakerState | null;
  /** Of a load that is not observable: all that is known of it. Absent where one of them is open. */
  bounds?: Bounds;
}
