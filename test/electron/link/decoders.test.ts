import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SimulatedClock } from '../../../electron/clock.ts';
import { Device } from '../../../electron/emulator/device.ts';
import { ModbusServer } from '../../../electron/emulator/modbus-session.ts';
import { Plant } from '../../../electron/emulator/plant.ts';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import { BYTE_ORDERS, bytesOf, decode, TYPE_NAMES } from '../../../electron/link/map/codec.ts';
import { mapEndpoints } from '../../../electron/link/map/signal-map.ts';
import { SnapshotBuilder } from '../../../electron/link/snapshot.ts';
import { explainFraming } from '../../../electron/link/wire/frame-diagnosis.ts';
import { FrameSplitter } from '../../../electron/link/wire/frames.ts';
import { blocksOf } from '../../../electron/link/wire/modbus-blocks.ts';
import { encodeMessage, MessageSplitter, MOST_READ, MOST_WRITTEN } from '../../../electron/link/wire/modbus.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { loadCase } from '../../support/cases.ts';
import { throughProxy } from '../../support/faulty-proxy.ts';
import { b4, connected, emulated, withEndpoints, without } from './bench-top.ts';

const seeded = { seed: 5, numRuns: 300 };
const bytes = (minLength: number, maxLength: number) =>
  fc.uint8Array({ minLength, maxLength, size: 'max' }).map((array) => Buffer.from(array));
const cuts = fc.array(fc.integer({ min: 1, max: 40 }));

function inPieces(stream: Buffer, sizes: number[]) {
  let start = 0;
  return [...sizes, Infinity].map((size) => stream.subarray(start, (start += size)));
}

test('each byte order is what its name says', () => {
  expect(BYTE_ORDERS.map((order) => bytesOf({ type: 'uint32', order }, 0xaabbccdd).toString('hex'))).toEqual([
    'aabbccdd',
    'ddccbbaa',
    'ccddaabb',
    'bbaaddcc',
  ]);
  expect(bytesOf({ type: 'float64', order: 'CDAB' }, 1 + 2 ** -52).toString('hex')).toBe('0001000000003ff0');
  expect(bytesOf({ type: 'int16', order: 'CDAB' }, -2).toString('hex')).toBe('fffe');
});

test('any bytes decode to a number that encodes to the same bytes', () => {
  fc.assert(
    fc.property(fc.constantFrom(...TYPE_NAMES), fc.constantFrom(...BYTE_ORDERS), bytes(8, 8), (type, order, wire) => {
      const raw = decode({ type, order }, wire, 0);
      fc.pre(!Number.isNaN(raw));
      const again = bytesOf({ type, order }, raw);
      expect(again).toEqual(wire.subarray(0, again.length));
    }),
    seeded,
  );
});

test('frames and Modbus messages come out whole however the stream is cut', () => {
  fc.assert(
    fc.property(fc.array(bytes(13, 13)), fc.array(bytes(1, 253)), cuts, (frames, pdus, sizes) => {
      const frameSplitter = new FrameSplitter(13);
      expect(inPieces(Buffer.concat(frames), sizes).flatMap((piece) => frameSplitter.push(piece))).toEqual(frames);
      const messages = pdus.map((pdu, transaction) => ({ transaction, unitId: 1, pdu }));
      const splitter = new MessageSplitter();
      expect(
        inPieces(Buffer.concat(messages.map(encodeMessage)), sizes).flatMap((piece) => splitter.push(piece)),
      ).toEqual(messages);
    }),
    { ...seeded, numRuns: 100 },
  );
});

test('a random frame gives finite, believable values or faults, and a diagnosis', () => {
  const maps = mapEndpoints(without(generateLink(b4, 'frames'), 'line-flow', 'load', 'bus-voltage B4'), b4);
  const builder = new SnapshotBuilder(maps, b4);
  fc.assert(
    fc.property(bytes(202, 202), (frame) => {
      const { faults, breakers, ...lists } = builder.build(
        new Map(maps[0].fromPlant.map((signal) => [signal, decode(signal, frame, signal.offset)])),
        [],
      );
      const values = Object.values(lists).flat();
      expect(values.filter((value) => typeof value === 'number' && !Number.isFinite(value))).toEqual([]);
      expect(faults.length > 0).toBe(values.includes(null) || breakers.includes('unknown'));
      expect(explainFraming(frame, maps[0].find('signature')!, 202)).toMatch(/^Wrong/);
    }),
    seeded,
  );
});

test('the Modbus server answers any request with a reply or an exception, and its plant stays sane', () => {
  const plant = new Plant({ grid: b4, clock: new SimulatedClock() });
  const server = new ModbusServer(new Device(mapEndpoints(generateLink(b4), b4)[0], b4, plant, () => undefined));
  const plausible = fc
    .tuple(fc.constantFrom(1, 2, 3, 4, 5, 6, 15, 16), fc.nat(100), fc.nat(12), bytes(24, 24))
    .map(([code, address, count, data]) => {
      const length = code === 16 ? 2 * count : Math.ceil(count / 8);
      return Buffer.from([code, 0, address, 0, count, ...(code < 15 ? [] : [length, ...data.subarray(0, length)])]);
    });
  fc.assert(
    fc.property(fc.oneof(bytes(1, 12), plausible), (pdu) => {
      const answer = server.answer(pdu);
      expect(typeof answer === 'number' ? [1, 2, 3].includes(answer) : answer[0] === pdu[0]).toBe(true);
      expect(Number.isFinite(plant.now().flow.lossMw)).toBe(true);
    }),
    { ...seeded, numRuns: 3000 },
  );
});

test('requests keep to the Modbus limits and cover each signal once, whole', () => {
  const grid = loadCase('mesh-500');
  const [{ signals }] = mapEndpoints(generateLink(grid), grid);
  for (const [table, limits, most] of [
    ['input', MOST_READ, 125],
    ['holding', MOST_WRITTEN, 123],
  ] as const) {
    const inTable = signals.filter(({ area }) => area === table);
    const blocks = blocksOf(inTable, limits);
    expect(Math.max(...blocks.map(({ count }) => count))).toBeLessThanOrEqual(most);
    expect(blocks.flatMap((block) => block.signals)).toEqual(inTable);
    expect(blocks.map(({ address }) => 2 * address)).toEqual(blocks.map((block) => block.signals[0].offset));
  }
});

test('the Modbus client takes no reply whose header is damaged', async ({ onTestFinished }) => {
  const { emulator, clock } = await emulated();
  const { proxy, link } = await throughProxy(withEndpoints(emulator.link, { timeoutMs: 40 }));
  onTestFinished(() => proxy.close());
  const plant = await connected(link, clock);
  const random = seededRandom(5);
  proxy.toConsole = (reply) => {
    // Every byte of the header but the unit id, which gateways rewrite.
    reply[[0, 1, 2, 3, 4, 5, 7, 8][Math.floor(8 * random())]] ^= 1 + Math.floor(255 * random());
    return { kind: 'none' };
  };
  for (let round = 0; round < 60; round++) expect((await plant.read()).faults).toHaveLength(1);
});
