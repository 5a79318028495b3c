import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { driverOf } from '../../electron/link/drivers.ts';
import { type LinkFile, readLinkFile } from '../../electron/link/link-file.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { projectPath } from './cases.ts';

export const BUNDLED_LINKS = ['typhoon-modbus', 'dspace-frames', 'paper-rig'] as const;

export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export async function onFreePorts(link: LinkFile): Promise<LinkFile> {
  const ports = await freePorts(link.endpoints.flatMap((endpoint) => driverOf(endpoint).sockets).length);
  const endpoints = link.endpoints.map((endpoint) =>
    driverOf(endpoint).withSockets(driverOf(endpoint).sockets.map((socket) => ({ ...socket, port: ports.pop()! }))),
  );
  return { ...link, endpoints };
}

/** A bundled link file, moved to ports that no other test holds. */
export function bundledLink(name: (typeof BUNDLED_LINKS)[number], grid: DcLayer): Promise<LinkFile> {
  return onFreePorts(readLinkFile(projectPath(`resources/links/${name}.json`), grid));
}
