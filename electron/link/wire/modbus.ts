import { MOST_REGISTERS, type Table, TABLES } from '../map/schema.ts';

/** The parts of Modbus TCP that the console's client and the emulator's server share. */

export const READ_FUNCTIONS: Record<Table, number> = { coil: 1, discrete: 2, holding: 3, input: 4 };
export const WRITE_ONE_FUNCTIONS = { coil: 5, holding: 6 };
export const WRITE_FUNCTIONS = { coil: 15, holding: 16 };
export const EXCEPTION_FLAG = 0x80;
export const EXCEPTIONS = { illegalFunction: 1, illegalAddress: 2, illegalValue: 3, noSuchUnit: 11 };

/** Addresses in one request. */
export const MOST_READ: Record<Table, number> = {
  coil: 2000,
  discrete: 2000,
  holding: MOST_REGISTERS,
  input: MOST_REGISTERS,
};
export const MOST_WRITTEN: Record<Table, number> = { coil: 1968, discrete: 0, holding: 123, input: 0 };

/** For a server that takes only short requests. */
export function limitedTo(most: Record<Table, number>, limit = Infinity): Record<Table, number> {
  return Object.fromEntries(TABLES.map((table) => [table, Math.min(most[table], limit)])) as Record<Table, number>;
}

const HEADER_BYTES = 7;
const MOST_PDU_BYTES = 253;

export interface Message {
  transaction: number;
  unitId: number;
  /** The function code and its data. */
  pdu: Buffer;
}

export function encodeMessage({ transaction, unitId, pdu }: Message): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + pdu.length);
  bytes.writeUInt16BE(transaction, 0);
  bytes.writeUInt16BE(0, 2);
  bytes.writeUInt16BE(pdu.length + 1, 4);
  bytes[6] = unitId;
  pdu.copy(bytes, HEADER_BYTES);
  return bytes;
}

/** Cuts a byte stream into messages, however it arrives. */
export class MessageSplitter {
  #rest: Buffer = Buffer.alloc(0);

  /** Whether it holds the start of a message. */
  get waiting(): boolean {
    return this.#rest.length > 0;
  }

  /** Undefined where the stream is not Modbus TCP. It has no marks to resume at, so its socket must go. */
  push(chunk: Buffer): Message[] | undefined {
    let bytes = this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk;
    const messages: Message[] = [];
    while (bytes.length >= HEADER_BYTES) {
      const pduBytes = bytes.readUInt16BE(4) - 1;
      if (bytes.readUInt16BE(2) !== 0 || pduBytes < 1 || pduBytes > MOST_PDU_BYTES) return undefined;
      const end = HEADER_BYTES + pduBytes;
      if (bytes.length < end) break;
      messages.push({ transaction: bytes.readUInt16BE(0), unitId: bytes[6], pdu: bytes.subarray(HEADER_BYTES, end) });
      bytes = bytes.subarray(end);
    }
    this.#rest = bytes;
    return messages;
  }
}

function isBitTable(table: Table): boolean {
  return table === 'coil' || table === 'discrete';
}

export function packedBytes(table: Table, count: number): number {
  return isBitTable(table) ? Math.ceil(count / 8) : 2 * count;
}

/** From an image, where a bit takes a byte, to the wire, where the lowest address is the lowest bit. */
export function pack(table: Table, image: Buffer): Buffer {
  if (!isBitTable(table)) return image;
  const packed = Buffer.alloc(packedBytes(table, image.length));
  image.forEach((bit, address) => (packed[address >> 3] |= (bit & 1) << (address & 7)));
  return packed;
}

export function unpack(table: Table, packed: Buffer, count: number): Buffer {
  if (!isBitTable(table)) return packed;
  return Buffer.from(Array.from({ length: count }, (_, address) => (packed[address >> 3] >> (address & 7)) & 1));
}
