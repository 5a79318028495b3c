import { bytesOf, decode, encode } from '../map/codec.ts';
import { isCommit, isStatus } from '../map/kinds.ts';
import type { ModbusEndpoint, Table } from '../map/schema.ts';
import { bytesPerAddress, placeOf, type RawValues, type Signal } from '../map/signal.ts';
import { Channel } from './channel.ts';
import { connectionClosed, LinkFailure } from './failure.ts';
import { type Block, blocksOf } from './modbus-blocks.ts';
import type { Transport } from './transport.ts';
import { Awaited } from './waiting.ts';
import * as modbus from './modbus.ts';

const EXCEPTION_NAMES: Record<number, string | undefined> = {
  1: 'illegal function',
  2: 'illegal data address',
  3: 'illegal data value',
  4: 'device failure',
  5: 'acknowledge: accepted, but not yet carried out',
  6: 'device busy',
  7: 'negative acknowledge',
  8: 'memory parity error',
  10: 'no path to the unit',
  11: 'the unit does not answer; check unitId',
};

/** A contact that chatters must not stop the reading. */
const MOST_ATTEMPTS = 3;

/** The requests of one sample. `status` is empty unless the server's limit splits the sample. */
interface ReadPlan {
  status: Block[];
  others: Block[];
}

/** A Modbus TCP client with one request under way at a time. */
export class ModbusTransport implements Transport {
  readonly #entry: ModbusEndpoint;
  readonly #timeoutMs: number;
  readonly #channel: Channel;
  readonly #reply = new Awaited<Buffer>();
  readonly #plans = new WeakMap<readonly Signal[], ReadPlan>();
  readonly #mostRead: Record<Table, number>;
  readonly #mostWritten: Record<Table, number>;
  #splitter = new modbus.MessageSplitter();
  #transaction = 0;

  constructor(entry: ModbusEndpoint, timeoutMs: number) {
    this.#entry = entry;
    this.#timeoutMs = timeoutMs;
    this.#mostRead = modbus.limitedTo(modbus.MOST_READ, entry.maxRegistersPerRequest);
    this.#mostWritten = modbus.limitedTo(modbus.MOST_WRITTEN, entry.maxRegistersPerRequest);
    this.#channel = new Channel({ role: 'dial', host: entry.host, port: entry.port }, timeoutMs, {
      onData: (chunk) => this.#receive(chunk),
      onClose: () => {
        this.#splitter = new modbus.MessageSplitter();
        this.#reply.reject(connectionClosed());
      },
    });
  }

  /** The model runs on between requests. Status that reads the same before and after shows that no event came between. */
  async sample(signals: readonly Signal[]): Promise<RawValues> {
    const plan = this.#plans.get(signals) ?? this.#planFor(signals);
    this.#plans.set(signals, plan);
    let before = await this.read(plan.status);
    for (let attempt = 1; ; attempt++) {
      const values = await this.#read([...plan.others, ...plan.status]);
      const isConsistent = [...before].every(([signal, raw]) => Object.is(values.get(signal), raw));
      if (isConsistent || attempt === MOST_ATTEMPTS) return values;
      before = new Map([...values].filter(([signal]) => before.has(signal)));
    }
  }

  /** Connects if need be, and makes just these requests. */
  async read(blocks: readonly Block[]): Promise<RawValues> {
    await this.#channel.open();
    return this.#read(blocks);
  }

  async stage(values: RawValues): Promise<void> {
    await this.write(values);
    for (const [signal, raw] of await this.#read(blocksOf([...values.keys()], this.#mostRead))) {
      if (raw === values.get(signal)) continue;
      throw new LinkFailure(
        'wrong-map',
        `${signal.name} at ${placeOf(signal)} did not keep what was written. Does the model or another client write it?`,
      );
    }
  }

  async write(values: RawValues): Promise<void> {
    const clearsCommit = ({ signals }: Block): number =>
      Number(signals.some((signal) => isCommit(signal.kind) && values.get(signal) === 0));
    // The last commit is cleared first, so that it never stands beside half of the next command.
    const blocks = blocksOf([...values.keys()], this.#mostWritten).sort((a, b) => clearsCommit(b) - clearsCommit(a));
    for (const block of blocks) {
      const { table, address, count, signals } = block;
      const size = bytesPerAddress(table);
      const image = Buffer.alloc(count * size);
      for (const signal of signals) encode(signal, values.get(signal) ?? 0, image, signal.offset - address * size);
      const data = modbus.pack(table, image);
      const head = requestHead(modbus.WRITE_FUNCTIONS[table === 'coil' ? 'coil' : 'holding'], block);
      const reply = await this.#ask(Buffer.concat([head, Buffer.of(data.length), data]), block);
      if (!reply.equals(head)) throw garbled();
    }
  }

  async explainSignature(signature: Signal, raw: number): Promise<string> {
    const found = bytesOf(signature, raw);
    const isIn = (order: Signal['order']): boolean =>
      found.equals(bytesOf({ type: signature.type, order }, signature.constant ?? NaN));
    if (isIn('ABCD')) return 'Wrong word order: set wordOrder to "high-first".';
    if (isIn('CDAB')) return 'Wrong word order: set wordOrder to "low-first".';
    if (isIn('DCBA') || isIn('BADC')) return 'Wrong byte order: the server swaps the two bytes of each register.';
    return `Wrong map: ${placeOf(signature)} does not hold the signature ${signature.constant}. Check which model is loaded, and that addresses count from 0.`;
  }

  drop(): void {
    this.#channel.drop();
  }

  close(): void {
    this.#channel.close();
  }

  #planFor(signals: readonly Signal[]): ReadPlan {
    const blocksWhere = (isWanted: (signal: Signal) => boolean): Block[] =>
      blocksOf(signals.filter(isWanted), this.#mostRead);
    const all = blocksOf(signals, this.#mostRead);
    if (all.length === blocksOf(signals, modbus.MOST_READ).length) return { status: [], others: all };
    return { status: blocksWhere(({ kind }) => isStatus(kind)), others: blocksWhere(({ kind }) => !isStatus(kind)) };
  }

  async #read(blocks: readonly Block[]): Promise<RawValues> {
    const values: RawValues = new Map();
    for (const block of blocks) {
      const { table, address, count, signals } = block;
      const reply = await this.#ask(requestHead(modbus.READ_FUNCTIONS[table], block), block);
      const bytes = modbus.packedBytes(table, count);
      if (reply[1] !== bytes || reply.length !== 2 + bytes) throw garbled();
      const image = modbus.unpack(table, reply.subarray(2), count);
      const start = address * bytesPerAddress(table);
      for (const signal of signals) values.set(signal, decode(signal, image, signal.offset - start));
    }
    return values;
  }

  async #ask(pdu: Buffer, block: Block): Promise<Buffer> {
    this.#transaction = (this.#transaction + 1) & 0xffff;
    this.#channel.send(modbus.encodeMessage({ transaction: this.#transaction, unitId: this.#entry.unitId ?? 1, pdu }));
    const reply = await this.#reply.wait(
      this.#timeoutMs,
      () => new LinkFailure('silent', `No reply within ${this.#timeoutMs} ms. Check unitId, and that the model runs.`),
    );
    if (reply[0] === pdu[0]) return reply;
    const isException = reply[0] === (pdu[0] | modbus.EXCEPTION_FLAG) && reply.length === 2;
    throw isException ? exception(reply[1], pdu[0], block) : garbled();
  }

  #receive(chunk: Buffer): void {
    const messages = this.#splitter.push(chunk);
    if (messages?.length === 0) return;
    // Bytes beyond the reply mean that something was slipped into it.
    const isReply = messages?.length === 1 && messages[0].transaction === this.#transaction && !this.#splitter.waiting;
    if (isReply && this.#reply.pending) {
      this.#reply.resolve(messages[0].pdu);
    } else {
      this.#reply.reject(garbled());
      this.drop();
    }
  }
}

