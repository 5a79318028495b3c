import { expect, test } from 'vitest';
import { wallClock } from '../../../electron/clock.ts';
import { generateLink, type Layout } from '../../../electron/link/commissioning/generate.ts';
import type { LinkFile } from '../../../electron/link/link-file.ts';
import type { SignalEntry } from '../../../electron/link/map/schema.ts';
import { probeLink, sampleLink } from '../../../electron/link/probe.ts';
import { encodeMessage, MessageSplitter } from '../../../electron/link/wire/modbus.ts';
import { freePorts } from '../../support/links.ts';
import { b4, connected, emulated, OPEN_C2_D1, serve, withEndpoints, without, withSignals } from './bench-top.ts';

type Edit = (link: LinkFile) => LinkFile;
const endpoint =
  (fields: object): Edit =>
  (link) =>
    withEndpoints(link, fields);
const signal =
  (kind: string, change: (entry: SignalEntry & { address: number; offset: number }) => object): Edit =>
  (link) =>
    withSignals(link, (signals) =>
      signals.map((each) => (each.kind === kind ? { ...each, ...change(each as never) } : each)),
    );

const rig = (layout: Layout) =>
  emulated({ link: withEndpoints(generateLink(b4, layout, 0), { periodMs: 1, timeoutMs: 300 }), clock: wallClock() });

test.each<[string, Layout, Edit, string]>([
  ['swapped words', 'modbus', endpoint({ wordOrder: 'low-first' }), 'Wrong word order: set wordOrder to "high-first".'],
  ['swapped bytes', 'frames', endpoint({ byteOrder: 'little' }), 'Wrong byte order: set byteOrder to "big".'],
  ['another version of the map', 'modbus', signal('map-version', () => ({ value: 7 })), 'and the link file has 7.'],
  ['another model', 'modbus', signal('signature', () => ({ value: 7654.321 })), 'does not hold the signature'],
  ['another model', 'frames', signal('signature', () => ({ value: 7654.321 })), "is nowhere in the plant's frames"],
  [
    'an undeclared address',
    'modbus',
    signal('load', ({ address }) => ({ address: address + 500 })),
    'exception 2 (illegal data address) for input 526-529',
  ],
  ['another unit', 'modbus', endpoint({ unitId: 9 }), 'check unitId'],
  [
    'another frame length',
    'frames',
    endpoint({ receiveBytes: 210 }),
    "the plant's frames have 202 bytes, and the link file's have 210",
  ],
  [
    'a misplaced signature',
    'frames',
    (link) => endpoint({ receiveBytes: 202 })(signal('signature', () => ({ offset: 0 }))(link)),
    'the signature is at byte 198',
  ],
  [
    'a wrong unit',
    'modbus',
    signal('bus-voltage', () => ({ scale: 380 })),
    'Not believable: bus-voltage A1 (input 0-1 reads 1.00',
  ],
  [
    'a counter that stands still',
    'modbus',
    signal('counter', ({ address }) => ({ address: address - 1 })),
    'The simulation is stopped',
  ],
])('the probe names %s over %s', async (_, layout, edit, finding) => {
  const { emulator } = await rig(layout);
  expect(await probeLink(edit(emulator.link), b4)).toMatchObject([
    { ok: false, finding: expect.stringContaining(finding) },
  ]);
});

test('the probe passes a good rig, says what the map cannot show, and writes nothing', async () => {
  const { emulator, commands } = await rig('modbus');
  expect(await probeLink(emulator.link, b4)).toEqual([
    { endpointId: 'typhoon', ok: true, finding: 'All 72 values are believable.' },
  ]);
  expect((await probeLink(without(emulator.link, 'counter'), b4))[0].finding).toContain(
    'a stopped simulation can go unseen',
  );
  expect([commands, emulator.heartbeatAgeMs()]).toEqual([[], Infinity]);
});

test.each([0, 255])('the emulator answers unit id %i as its own', async (unitId) => {
  const { emulator } = await rig('modbus');
  expect(await probeLink(withEndpoints(emulator.link, { unitId }), b4)).toMatchObject([{ ok: true }]);
});

test.each([
  [1, /exception 1 \(illegal function\).* does not serve function 4: /],
  [3, /exception 3 \(illegal data value\).* in one request/],
  [5, /exception 5 \(acknowledge/],
])('the probe explains exception %i', async (code, finding) => {
  const port = await serve((socket) =>
    socket.on('data', (chunk: Buffer) => {
      const [request] = new MessageSplitter().push(chunk)!;
      socket.write(encodeMessage({ ...request, pdu: Buffer.of(request.pdu[0] | 0x80, code) }));
    }),
  );
  expect((await probeLink(generateLink(b4, 'modbus', port), b4))[0].finding).toMatch(finding);
});

test('the probe waits for a box that dials in late, and no longer than it is told to', async () => {
  const [port] = await freePorts(1);
  const link = withEndpoints(generateLink(b4, 'frames'), {
    socket: { role: 'listen', port },
    periodMs: 1,
    timeoutMs: 300,
  });
  expect((await probeLink(link, b4, { waitS: 0.5 }))[0].finding).toMatch(/^No connection from the plant has come/);
  const startBox = () => void emulated({ link, clock: wallClock() });
  expect(await probeLink(link, b4, { onWait: startBox })).toMatchObject([{ ok: true }]);
});

test('the probe says where nothing listens', async () => {
  const { emulator } = await rig('frames');
  await emulator.close();
  expect((await probeLink(emulator.link, b4))[0].finding).toMatch(/^Nothing listens at 127\.0\.0\.1:\d+\./);
});

test('nothing is written to a plant with the wrong map', async () => {
  const { emulator, commands } = await rig('modbus');
  const plant = await connected(signal('map-version', () => ({ value: 7 }))(emulator.link));
  await plant.beat();
  expect((await plant.operateBreaker(OPEN_C2_D1)).outcome).toBe('not-sent');
  expect([commands, emulator.heartbeatAgeMs()]).toEqual([[], Infinity]);
});

test('the probe says how well the plant fits, by the accuracy that the link file states', async () => {
  const fitThrough = async (edit: Edit, imperfections = {}) => {
    const { emulator } = await emulated({ imperfections, clock: wallClock() });
    return (await sampleLink(edit(emulator.link), b4)).fit!;
  };
  const coarse = { meterError: 10, stationLoss: 0.01 };
  const stated: Edit = (link) =>
    withSignals(link, (signals) =>
      signals.map((each) =>
        /^(bus-voltage|converter-power|load|line-flow)$/.test(each.kind) ? { ...each, accuracyPercent: 5 } : each,
      ),
    );
  expect(await fitThrough((link) => link)).toMatchObject({ ok: true, misfit: 0, findings: [], lines: [] });
  expect((await fitThrough((link) => link, coarse)).findings).not.toEqual([]);
  const fit = await fitThrough(stated, coarse);
  expect(fit).toMatchObject({
    ok: true,
    findings: [],
    misfit: expect.toSatisfy((value: number) => value > 0.1 && value < 1),
  });
  expect(fit.lines).toHaveLength(b4.lines.length);
  expect(await fitThrough(signal('load', ({ element }) => (element === 'D-E1' ? { scale: 2 } : {})))).toMatchObject({
    ok: false,
    findings: [expect.stringMatching(/^the load D-E1 reads 960 MW where the other signals give 480 MW/)],
  });
});
