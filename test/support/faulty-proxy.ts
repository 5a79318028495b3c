import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { driverOf } from '../../electron/link/drivers.ts';
import type { LinkFile } from '../../electron/link/link-file.ts';
import { reset } from '../../electron/link/wire/channel.ts';

export type FaultInjection =
  | { kind: 'none' | 'silence' | 'single-bytes' }
  /** Passes this share of a chunk, then resets both sides. */
  | { kind: 'reset'; share: number }
  | { kind: 'late'; ms: number }
  /** Slips these bytes into the middle of a chunk. */
  | { kind: 'garbage'; bytes: Buffer };

/** The same for every chunk, or chosen for each. */
export type Plan = FaultInjection | ((chunk: Buffer) => FaultInjection);

export interface FaultyProxy {
  port: number;
  /** Both may be changed at any time. */
  toPlant: Plan;
  toConsole: Plan;
  /** Every chunk that the console has sent. */
  readonly sent: Buffer[];
  close(): Promise<void>;
}

export const NO_FAULTS: FaultInjection = { kind: 'none' };

/** A loopback proxy in front of a port that the console dials. */
async function startFaultyProxy(plantPort: number): Promise<FaultyProxy> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: '127.0.0.1', port: plantPort, noDelay: true });
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    }
    near.on('data', (chunk: Buffer) => proxy.sent.push(chunk));
    relay(near, far, () => proxy.toPlant);
    relay(far, near, () => proxy.toConsole);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy: FaultyProxy = {
    port: (server.address() as AddressInfo).port,
    toPlant: NO_FAULTS,
    toConsole: NO_FAULTS,
    sent: [],
    close: () => {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
  return proxy;
}

/** The link with a proxy in front of one endpoint's last socket, which is the one that carries its commands. */
export async function throughProxy(link: LinkFile, endpointId = link.endpoints[0].id) {
  const endpoint = link.endpoints.find(({ id }) => id === endpointId)!;
  const sockets = driverOf(endpoint).sockets;
  const proxy = await startFaultyProxy(sockets.at(-1)!.port);
  const moved = driverOf(endpoint).withSockets(sockets.with(-1, { ...sockets.at(-1)!, port: proxy.port }));
  return { proxy, link: { ...link, endpoints: link.endpoints.map((other) => (other === endpoint ? moved : other)) } };
}

function relay(from: Socket, to: Socket, planNow: () => Plan): void {
  let inOrder = Promise.resolve();
  from.on('data', (chunk: Buffer) => {
    const plan = planNow();
    const faultInjection = typeof plan === 'function' ? plan(chunk) : plan;
    const due = faultInjection.kind === 'late' ? delay(faultInjection.ms) : undefined;
    inOrder = inOrder.then(() => due).then(() => pass(chunk, faultInjection, from, to));
  });
  from.on('close', () => void inOrder.then(() => to.end()));
}

async function pass(chunk: Buffer, faultInjection: FaultInjection, from: Socket, to: Socket): Promise<void> {
  switch (faultInjection.kind) {
    case 'silence':
      return;
    case 'single-bytes':
      for (const byte of chunk) {
        to.write(Buffer.of(byte));
        await nextTurn();
      }
      return;
    case 'reset':
      await new Promise((resolve) =>
        to.write(chunk.subarray(0, Math.floor(chunk.length * faultInjection.share)), resolve),
      );
      // Lets the far side read what was passed, which a reset would discard.
      await nextTurn();
      await nextTurn();
      return [from, to].forEach(reset);
    case 'garbage': {
      const middle = chunk.length >> 1;
      to.write(Buffer.concat([chunk.subarray(0, middle), faultInjection.bytes, chunk.subarray(middle)]));
      return;
    }
    default:
      to.write(chunk);
  }
}