function requestHead(functionCode: number, { address, count }: Block): Buffer {
  return Buffer.of(functionCode, address >> 8, address & 0xff, count >> 8, count & 0xff);
}

function garbled(): LinkFailure {
  return new LinkFailure('garbled', 'The reply is not a Modbus TCP answer to the request. Check the port.');
}

function exception(code: number, functionCode: number, { table, address, count, signals }: Block): LinkFailure {
  const what = `exception ${code} (${EXCEPTION_NAMES[code] ?? 'unknown'}) for ${table} ${address}-${address + count - 1}`;
  if (code === modbus.EXCEPTIONS.illegalValue && signals.length > 1) {
    // A read carries no value that could be wrong, but its length.
    const advice =
      functionCode === modbus.READ_FUNCTIONS[table]
        ? `It does not take ${count} addresses in one request: set maxRegistersPerRequest, which "mtdc link probe" finds.`
        : `It refuses a value, or ${count} addresses in one request: for the latter, set maxRegistersPerRequest lower.`;
    return new LinkFailure('refused', `The server answers ${what}. ${advice}`, true);
  }
  // Only these three say that the request was turned away before it was carried out.
  const advice = {
    [modbus.EXCEPTIONS.illegalFunction]:
      `It does not serve function ${functionCode}: enable that, or map these signals to another table.`,
    [modbus.EXCEPTIONS.illegalAddress]:
      `Declare these addresses in the model.${signals.length > 1 ? ' If they are, "mtdc link probe" tells whether it takes only short requests.' : ''}`,
    [modbus.EXCEPTIONS.illegalValue]: `Check that it takes ${count} addresses in one request, and their values.`,
  }[code];
  return advice
    ? new LinkFailure('wrong-map', `Wrong map: the server answers ${what}. ${advice}`, true)
    : new LinkFailure('refused', `The server answers ${what}.`);
}
