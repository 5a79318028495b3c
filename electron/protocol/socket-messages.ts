import type { Push, Reply } from './gateway.ts';

export const MOST_REQUEST_MEGABYTES = 4;
export const MOST_REQUEST_BYTES = MOST_REQUEST_MEGABYTES * 2 ** 20;

/** What a browser sends over the loopback host's WebSocket, as JSON. */
export interface SocketQuestion {
  id: number;
  verb: unknown;
  request: unknown;
}

export type SocketAnswer = { id: number; reply: Reply<unknown> } | { push: Push };
