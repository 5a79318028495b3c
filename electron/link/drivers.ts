import { typhoonDict } from './commissioning/typhoon.ts';
import type { ByteOrder } from './map/codec.ts';
import { type EndpointEntry, MOST_FRAME_BYTES, type SocketEntry } from './map/schema.ts';
import { bytesPerAddress, frameBytes, type Signal } from './map/signal.ts';
import { FramesTransport } from './wire/frames-transport.ts';
import { ModbusTransport } from './wire/modbus-transport.ts';
import type { Transport } from './wire/transport.ts';

/** What differs between protocols, for one endpoint of a link file. */
export interface Driver {
  /** Every socket, the one for measurements first. */
  sockets: SocketEntry[];
  /** The field of the link file that gives each socket. */
  socketFields: string[];
  /** The same endpoint on other sockets, given in the order of `sockets`. */
  withSockets(sockets: readonly SocketEntry[]): EndpointEntry;
  byteOrder: ByteOrder;
  /** The plant sends unasked, so what has arrived may have been sampled before a read began. */
  streams: boolean;
  /** The table or frame that the signals of an area must fit in. */
  roomIn(area: Signal['area'], signals: readonly Signal[]): { bytes: number; name: string };
  /** In bytes, from the plant and to it; none where the protocol has no fixed frames. */
  frameLengths(signals: readonly Signal[]): number[];
  describe(signals: readonly Signal[]): string;
  /** Only where Typhoon has a device for the protocol. */
  typhoonDict?(signals: readonly Signal[]): string;
  transport(signals: readonly Signal[], timeoutMs: number): Transport;
}

type Protocol = EndpointEntry['protocol'];
type EntryOf = { [Entry in EndpointEntry as Entry['protocol']]: Entry };

/** A row for each protocol of the schema, so that a new one does not compile until every such table has it. */
export type ByProtocol<Row> = { [Name in Protocol]: (entry: EntryOf[Name]) => Row };

export function rowFor<Row, Name extends Protocol>(
  table: ByProtocol<Row>,
  entry: EntryOf[Name] & { protocol: Name },
): Row {
  return table[entry.protocol as Name](entry);
}

const DRIVERS: ByProtocol<Driver> = {
  modbus: (entry) => ({
    sockets: [{ role: 'dial', host: entry.host, port: entry.port }],
    socketFields: ['host'],
    withSockets: ([{ host, port }]) => ({ ...entry, host, port }),
    byteOrder: entry.wordOrder === 'low-first' ? 'CDAB' : 'ABCD',
    streams: false,
    roomIn: (area) => ({ bytes: 65_536 * bytesPerAddress(area), name: 'its table' }),
    frameLengths: () => [],
    describe: () => `Modbus TCP, unit ${entry.unitId ?? 1}, word order ${entry.wordOrder ?? 'high-first'}`,
    typhoonDict: (signals) => typhoonDict(entry, signals),
    transport: (_signals, timeoutMs) => new ModbusTransport(entry, timeoutMs),
  }),
  frames: (entry) => ({
    sockets: entry.commandSocket ? [entry.socket, entry.commandSocket] : [entry.socket],
    socketFields: ['socket', 'commandSocket'],
    withSockets: ([socket, commandSocket]) => ({ ...entry, socket, ...(commandSocket && { commandSocket }) }),
    byteOrder: entry.byteOrder === 'little' ? 'DCBA' : 'ABCD',
    streams: true,
    roomIn(area, signals) {
      const bytes = Math.min(frameBytes(entry, signals, area === 'send' ? 'send' : 'receive'), MOST_FRAME_BYTES);
      return { bytes, name: `its frame of ${bytes} bytes` };
    },
    frameLengths: (signals) => [frameBytes(entry, signals, 'receive'), frameBytes(entry, signals, 'send')],
    describe(signals) {
      const [receive, send] = this.frameLengths(signals);
      return `${entry.byteOrder}-endian frames of ${receive} bytes from the plant and ${send} bytes to it`;
    },
    transport: (signals, timeoutMs) => new FramesTransport(entry, signals, timeoutMs),
  }),
};

export function driverOf(entry: EndpointEntry): Driver {
  return rowFor(DRIVERS, entry);
}
