import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import { b4, OPEN_C2_D1, proxied, withEndpoints } from './bench-top.ts';

test('a commit with no echo is hung up on, so that it cannot arrive when the outage ends', async () => {
  const dialled: Socket[] = [];
  const keep = (message: unknown) => dialled.push((message as { socket: Socket }).socket);
  subscribe('net.client.socket', keep);
  onTestFinished(() => void unsubscribe('net.client.socket', keep));
  const { plant, proxy } = await proxied(withEndpoints(generateLink(b4, 'frames', 0), { timeoutMs: 500 }));
  const carrier = dialled.findLast(({ remotePort }) => remotePort === proxy.port)!;
  proxy.toPlant = { kind: 'silence' };
  expect(await plant.operateBreaker(OPEN_C2_D1)).toMatchObject({ detail: expect.stringMatching(/did not echo/) });
  expect(carrier.destroyed).toBe(true);
});
