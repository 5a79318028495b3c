import type { ByMeter, Meter } from '../../solver/analysis/estimation/meters.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import type { Operation } from '../../solver/case/topology.ts';
import type { Delivery, EndpointStatus, Shedding, Snapshot } from '../protocol/plant.ts';

/**
 * All that the console can do to a plant. Every call ends within the link's timeouts and none rejects.
 * Nothing is queued across an outage, and nothing is sent twice.
 */
/** `perhaps`: its mode is not read back, and its set voltage and power are those that go with blocking. */
export type BlockingReadBack = 'yes' | 'no' | 'perhaps' | 'unknown';

export interface PlantLink {
  /** Undefined for what the map leaves out, whose value in a snapshot is derived from the others. */
  readonly meters: ByMeter<Meter | undefined>;
  /** Values sampled after the call began. Whatever cannot be trusted is null, with its reason in `faults`. */
  read(): Promise<Snapshot>;
  /** One set-point a converter, in case order: staged on every endpoint, committed, then read back. */
  sendSetPoints(setPoints: readonly SetPoint[]): Promise<Delivery>;
  /** Undoes a partial delivery: as `sendSetPoints`, but commits on every endpoint that answers, whatever the others do. */
  restoreSetPoints(setPoints: readonly SetPoint[]): Promise<Delivery>;
  /** Delivers one breaker command. The position is seen through `read`. */
  operateBreaker(operation: Operation): Promise<Delivery>;
  /** All that is to be off of each load, in case order: staged, committed and read back like set-points. */
  sendShed(shedMw: readonly number[]): Promise<Delivery>;
  /** The plant's shedding at the last read. Undefined if it could not be read. */
  shedding(): Shedding | undefined;
  /** By converter, at the last read. */
  blocked(): BlockingReadBack[];
  /** Whether the plant had these set-points at the last read. Undefined where the map has no read-back to tell by. */
  holds(setPoints: readonly SetPoint[]): boolean | undefined;
  /** How often the plant has been seen to take a command that did not come from this link. */
  foreignCommands(): number;
  /** Advances the heartbeat. A link writes nothing at all until this or a command is called. */
  beat(): Promise<void>;
  /** With the raw values of the last read. */
  status(): EndpointStatus[];
  close(): Promise<void>;
}
