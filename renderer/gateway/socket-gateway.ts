import type { Gateway, Push, Replies, Reply, Request, Verb } from '../../electron/protocol/gateway.ts';
import {
  MOST_REQUEST_BYTES,
  MOST_REQUEST_MEGABYTES,
  type SocketAnswer,
  type SocketQuestion,
} from '../../electron/protocol/socket-messages.ts';

const RETRY_MS = 1000;
const UNREACHABLE =
  'The console cannot be reached. This page keeps trying; if the console was restarted, open the new address that it printed.';
const UNANSWERED = 'The connection to the console broke before it answered. Check the event list before trying again.';
const TOO_LARGE = `A browser can send the console at most ${MOST_REQUEST_MEGABYTES} MB at once. Use the desktop window for this.`;

/** Reconnects by itself. A request is sent once or not at all: none is kept across an outage. */
export function socketGateway(url: string, onUnreachable: (reason: string) => void): Gateway & { close(): void } {
  const listeners = new Set<(push: Push) => void>();
  const awaited = new Map<number, (reply: Reply<unknown>) => void>();
  let lastId = 0;
  let unreachable = false;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let socket = dial();
  const firstAttempt = new Promise((settled) => {
    socket.addEventListener('open', settled);
    socket.addEventListener('close', settled);
  });

  function dial(): WebSocket {
    const attempt = new WebSocket(url);
    attempt.onmessage = ({ data }: MessageEvent<string>) => receive(JSON.parse(data) as SocketAnswer);
    attempt.onclose = lose;
    return attempt;
  }

  /** The console greets each connection with a view, which also ends the unreachable state. */
  function receive(answer: SocketAnswer): void {
    unreachable = false;
    if ('push' in answer) {
      for (const listener of listeners) listener(answer.push);
    } else {
      awaited.get(answer.id)?.(answer.reply);
      awaited.delete(answer.id);
    }
  }

  function lose(): void {
    for (const settle of awaited.values()) settle({ ok: false, reason: UNANSWERED });
    awaited.clear();
    if (!unreachable) onUnreachable(UNREACHABLE);
    unreachable = true;
    retry = setTimeout(() => (socket = dial()), RETRY_MS);
  }

  return {
    async request<V extends Verb>(verb: V, request: Request<V>): Promise<Reply<Replies[V]>> {
      await firstAttempt;
      if (socket.readyState !== WebSocket.OPEN) return { ok: false, reason: UNREACHABLE };
      const question: SocketQuestion = { id: ++lastId, verb, request };
      const text = JSON.stringify(question);
      // The console would close the socket, and this window would lose control.
      if (new Blob([text]).size > MOST_REQUEST_BYTES) return { ok: false, reason: TOO_LARGE };
      socket.send(text);
      return new Promise((settle) => awaited.set(question.id, settle as (reply: Reply<unknown>) => void));
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    close() {
      clearTimeout(retry);
      socket.onclose = null;
      socket.close();
    },
  };
}
