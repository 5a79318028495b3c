import { connect, type Socket } from 'node:net';
import { expect, test } from 'vitest';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import type { LinkFile, ModbusEndpoint } from '../../../electron/link/map/schema.ts';
import { probeLink, sampleLink } from '../../../electron/link/probe.ts';
import { encodeMessage, type Message, MessageSplitter } from '../../../electron/link/wire/modbus.ts';
import {
  b4,
  connected,
  emulated,
  expectToShow,
  linked,
  OPEN_C2_D1,
  raisedSetPoints,
  serve,
  withEndpoints,
  without,
  withSignals,
} from './bench-top.ts';

const WRITE_REGISTERS = 16;
const limitedTo = (maxRegistersPerRequest?: number, link = generateLink(b4, 'modbus', 0)) =>
  withEndpoints(link, { maxRegistersPerRequest });
const endpointOf = (link: LinkFile) => link.endpoints[0] as ModbusEndpoint;

interface Request extends Message {
  address: number;
  count: number;
}

/** The link by way of a gateway that passes on each request for which `passes` is true. */
async function behind(link: LinkFile, passes: (request: Request, socket: Socket) => boolean) {
  const port = await serve((socket) => {
    const plant = connect({ host: '127.0.0.1', port: endpointOf(link).port, noDelay: true });
    plant.on('error', () => undefined).pipe(socket);
    const splitter = new MessageSplitter();
    socket.on('close', () => plant.destroy());
    socket.on('data', (chunk: Buffer) => {
      for (const message of splitter.push(chunk)!) {
        const request = { ...message, address: message.pdu.readUInt16BE(1), count: message.pdu.readUInt16BE(3) };
        if (passes(request, socket)) plant.write(encodeMessage(message));
      }
    });
  });
  return withEndpoints(link, { port });
}

const answering = (code: number) => (request: Request, socket: Socket) =>
  socket.write(encodeMessage({ ...request, pdu: Buffer.of(request.pdu[0] | 0x80, code) }));

test.each([2, 7, 32])(
  'with %i registers a request, the plant is read and each command is taken once',
  async (limit) => {
    const { plant, emulator, commands } = await linked({ link: limitedTo(limit) });
    expectToShow(await plant.read(), emulator.truth());
    expect(await plant.sendSetPoints(raisedSetPoints())).toEqual({ outcome: 'confirmed' });
    expect(await plant.operateBreaker(OPEN_C2_D1)).toEqual({ outcome: 'confirmed' });
    expect(commands.map(({ kind }) => kind)).toEqual(['set-points', 'breaker']);
    expect(plant.holds(raisedSetPoints())).toBe(true);
  },
);

test('without the limit, the link names it and does not blame the map', async () => {
  const { emulator, clock } = await emulated({ link: limitedTo(16) });
  const [{ state, detail }] = (await connected(limitedTo(undefined, emulator.link), clock)).status();
  expect(state).toBe('down');
  expect(detail).toMatch(/^The server answers exception 3 .* set maxRegistersPerRequest/);
});

test.each<[string, (request: Request, socket: Socket) => unknown]>([
  ['exception 2', answering(2)],
  ['exception 3', answering(3)],
  ['exception 4', answering(4)],
  ['hanging up', (_, socket) => socket.destroy()],
])('the probe finds the limit of a server that refuses by %s, and writes nothing', async (_, refuse) => {
  const functions = new Set<number>();
  const link = await behind((await emulated()).emulator.link, (request, socket) => {
    functions.add(request.pdu[0]);
    if (request.count > 20) refuse(request, socket);
    return request.count <= 20;
  });
  for (const tooLong of [link, limitedTo(40, link)]) {
    expect((await sampleLink(tooLong, b4)).statuses).toMatchObject([
      { state: 'down', suggestedMaxRegistersPerRequest: 20, detail: expect.stringContaining('PerRequest to 20 ') },
    ]);
  }
  expect(await probeLink(limitedTo(20, link), b4)).toMatchObject([{ ok: true }]);
  expect(Math.max(...functions)).toBe(4);
});

test("the probe finds a limit that only a command's registers exceed", async () => {
  const spread = withSignals(limitedTo(), (signals) =>
    (signals as ModbusEndpoint['signals']).map((each) =>
      each.table === 'holding' ? each : { ...each, address: 2 * each.address },
    ),
  );
  const { emulator } = await emulated({ link: limitedTo(6, spread) });
  expect((await probeLink(limitedTo(undefined, emulator.link), b4))[0].finding).toContain('PerRequest to 6 ');
});

test('a command clears the last commit first, and is not committed if one of its requests is refused', async () => {
  const { emulator, clock, commands } = await emulated({ link: limitedTo(4) });
  const commit = endpointOf(emulator.link).signals.find(({ kind }) => kind === 'set-point-commit')!;
  const writes: Request[] = [];
  const link = await behind(emulator.link, (request, socket) => {
    const isRefused = request.pdu[0] === WRITE_REGISTERS && writes.push(request) === 3;
    if (isRefused) answering(3)(request, socket);
    return !isRefused;
  });
  const plant = await connected(link, clock);
  expect(await plant.sendSetPoints(raisedSetPoints())).toMatchObject({ outcome: 'not-sent' });
  expect([writes.length, commands.length]).toEqual([3, 0]);
  const [{ pdu, address }] = writes;
  expect(pdu.readUInt16BE(6 + 2 * (commit.address - address))).toBe(0);
});

test('a converter that trips between two requests is not read as tripped and still carrying power', async () => {
  const { emulator, clock } = await emulated({ link: limitedTo(8) });
  const lastFlow = endpointOf(emulator.link).signals.findLast(({ kind }) => kind === 'line-flow')!;
  let isArmed = false;
  const link = await behind(emulator.link, ({ pdu, address, count }) => {
    if (isArmed && pdu[0] === 4 && address <= lastFlow.address && lastFlow.address < address + count) {
      isArmed = false;
      emulator.inject({ kind: 'converter-outage', converterId: b4.converters[1].id, active: true });
    }
    return true;
  });
  const plant = await connected(link, clock);
  isArmed = true;
  const snapshot = await plant.read();
  expect(snapshot.converterAvailable[1]).toBe(false);
  expectToShow(snapshot, emulator.truth());
});

test('a command that is latched between two requests does not pass for that of another console', async () => {
  const { emulator, clock } = await emulated({ link: without(limitedTo(2), 'set-point-echo') });
  const { signals, port } = endpointOf(emulator.link);
  const [commit, applied] = ['set-point-commit', 'applied-voltage'].map((kind) =>
    signals.filter((s) => s.kind === kind),
  );
  const late = connect({ host: '127.0.0.1', port }).on('error', () => undefined);
  let held: Request | undefined;
  const link = await behind(emulator.link, (request, socket) => {
    const { pdu, address } = request;
    if (pdu[0] === WRITE_REGISTERS && address === commit[0].address && pdu.readUInt16BE(6) !== 0) {
      socket.write(encodeMessage({ ...(held = request), pdu: pdu.subarray(0, 5) }));
      return false;
    }
    if (held && pdu[0] === 4 && address === applied[1].address) {
      late.write(encodeMessage(held));
      held = undefined;
    }
    return true;
  });
  const plant = await connected(link, clock);
  expect(await plant.sendSetPoints(raisedSetPoints())).toEqual({ outcome: 'confirmed' });
  late.destroy();
  expect(plant.foreignCommands()).toBe(0);
});
