import { decode, encode } from '../link/map/codec.ts';
import type { FramesEndpoint } from '../link/map/schema.ts';
import { frameBytes } from '../link/map/signal.ts';
import { FrameSplitter, millisecondCount } from '../link/wire/frames.ts';
import type { Device } from './device.ts';
import type { PortSession } from './ports.ts';

const DEFAULT_PERIOD_MS = 10;
/** In lockstep the console waits for each frame, and no simulated time passes meanwhile. */
const LOCKSTEP_PERIOD_MS = 1;

/** One for each of the endpoint's sockets. */
export function framesSessions(device: Device, entry: FramesEndpoint, lockstep: boolean): PortSession[] {
  const periodMs = lockstep ? LOCKSTEP_PERIOD_MS : (entry.periodMs ?? DEFAULT_PERIOD_MS);
  const sends = sending(device, frameBytes(entry, device.map.signals, 'receive'), periodMs);
  const takes = taking(device, frameBytes(entry, device.map.signals, 'send'));
  if (entry.commandSocket) return [sends, takes];
  return [
    (socket, cut) => {
      takes(socket, cut);
      sends(socket, cut);
    },
  ];
}

function sending(device: Device, bytes: number, periodMs: number): PortSession {
  const signals = device.map.fromPlant;
  const counter = device.map.find('counter');
  return (socket, cut) => {
    const timer = setInterval(() => {
      if (device.linkLost) return cut();
      // A reader that falls behind misses frames; none pile up for it.
      if (!socket.writable || socket.writableLength > 0) return;
      const frame = Buffer.alloc(bytes);
      const raws = device.read(signals, counter ? millisecondCount(counter) : 0);
      signals.forEach((signal, position) => encode(signal, raws[position], frame, signal.offset));
      socket.write(frame);
    }, periodMs);
    socket.on('close', () => clearInterval(timer)).resume();
  };
}

function taking(device: Device, bytes: number): PortSession {
  const signals = device.map.signals.filter(({ area }) => area === 'send');
  const signature = device.map.find('command-signature');
  return (socket, cut) => {
    const splitter = new FrameSplitter(bytes);
    socket.on('data', (chunk: Buffer) => {
      if (device.linkLost || !socket.writable) return cut();
      for (const frame of splitter.push(chunk)) {
        const values = new Map(signals.map((signal) => [signal, decode(signal, frame, signal.offset)]));
        if (signature && values.get(signature) !== signature.constant) return cut();
        device.write(values);
      }
    });
  };
}
