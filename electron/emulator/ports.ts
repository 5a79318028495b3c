import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { addressOf, isLoopback, LOOPBACK, type SocketEntry } from '../link/map/schema.ts';
import { reset, whyNoListening } from '../link/wire/channel.ts';

/** The plant's end of one of the console's sockets. */
export interface Port {
  /** What the console must now use. */
  entry: SocketEntry;
  close(): Promise<void>;
}

/** `cut` ends the connection as a lost link does. */
export type PortSession = (socket: Socket, cut: () => void) => void;

/** Always on loopback: with a real rig's link file, the emulator must neither reach the rig nor be reachable from it. */
export async function openPort(
  entry: SocketEntry,
  endpointId: string,
  redialMs: number,
  session: PortSession,
): Promise<Port> {
  const isLocal = isLoopback(entry.host);
  if (entry.role === 'listen') {
    return dialConsole(isLocal ? entry : { role: 'listen', host: LOOPBACK, port: entry.port }, redialMs, session);
  }
  // Boxes at different addresses often share a port number, and 502 needs privileges.
  return serveConsole(isLocal ? entry : { role: 'dial', host: LOOPBACK, port: 0 }, endpointId, session);
}

async function serveConsole(entry: SocketEntry, endpointId: string, session: PortSession): Promise<Port> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    session(socket, () => reset(socket));
  });
  await once(server.listen(entry.port, entry.host ?? LOOPBACK), 'listening').catch((error) => {
    const cause = `the emulator cannot listen on ${addressOf(entry)}: ${whyNoListening(error)}`;
    throw new InputError(`endpoint "${endpointId}"`, undefined, cause);
  });
  return {
    entry: { ...entry, port: (server.address() as AddressInfo).port },
    close: () => {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

/**
 * It keeps dialling while the link is lost, and each time hangs up and waits for the console to do the same. So the
 * console learns of the loss without a timeout, and never mistakes an old hang-up for a new one.
 */
function dialConsole(entry: SocketEntry, redialMs: number, session: PortSession): Port {
  const host = entry.host === 'localhost' ? LOOPBACK : (entry.host ?? LOOPBACK);
  let socket: Socket;
  let timer: NodeJS.Timeout | undefined;
  const redial = (): void => void (timer = setTimeout(dial, redialMs));
  function dial(): void {
    const dialled = connect({ host, port: entry.port, localAddress: entry.peer, noDelay: true });
    socket = dialled.on('error', () => undefined).on('close', redial);
    dialled.on('connect', () => {
      // Dialling a free port long enough, the system picks that very port as the source, and TCP connects to itself.
      if (dialled.localPort === entry.port) reset(dialled);
      else session(dialled, () => dialled.end().resume());
    });
  }
  dial();
  return {
    entry,
    close: async () => {
      clearTimeout(timer);
      socket.off('close', redial).destroy();
    },
  };
}
