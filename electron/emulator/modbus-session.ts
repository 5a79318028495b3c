import { decode, encode, TYPES } from '../link/map/codec.ts';
import { KINDS } from '../link/map/kinds.ts';
import { type ModbusEndpoint, type Table, TABLES } from '../link/map/schema.ts';
import { bytesPerAddress, endOf, nextCount, type Signal } from '../link/map/signal.ts';
import type { Device } from './device.ts';
import type { PortSession } from './ports.ts';
import * as modbus from '../link/wire/modbus.ts';

const { EXCEPTIONS } = modbus;
const COIL_ON = 0xff00;
/** Modbus TCP addresses a server that is no gateway by either of these, whatever its own id. */
const DIRECT_UNIT_IDS = [0, 255];
const WRITABLE = ['coil', 'holding'] as const;

export function modbusSession(device: Device, { unitId = 1, maxRegistersPerRequest }: ModbusEndpoint): PortSession {
  const server = new ModbusServer(device, maxRegistersPerRequest);
  return (socket, cut) => {
    const splitter = new modbus.MessageSplitter();
    socket.on('data', (chunk: Buffer) => {
      const requests = splitter.push(chunk);
      if (!requests || device.linkLost || socket.writableNeedDrain) return cut();
      for (const request of requests) {
        const isOurs = request.unitId === unitId || DIRECT_UNIT_IDS.includes(request.unitId);
        const answer = isOurs ? server.answer(request.pdu) : EXCEPTIONS.noSuchUnit;
        const pdu = typeof answer === 'number' ? Buffer.of(request.pdu[0] | modbus.EXCEPTION_FLAG, answer) : answer;
        socket.write(modbus.encodeMessage({ ...request, pdu }));
      }
    });
  };
}

/** Serves the addresses that the map declares, and no others. */
export class ModbusServer {
  readonly #device: Device;
  /** By table and address. */
  readonly #signalAt = new Map<Table, Signal[]>(TABLES.map((table) => [table, []]));
  readonly #mostRead: Record<Table, number>;
  readonly #mostWritten: Record<Table, number>;
  #count = 0;

  constructor(device: Device, requestLimit?: number) {
    this.#device = device;
    this.#mostRead = modbus.limitedTo(modbus.MOST_READ, requestLimit);
    this.#mostWritten = modbus.limitedTo(modbus.MOST_WRITTEN, requestLimit);
    for (const [table, signals] of this.#signalAt) {
      const size = bytesPerAddress(table);
      for (const signal of device.map.signals.filter(({ area }) => area === table)) {
        for (let byte = 0; byte < TYPES[signal.type].bytes; byte += size)
          signals[(signal.offset + byte) / size] = signal;
      }
    }
  }

  /** The reply, or an exception's code. */
  answer(pdu: Buffer): Buffer | number {
    const reading = TABLES.find((table) => modbus.READ_FUNCTIONS[table] === pdu[0]);
    const writingOne = WRITABLE.find((table) => modbus.WRITE_ONE_FUNCTIONS[table] === pdu[0]);
    const writing = WRITABLE.find((table) => modbus.WRITE_FUNCTIONS[table] === pdu[0]);
    if (!reading && !writingOne && !writing) return EXCEPTIONS.illegalFunction;
    if (pdu.length < 5) return EXCEPTIONS.illegalValue;
    const [address, amount] = [pdu.readUInt16BE(1), pdu.readUInt16BE(3)];

    if (reading && pdu.length === 5 && amount >= 1 && amount <= this.#mostRead[reading]) {
      const span = this.#span(reading, address, amount);
      if (!span) return EXCEPTIONS.illegalAddress;
      const data = modbus.pack(reading, span.asked);
      return Buffer.concat([Buffer.of(pdu[0], data.length), data]);
    }
    if (writingOne && pdu.length === 5 && (writingOne === 'holding' || amount === 0 || amount === COIL_ON)) {
      return (
        this.#write(writingOne, address, writingOne === 'coil' ? Buffer.of(Number(amount > 0)) : pdu.subarray(3)) ?? pdu
      );
    }
    if (writing && amount >= 1 && amount <= this.#mostWritten[writing]) {
      const bytes = modbus.packedBytes(writing, amount);
      if (pdu[5] !== bytes || pdu.length !== 6 + bytes) return EXCEPTIONS.illegalValue;
      return this.#write(writing, address, modbus.unpack(writing, pdu.subarray(6), amount)) ?? pdu.subarray(0, 5);
    }
    return EXCEPTIONS.illegalValue;
  }

  #write(table: Table, address: number, data: Buffer): number | undefined {
    const span = this.#span(table, address, data.length / bytesPerAddress(table));
    if (!span?.signals.every(({ kind }) => KINDS[kind].toPlant)) return EXCEPTIONS.illegalAddress;
    const { signals, image, asked } = span;
    data.copy(asked);
    this.#device.write(
      new Map(signals.map((signal) => [signal, decode(signal, image, signal.offset - signals[0].offset)])),
    );
    return undefined;
  }

  /** The present image of every signal that these addresses touch, and the view of it that they cover. */
  #span(table: Table, address: number, count: number): { signals: Signal[]; image: Buffer; asked: Buffer } | undefined {
    const signalAt = this.#signalAt.get(table) ?? [];
    const signals: Signal[] = [];
    for (let at = address; at < address + count; at++) {
      if (!signalAt[at]) return undefined;
      if (signalAt[at] !== signals.at(-1)) signals.push(signalAt[at]);
    }
    // The model steps between any two reads of its counter, even while simulated time stands still.
    const counter = signals.find(({ kind }) => kind === 'counter');
    if (counter) this.#count = nextCount(counter, this.#count);

    const start = signals[0].offset;
    const image = Buffer.alloc(endOf(signals[signals.length - 1]) - start);
    const raws = this.#device.read(signals, this.#count);
    signals.forEach((signal, position) => encode(signal, raws[position], image, signal.offset - start));
    const size = bytesPerAddress(table);
    return { signals, image, asked: image.subarray(address * size - start, (address + count) * size - start) };
  }
}
