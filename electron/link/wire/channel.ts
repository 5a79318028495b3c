import { once } from 'node:events';
import { BlockList, connect, createServer, isIPv6, type Server, type Socket } from 'node:net';
import { addressOf, LOOPBACK, MOST_FRAME_BYTES, type SocketEntry } from '../map/schema.ts';
import { connectionClosed, LinkFailure } from './failure.ts';
import { Awaited } from './waiting.ts';

/** How the finding starts while the plant has yet to dial a listening socket. */
export const NOT_DIALLED = 'No connection from the plant has come';

export interface ChannelListener {
  onData(chunk: Buffer): void;
  /** The byte stream has ended; whatever comes next starts a new one. */
  onClose(): void;
}

/** One TCP connection to the plant, dialled or listened for. Nothing is kept from one connection for the next. */
export class Channel {
  readonly #entry: SocketEntry;
  readonly #timeoutMs: number;
  readonly #listener?: ChannelListener;
  readonly #arrival = new Awaited<void>();
  #socket?: Socket;
  #server?: Server;
  #stranger?: string;

  constructor(entry: SocketEntry, timeoutMs: number, listener?: ChannelListener) {
    this.#entry = entry;
    this.#timeoutMs = timeoutMs;
    this.#listener = listener;
  }

  get connected(): boolean {
    return this.#socket !== undefined && this.#socket.writable && !this.#socket.connecting;
  }

  async open(): Promise<void> {
    if (this.#entry.role === 'listen') this.#server ??= await this.#listen();
    if (this.connected) return;
    if (this.#entry.role === 'dial') this.#dial();
    await this.#arrival.wait(this.#timeoutMs, () => this.#nobodyCame());
  }

  /** Never connects: a message is for the connection on which the plant was checked. */
  send(bytes: Uint8Array): void {
    if (!this.#socket || !this.connected) throw connectionClosed(true);
    if (this.#socket.writableLength > MOST_FRAME_BYTES)
      throw new LinkFailure('silent', 'The plant does not take its data.', true);
    this.#socket.write(bytes);
  }

  /** A reset, so that the system discards what it has not yet delivered. */
  drop(): void {
    const socket = this.#socket;
    if (!socket) return;
    this.#socket = undefined;
    reset(socket);
    this.#arrival.reject(connectionClosed());
    this.#listener?.onClose();
  }

  close(): void {
    this.drop();
    this.#server?.close();
    this.#server = undefined;
  }

  #adopt(socket: Socket): void {
    this.#socket = socket;
    socket.on('data', (chunk: Buffer) => socket === this.#socket && this.#listener?.onData(chunk));
    socket.on('error', () => undefined); // 'close' follows
    socket.on('close', () => socket === this.#socket && this.drop());
  }

  #dial(): void {
    this.drop();
    const socket = connect({ host: this.#entry.host ?? LOOPBACK, port: this.#entry.port, noDelay: true });
    socket.on('connect', () => this.#arrival.resolve());
    socket.on('error', ({ code }: NodeJS.ErrnoException) => {
      if (socket !== this.#socket || code === 'ECONNRESET') return;
      const address = addressOf(this.#entry);
      const cause =
        code === 'ECONNREFUSED' ? `Nothing listens at ${address}` : `${address} cannot be reached (${code})`;
      this.#arrival.reject(new LinkFailure('unreachable', `${cause}. Check the address, and that the model runs.`));
    });
    this.#adopt(socket);
  }

  async #listen(): Promise<Server> {
    const { host = LOOPBACK, port, peer = host === '::1' ? host : LOOPBACK } = this.#entry;
    const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIPv6(address) ? 'ipv6' : 'ipv4');
    const allowed = new BlockList();
    allowed.addAddress(peer, familyOf(peer));

    const server = createServer({ noDelay: true }, (socket) => {
      const from = socket.remoteAddress;
      if (from === undefined || !allowed.check(from, familyOf(from))) {
        this.#stranger = from ?? this.#stranger;
        socket.destroy();
        return;
      }
      // A plant that restarts leaves its old connection half open, so the newest wins.
      this.#arrival.resolve();
      this.drop();
      this.#adopt(socket);
    });
    await once(server.listen(port, host === 'localhost' ? LOOPBACK : host), 'listening').catch((error) => {
      throw new LinkFailure('unreachable', `Cannot listen on ${addressOf(this.#entry)}: ${whyNoListening(error)}.`);
    });
    return server.on('error', () => undefined); // A failed accept shows as a plant that has not connected.
  }

  #nobodyCame(): LinkFailure {
    const address = addressOf(this.#entry);
    const refused = this.#stranger ? ` One from ${this.#stranger} was refused: that is not the socket's peer.` : '';
    return new LinkFailure(
      'unreachable',
      this.#entry.role === 'dial'
        ? `${address} does not answer. Check the address, the cable and the firewall.`
        : `${NOT_DIALLED} to ${address}.${refused || ' Check the address that the model dials.'}`,
    );
  }
}

export function reset(socket: Socket): void {
  if (socket.destroyed) return;
  if (socket.connecting || socket.writableEnded) socket.destroy();
  else socket.resetAndDestroy();
}

export function whyNoListening({ code, message }: NodeJS.ErrnoException): string {
  if (code === 'EADDRINUSE') return 'the port is in use';
  if (code === 'EACCES') return 'the port needs privileges; choose one above 1023';
  return code === 'EADDRNOTAVAIL' ? 'this computer has no such address' : message;
}
