import { setImmediate as nextTurn } from 'node:timers/promises';
import { decode, encode } from '../map/codec.ts';
import type { FramesEndpoint } from '../map/schema.ts';
import { frameBytes, type RawValues, type Signal } from '../map/signal.ts';
import { Channel } from './channel.ts';
import { connectionClosed, LinkFailure } from './failure.ts';
import { explainFraming } from './frame-diagnosis.ts';
import { FrameSplitter } from './frames.ts';
import type { Transport } from './transport.ts';
import { Awaited, eventually } from './waiting.ts';

const MOST_DRAINING_TURNS = 100;
/** How much of a stream's start is kept, to explain a wrong signature from. */
const OPENING_FRAMES = 8;

/** Fixed-length packed frames. A frame that nobody waits for is dropped as it comes, so no backlog can grow. */
export class FramesTransport implements Transport {
  readonly #timeoutMs: number;
  readonly #receiveBytes: number;
  readonly #sendBytes: number;
  readonly #inbound: Channel;
  readonly #outbound: Channel;
  readonly #frame = new Awaited<Buffer>();
  /** What every frame carries: the command signature and the latest heartbeat. */
  readonly #repeated: RawValues = new Map();
  #splitter: FrameSplitter;
  #opening: Buffer = Buffer.alloc(0);
  #chunks = 0;

  constructor(entry: FramesEndpoint, signals: readonly Signal[], timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
    this.#receiveBytes = frameBytes(entry, signals, 'receive');
    this.#sendBytes = frameBytes(entry, signals, 'send');
    const signature = signals.find(({ kind }) => kind === 'command-signature');
    if (signature) this.#repeated.set(signature, signature.constant ?? 0);
    this.#splitter = new FrameSplitter(this.#receiveBytes);
    this.#inbound = new Channel(entry.socket, timeoutMs, {
      onData: (chunk) => this.#receive(chunk),
      onClose: () => {
        this.#splitter = new FrameSplitter(this.#receiveBytes);
        this.#opening = Buffer.alloc(0);
        this.#frame.reject(connectionClosed());
      },
    });
    this.#outbound = entry.commandSocket ? new Channel(entry.commandSocket, timeoutMs) : this.#inbound;
  }

  async sample(signals: readonly Signal[]): Promise<RawValues> {
    await this.#drain();
    await this.#open();
    if (this.#receiveBytes === 0) return new Map();
    if (!this.#inbound.connected) throw connectionClosed();
    const frame = await this.#frame.wait(this.#timeoutMs, () => this.#silence());
    return new Map(signals.map((signal) => [signal, decode(signal, frame, signal.offset)]));
  }

  stage(values: RawValues): Promise<void> {
    return this.write(values);
  }

  /** All else is 0, so a frame never carries an earlier command. */
  async write(values: RawValues, staged: RawValues = new Map()): Promise<void> {
    for (const [signal, raw] of values) if (signal.kind === 'heartbeat') this.#repeated.set(signal, raw);
    const frame = Buffer.alloc(this.#sendBytes);
    for (const [signal, raw] of [...this.#repeated, ...staged, ...values]) encode(signal, raw, frame, signal.offset);
    this.#outbound.send(frame);
  }

  async explainSignature(signature: Signal): Promise<string> {
    let opening = this.#opening;
    await eventually(this.#timeoutMs, async () => {
      if (this.#opening.length > opening.length) opening = this.#opening;
      return opening.length >= OPENING_FRAMES * this.#receiveBytes;
    });
    return explainFraming(opening, signature, this.#receiveBytes);
  }

  drop(): void {
    this.#inbound.drop();
    this.#outbound.drop();
  }

  close(): void {
    this.#inbound.close();
    this.#outbound.close();
  }

  /** Both at once: a plant may wait for one of its sockets before it serves the other. */
  async #open(): Promise<void> {
    const channels = [...new Set([this.#inbound, this.#outbound])];
    for (const result of await Promise.allSettled(channels.map((channel) => channel.open()))) {
      if (result.status === 'rejected') throw result.reason;
    }
  }

  /** Takes in what the system has buffered while this process was busy. */
  async #drain(): Promise<void> {
    await nextTurn();
    for (let turn = 0, seen = -1; seen !== this.#chunks && turn < MOST_DRAINING_TURNS; turn++) {
      seen = this.#chunks;
      await nextTurn();
    }
  }

  #receive(chunk: Buffer): void {
    this.#chunks++;
    if (this.#opening.length < OPENING_FRAMES * this.#receiveBytes) {
      this.#opening = Buffer.concat([this.#opening, chunk]);
    }
    const newest = this.#splitter.push(chunk).at(-1);
    if (newest) this.#frame.resolve(newest);
  }

  #silence(): LinkFailure {
    return new LinkFailure(
      'silent',
      `Connected, but no whole frame of ${this.#receiveBytes} bytes came within ${this.#timeoutMs} ms. Is the simulation stopped?`,
    );
  }
}
