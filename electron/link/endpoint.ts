import type { Clock } from '../clock.ts';
import type { EndpointState, EndpointStatus, Quality, RawValue } from '../protocol/plant.ts';
import { addressOf } from './map/schema.ts';
import type { EndpointMap } from './map/signal-map.ts';
import { nextCount, placeOf, qualityOf, type RawValues, type Signal, unitOf, valueOf } from './map/signal.ts';
import { asFailure, connectionClosed, LinkFailure } from './wire/failure.ts';
import { isLaterCount, millisecondCount } from './wire/frames.ts';
import type { Transport } from './wire/transport.ts';
import { eventually } from './wire/waiting.ts';

/** The pause before the next attempt, by failures in a row. The longest still lets every 5 s cycle try. */
const BACK_OFF_MS = [0, 250, 500, 1000, 2000, 4000];

/** One endpoint under supervision: its data is used only while it answers, has the right map and runs. */
export class Endpoint {
  readonly map: EndpointMap;
  readonly #transport: Transport;
  readonly #clock: Clock;
  readonly #vitalSigns: readonly Signal[];
  readonly #latest: RawValues = new Map();
  #failure?: LinkFailure;
  #failuresInRow = 0;
  #retryAtMs = 0;
  #goodAtMs?: number;
  #roundTripMs?: number;
  #beats = 0;
  #closed = false;

  constructor(map: EndpointMap, clock: Clock) {
    this.map = map;
    this.#clock = clock;
    this.#vitalSigns = map.ofKind('signature', 'map-version', 'counter');
    this.#transport = map.driver.transport(map.signals, map.timeoutMs);
  }

  get id(): string {
    return this.map.entry.id;
  }

  /** What all of its values suffer from, if anything. */
  get fault(): Quality | undefined {
    const state = this.#state;
    if (state === 'up') return undefined;
    return state === 'stalled' || state === 'wrong-map' ? state : 'no-link';
  }

  /** These signals and the vital signs, as a list for `read`. */
  withVitalSigns(signals: readonly Signal[]): Signal[] {
    return [...signals, ...this.#vitalSigns];
  }

  /** Values of a running plant with the right map, sampled after this call began. `signals` has the vital signs. */
  async read(signals: readonly Signal[]): Promise<RawValues> {
    // In lockstep the next attempt is the next read, so that a run does not depend on the wall clock.
    const isResting = !this.#clock.lockstep && this.#clock.elapsedMs() < this.#retryAtMs;
    if (this.#failure && (isResting || this.#closed)) throw this.#failure;
    return this.#supervised(async () => {
      // A connection may have died since the last read, which says nothing of the plant now.
      const values = await this.#readRunning(signals).catch((error) => {
        if (asFailure(error).reason !== 'closed') throw error;
        this.#transport.drop();
        return this.#readRunning(signals);
      });
      [this.#failure, this.#failuresInRow, this.#goodAtMs] = [undefined, 0, performance.now()];
      return values;
    });
  }

  async stage(values: RawValues): Promise<void> {
    await this.#supervised(() => this.#transport.stage(values));
  }

  async write(values: RawValues, staged?: RawValues): Promise<void> {
    if (this.fault) throw connectionClosed(true);
    await this.#supervised(() => this.#transport.write(values, staged));
  }

  async beat(): Promise<void> {
    const heartbeat = this.map.find('heartbeat');
    if (!heartbeat || this.fault) return;
    this.#beats = heartbeat.type === 'bool' ? 1 - this.#beats : nextCount(heartbeat, this.#beats);
    await this.write(new Map([[heartbeat, this.#beats]])).catch(asFailure);
  }

  status(): EndpointStatus {
    const { id, protocol } = this.map.entry;
    const { sockets } = this.map.driver;
    return {
      id,
      protocol,
      address: sockets.map((socket) => (socket.role === 'listen' ? 'listens on ' : '') + addressOf(socket)).join(', '),
      state: this.#state,
      detail: this.#failure?.message,
      ageMs: this.#goodAtMs === undefined ? undefined : performance.now() - this.#goodAtMs,
      roundTripMs: this.fault ? undefined : this.#roundTripMs,
      values: this.map.fromPlant.map((signal) => this.#rawValue(signal)),
    };
  }

  /** Discards whatever is still on its way to the plant. The next read connects again. */
  hangUp(): void {
    this.#transport.drop();
  }

  close(): void {
    this.#closed = true;
    this.#failure = connectionClosed(true);
    this.#transport.close();
  }

  get #state(): EndpointState {
    const reason = this.#failure?.reason;
    if (reason === undefined) return this.#goodAtMs === undefined ? 'connecting' : 'up';
    return reason === 'stalled' || reason === 'wrong-map' ? reason : 'down';
  }

  /** The counter must move between two samples of this very call: one that moved some time ago proves nothing. */
  async #readRunning(signals: readonly Signal[]): Promise<RawValues> {
    const counter = this.map.find('counter');
    const isEmulatorStream = this.#clock.lockstep && this.map.driver.streams;
    const askedAt = counter && isEmulatorStream ? millisecondCount(counter) : undefined;
    const first = await this.#transport.sample(this.#vitalSigns);
    let values = first;
    const isRunning = await eventually(this.map.timeoutMs, async () => {
      const start = performance.now();
      values = await this.#transport.sample(signals);
      if (signals === this.map.fromPlant) this.#roundTripMs = performance.now() - start;
      for (const [signal, raw] of values) this.#latest.set(signal, raw);
      await this.#checkConstants(first);
      await this.#checkConstants(values);
      if (!counter) return true;
      const count = values.get(counter) ?? NaN;
      if (!Number.isFinite(count) || count === first.get(counter)) return false;
      return askedAt === undefined || isLaterCount(counter, count, askedAt);
    });
    if (isRunning) return values;
    throw new LinkFailure(
      'stalled',
      `The simulation is stopped: its counter stood still for ${this.map.timeoutMs} ms.`,
    );
  }

  async #checkConstants(values: RawValues): Promise<void> {
    for (const signal of this.#vitalSigns) {
      const raw = values.get(signal) ?? NaN;
      if (signal.constant === undefined || raw === signal.constant) continue;
      throw new LinkFailure(
        'wrong-map',
        signal.kind === 'signature'
          ? await this.#transport.explainSignature(signal, raw)
          : `Wrong map: the model has map version ${raw}, and the link file has ${signal.constant}.`,
      );
    }
  }

  async #supervised<Value>(exchange: () => Promise<Value>): Promise<Value> {
    try {
      return await exchange();
    } catch (error) {
      this.#failure = asFailure(error);
      if (this.#failure.reason !== 'stalled') {
        // A late reply or half a frame must never meet the next request.
        this.#transport.drop();
        this.#retryAtMs =
          this.#clock.elapsedMs() + BACK_OFF_MS[Math.min(this.#failuresInRow++, BACK_OFF_MS.length - 1)];
      }
      throw error;
    }
  }

  #rawValue(signal: Signal): RawValue {
    const raw = this.#latest.get(signal) ?? NaN;
    const quality = this.fault ?? qualityOf(signal, raw);
    return {
      signal: signal.name,
      place: placeOf(signal),
      raw: Number.isFinite(raw) && quality !== 'no-link' ? raw : null,
      value: quality === 'good' ? valueOf(signal, raw) : null,
      unit: unitOf(signal),
      quality,
    };
  }
}
