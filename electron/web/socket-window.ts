import type { WebSocket } from 'ws';
import type { ConsoleGateway } from '../app/gateway.ts';
import type { SocketAnswer, SocketQuestion } from '../protocol/socket-messages.ts';

/** A page that has stopped reading is dropped rather than buffered for; it gets a fresh view when it returns. */
const MOST_UNREAD_BYTES = 64 * 2 ** 20;
const POLICY_VIOLATION = 1008;

/** Joins one browser page to the gateway for as long as its socket lasts. */
export function attachSocket(socket: WebSocket, gateway: ConsoleGateway, wall: boolean): void {
  function send(answer: SocketAnswer): void {
    if (socket.bufferedAmount > MOST_UNREAD_BYTES) socket.terminate();
    else socket.send(JSON.stringify(answer));
  }

  const window = gateway.attach((push) => send({ push }), { wall });
  socket.on('close', window.detach);
  // The socket closes itself after an error, such as a message over the size limit.
  socket.on('error', () => undefined);
  socket.on('message', async (data) => {
    const question = parseQuestion(String(data));
    if (question) send({ id: question.id, reply: await window.request(question.verb, question.request) });
    else socket.close(POLICY_VIOLATION, 'Not a request');
  });
}

function parseQuestion(text: string): SocketQuestion | undefined {
  try {
    const question = JSON.parse(text) as SocketQuestion;
    return Number.isInteger(question.id) ? question : undefined;
  } catch {
    return undefined;
  }
}
