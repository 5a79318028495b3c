import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { type Clock, SimulatedClock } from '../../../electron/clock.ts';
import type { PlantCommand } from '../../../electron/emulator/device.ts';
import { type EmulatorOptions, startEmulator } from '../../../electron/emulator/emulator.ts';
import { connectLink } from '../../../electron/link/connect.ts';
import { type LinkFile, readLinkFile } from '../../../electron/link/link-file.ts';
import type { SignalEntry } from '../../../electron/link/map/schema.ts';
import type { Snapshot } from '../../../electron/protocol/plant.ts';
import type { Flow } from '../../../solver/analysis/power-flow/result.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import { loadCase, projectPath } from '../../support/cases.ts';
import { throughProxy } from '../../support/faulty-proxy.ts';
import { onFreePorts } from '../../support/links.ts';

export const b4 = loadCase('b4-modified');
export const OPEN_C2_D1 = { lineId: 'C2-D1', action: 'open' } as const;
export const SPARSE_LINK = projectPath('test/fixtures/links/sparse-1.json');
export const sparseLink = () => onFreePorts(readLinkFile(SPARSE_LINK, b4));

/** The case's set-points with every voltage raised, so that each converter's is new. */
export function raisedSetPoints(byPu = 0.02, grid = b4) {
  return caseSetPoints(grid).map((setPoint) => ({ ...setPoint, vPu: setPoint.vPu + byPu }));
}

/** An emulator that ends with the test, and the commands that it has taken. */
export async function emulated(options: Partial<EmulatorOptions> = {}) {
  const clock = new SimulatedClock();
  const emulator = await startEmulator({ grid: b4, clock, ...options });
  onTestFinished(() => emulator.close());
  const commands: PlantCommand[] = [];
  emulator.onCommand((command) => commands.push(command));
  return { emulator, clock, commands };
}

export async function connected(link: LinkFile, clock?: Clock, grid = b4) {
  const plant = await connectLink(link, grid, { clock });
  onTestFinished(() => plant.close());
  return plant;
}

/** An emulator and a link to it, in lockstep. */
export async function linked(options: Partial<EmulatorOptions> = {}) {
  const bench = await emulated(options);
  return { ...bench, plant: await connected(bench.emulator.link, bench.clock, options.grid) };
}

/** The same, with a faulty proxy in front of one endpoint. */
export async function proxied(link: LinkFile, endpointId?: string) {
  const bench = await emulated({ link });
  const { proxy, link: diverted } = await throughProxy(bench.emulator.link, endpointId);
  onTestFinished(() => proxy.close());
  return { ...bench, proxy, link: diverted, plant: await connected(diverted, bench.clock) };
}

export function withEndpoints(link: LinkFile, fields: object) {
  return { ...link, endpoints: link.endpoints.map((endpoint) => ({ ...endpoint, ...fields })) } as LinkFile;
}

export function withSignals(link: LinkFile, change: (signals: SignalEntry[]) => object[]) {
  return { ...link, endpoints: link.endpoints.map((each) => ({ ...each, signals: change(each.signals) })) } as LinkFile;
}

export function without(link: LinkFile, ...names: string[]) {
  return withSignals(link, (signals) =>
    signals.filter(({ kind, element }) => !names.includes(kind) && !names.includes(`${kind} ${element}`)),
  );
}

/** A loopback server that ends with the test. */
export async function serve(session: (socket: Socket) => void) {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('error', () => undefined));
    session(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return (server.address() as AddressInfo).port;
}

export function expectToShow(snapshot: Snapshot, flow: Flow, toleranceMw = 1e-3) {
  const worst = (seen: (number | null)[], truth: number[]) =>
    Math.max(...truth.map((value, index) => Math.abs((seen[index] ?? Infinity) - value)));
  expect(snapshot.faults).toEqual([]);
  expect(
    worst(
      snapshot.busPu,
      flow.buses.map(({ vPu }) => vPu),
    ),
  ).toBeLessThan(2e-6);
  expect(
    worst(
      snapshot.converterMw,
      flow.converters.map(({ pDcMw }) => pDcMw),
    ),
  ).toBeLessThan(toleranceMw);
  expect(
    worst(
      snapshot.lineMw,
      flow.lines.map(({ fromMw }) => fromMw),
    ),
  ).toBeLessThan(toleranceMw);
}
