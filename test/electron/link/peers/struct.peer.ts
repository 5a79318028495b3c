import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, test } from 'vitest';
import { generateLink } from '../../../../electron/link/commissioning/generate.ts';
import { typhoonDict } from '../../../../electron/link/commissioning/typhoon.ts';
import { driverOf } from '../../../../electron/link/drivers.ts';
import { bytesOf, decode, TYPE_NAMES } from '../../../../electron/link/map/codec.ts';
import type { ModbusEndpoint } from '../../../../electron/link/map/schema.ts';
import { mapEndpoints } from '../../../../electron/link/map/signal-map.ts';
import { b4, emulated, proxied, raisedSetPoints, withEndpoints } from '../bench-top.ts';
import { output, PYTHON } from './programs.ts';

const SIGNATURE = Math.fround(1234.567);

const python = async (expression: string, ...args: string[]) =>
  JSON.parse(await output(PYTHON, '-c', `import json, struct, sys; print(json.dumps(${expression}))`, ...args));
const unpack = (format: string, bytes: Buffer): Promise<number[]> =>
  python('struct.unpack(sys.argv[1], bytes.fromhex(sys.argv[2]))', format, bytes.toString('hex'));

describe.each([
  ['big', '>', 'ABCD'],
  ['little', '<', 'DCBA'],
] as const)('%s-endian', (byteOrder, mark, order) => {
  const link = withEndpoints(generateLink(b4, 'frames', 0), { byteOrder });

  test("every type has the bytes that Python's struct gives it", async () => {
    const cases = {
      bool: ['?', 1],
      uint8: ['B', 200],
      int8: ['b', -100],
      uint16: ['H', 54_321],
      int16: ['h', -12_345],
      uint32: ['I', 4_000_000_123],
      int32: ['i', -2_000_000_123],
      float32: ['f', Math.fround(-571.3)],
      float64: ['d', 1.0612345678901],
    } as const;
    for (const type of TYPE_NAMES) {
      const [code, value] = cases[type];
      const hex = await python(`struct.pack('${mark}${code}', ${value}).hex()`);
      expect([
        bytesOf({ type, order }, value).toString('hex'),
        decode({ type, order }, Buffer.from(hex, 'hex'), 0),
      ]).toEqual([hex, value]);
    }
  });

  test("struct unpacks the emulator's frame", async () => {
    const { emulator } = await emulated({ link });
    const socket = connect(driverOf(emulator.link.endpoints[0]).sockets[0].port, '127.0.0.1');
    const [chunk] = await once(socket, 'data');
    socket.destroy();
    const fields = await unpack(`${mark}29f 26B H 12f 3H f`, chunk.subarray(0, 202));
    expect(fields.slice(0, 7)).toEqual(emulator.truth().buses.map(({ vPu }) => Math.fround(vPu)));
    expect([fields[13], fields[14], fields.at(-1)]).toEqual([425, 480, SIGNATURE]);
  });

  test("struct unpacks the console's frames: staged, committed, and then a heartbeat that carries no command", async () => {
    const { plant, proxy } = await proxied(link);
    await plant.sendSetPoints(raisedSetPoints());
    await plant.beat();
    await expect.poll(() => Buffer.concat(proxy.sent).length).toBe(3 * 114);
    const sent = Buffer.concat(proxy.sent);
    const [staged, committed, beat] = await Promise.all(
      [0, 114, 228].map((start) => unpack(`${mark}20B H 18f 6H 2H f`, sent.subarray(start, start + 114))),
    );
    const setPoints = (['vPu', 'pDcMw', 'droopPu'] as const).flatMap((field) =>
      raisedSetPoints().map((each) => Math.fround(each[field])),
    );
    const values = [...Array(21).fill(0), ...setPoints, 1, 2, 1, 1, 1, 2];
    expect([staged, committed, beat]).toEqual([
      [...values, 0, 0, SIGNATURE],
      [...values, 1, 0, SIGNATURE],
      [...Array(46).fill(0), 1, SIGNATURE],
    ]);
  });
});

test("Python evaluates Typhoon's dict, which declares every signal", async () => {
  const [{ entry, signals }] = mapEndpoints(generateLink(b4), b4);
  const config = await python(`eval(sys.argv[1].split('=', 1)[1])`, typhoonDict(entry as ModbusEndpoint, signals));
  expect(config).toMatchObject({
    port: 15_020,
    slave_id: 1,
    input_register_adresses: expect.stringMatching(/^\[0,1\]f, \[2,3\]f, /),
  });
  const declared = Object.entries(config).flatMap(([key, list]) =>
    /dresses$/.test(key) && list ? String(list).split(', ') : [],
  );
  expect(declared).toHaveLength(signals.length);
});
