import { once } from 'node:events';
import { request, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, type ClientOptions } from 'ws';
import type { Push } from '../../../electron/protocol/gateway.ts';
import { serveOnLoopback } from '../../../electron/web/loopback-host.ts';
import { socketGateway } from '../../../renderer/gateway/socket-gateway.ts';
import { casePath } from '../../support/cases.ts';
import { idleConsole } from '../../support/open-console.ts';
import { tinyPageFolder } from '../../support/tiny-page.ts';

async function served() {
  const { gateway } = idleConsole();
  const host = await serveOnLoopback(gateway, tinyPageFolder());
  onTestFinished(host.close);
  const { origin, hostname, port, search } = new URL(host.url);

  /** Sends the path exactly as it is given. */
  async function get(path: string, headers: OutgoingHttpHeaders = {}, method = 'GET'): Promise<IncomingMessage> {
    const [response] = await once(request({ hostname, port, path, headers, method }).end(), 'response');
    return response.resume();
  }

  async function dial(query: string, options: ClientOptions): Promise<WebSocket> {
    const socket = new WebSocket(`ws://${hostname}:${port}/gateway${query}`, options);
    await once(socket, 'open');
    return socket;
  }

  const cookie = (await get(`/${search}`)).headers['set-cookie']![0].split(';')[0];
  return { gateway, origin, hostname, port, token: search, cookie, get, dial };
}

describe('the loopback host', () => {
  it('serves the page for its token under a strict policy, and its files for the cookie that comes with it', async () => {
    const { get, token, cookie, hostname } = await served();
    const page = await get(`/${token}`);
    expect([hostname, page.statusCode]).toEqual(['127.0.0.1', 200]);
    expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
    expect(page.headers['content-security-policy']).not.toMatch(/unsafe|\*/);
    expect(page.headers['set-cookie']![0]).toMatch(/HttpOnly; SameSite=Strict/);
    expect((await get('/assets/main.js', { cookie })).statusCode).toBe(200);
  });

  it('refuses a request without the token, from another origin or by another host name', async () => {
    const { get, token, cookie, port } = await served();
    const refused: [string, OutgoingHttpHeaders?][] = [
      ['/'],
      ['/?token='],
      [`/${(await served()).token}`],
      [`/${token.slice(0, -1)}`],
      ['/assets/main.js'],
      ['/assets/main.js', { cookie: `${cookie}0` }],
      ['/', { cookie }],
      ['/index.html', { cookie }],
      [`/${token}`, { origin: 'http://other.invalid' }],
      [`/${token}`, { origin: 'null' }],
      [`/${token}`, { host: `other.invalid:${port}` }],
    ];
    for (const [path, headers] of refused) expect((await get(path, headers)).statusCode, path).toBe(403);
    expect((await get(`/${token}`, {}, 'POST')).statusCode).toBe(405);
  });

  it("serves nothing outside the page's folder", async () => {
    const { get, cookie } = await served();
    for (const path of [
      '/../secret.js',
      '/assets/../../secret.js',
      '/%2e%2e/secret.js',
      '/..\\secret.js',
      '//',
      '/%',
    ]) {
      expect((await get(path, { cookie })).statusCode, path).toBe(404);
    }
  });

  it('opens the gateway only for the token, its own origin and its own host name', async () => {
    const { dial, token, origin, cookie, port } = await served();
    await expect(dial('', { origin })).rejects.toThrow('403');
    await expect(dial('', { origin, headers: { cookie } })).rejects.toThrow('403');
    await expect(dial(token, {})).rejects.toThrow('403');
    await expect(dial(token, { origin: 'http://127.0.0.1:1' })).rejects.toThrow('403');
    await expect(dial(token, { origin, headers: { host: `other.invalid:${port}` } })).rejects.toThrow('403');
    expect((await dial(token, { origin })).readyState).toBe(WebSocket.OPEN);
  });

  it('drops a socket that sends what is no request or is too large, and serves the next', async () => {
    const { dial, token, origin } = await served();
    for (const [message, code] of [
      ['{', 1008],
      ['null', 1008],
      ['{"verb":"view"}', 1008],
      [' '.repeat(5 * 2 ** 20), 1009],
    ] as const) {
      const socket = await dial(token, { origin });
      socket.send(message);
      expect((await once(socket, 'close'))[0]).toBe(code);
    }
  });

  it('names a port that is taken', async () => {
    const { gateway, port } = await served();
    await expect(serveOnLoopback(gateway, '.', Number(port))).rejects.toThrow(`--port ${port}: another program has it`);
  });
});

describe("a browser's gateway", () => {
  it('reports an outage once, keeps no request for later, and gets a fresh view on return', async () => {
    const { origin, port, token } = await served();
    const dialled: WebSocket[] = [];
    // A browser sends its page's origin by itself.
    class PageSocket extends WebSocket {
      constructor(url: string) {
        super(url, { origin });
        dialled.push(this);
      }
    }
    vi.stubGlobal('WebSocket', PageSocket);
    onTestFinished(() => void vi.unstubAllGlobals());
    const onUnreachable = vi.fn();
    const gateway = socketGateway(`ws://127.0.0.1:${port}/gateway${token}`, onUnreachable);
    onTestFinished(gateway.close);
    const pushes: Push[] = [];
    gateway.subscribe((push) => push.kind === 'view' && pushes.push(push));
    expect(await gateway.request('view', {})).toMatchObject({ ok: true, value: { host: 'browser', inControl: true } });
    const huge = await gateway.request('study-save', {
      grid: { note: 'x'.repeat(2 ** 22) },
      path: 'a',
      replace: false,
    });
    expect(huge).toEqual({ ok: false, reason: expect.stringContaining('at most 4 MB') });

    dialled[0].terminate();
    await once(dialled[0], 'close');
    expect(await gateway.request('open-session', { casePath: casePath('mesh-8') })).toMatchObject({ ok: false });
    await expect.poll(() => pushes.length, { timeout: 30_000 }).toBeGreaterThan(1);
    expect(await gateway.request('view', {})).toEqual({ ok: true, value: { host: 'browser', inControl: true } });
    expect(onUnreachable).toHaveBeenCalledOnce();
  });
});
