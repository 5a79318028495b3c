import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { InputError } from '../../solver/case/formats/input-error.ts';
import type { ConsoleGateway } from '../app/gateway.ts';
import { readPageFile, SECURITY_HEADERS } from '../app/page-files.ts';
import { LOOPBACK } from '../link/map/schema.ts';
import { MOST_REQUEST_BYTES } from '../protocol/socket-messages.ts';
import { Access, targetOf } from './access.ts';
import { attachSocket } from './socket-window.ts';

export interface LoopbackHost {
  /** Carries the token. */
  url: string;
  close(): Promise<void>;
}

/** Serves the built renderer and the gateway to browsers on this computer. Port 0 takes any free one. */
export async function serveOnLoopback(gateway: ConsoleGateway, pageFolder: string, port = 0): Promise<LoopbackHost> {
  const server = createServer().listen(port, LOOPBACK);
  await once(server, 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new InputError(`--port ${port}`, undefined, code === 'EADDRINUSE' ? 'another program has it' : message);
  });
  const access = new Access((server.address() as AddressInfo).port);
  const sockets = new WebSocketServer({ noServer: true, path: '/gateway', maxPayload: MOST_REQUEST_BYTES });

  server.on('request', (request, response) => void serveFile(request, response, access, pageFolder));
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (access.objection(request, 'gateway')) {
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
    } else {
      sockets.handleUpgrade(request, stream, head, (socket) =>
        attachSocket(socket, gateway, targetOf(request).query.has('wall')),
      );
    }
  });

  return {
    url: access.url,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await closed;
    },
  };
}

async function serveFile(
  request: IncomingMessage,
  response: ServerResponse,
  access: Access,
  pageFolder: string,
): Promise<void> {
  function refuse(status: number, reason: string): void {
    response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
  }

  const { path } = targetOf(request);
  const wants = path === '/' || path.endsWith('.html') ? 'page' : 'asset';
  const objection = access.objection(request, wants);
  if (objection) return refuse(403, objection);
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'Files can only be read.');
  const file = await readPageFile(pageFolder, path);
  if (!file) return refuse(404, 'There is no such file.');
  if (wants === 'page') response.setHeader('Set-Cookie', access.assetCookie);
  response.writeHead(200, file.headers).end(file.body);
}
