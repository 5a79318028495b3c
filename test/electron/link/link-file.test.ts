import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generateLink, LAYOUTS } from '../../../electron/link/commissioning/generate.ts';
import { driverOf } from '../../../electron/link/drivers.ts';
import { type LinkFile, linkText, operableLineIds, readLinkFile } from '../../../electron/link/link-file.ts';
import { isLoopback } from '../../../electron/link/map/schema.ts';
import { InputError } from '../../../solver/case/formats/input-error.ts';
import { loadCase, projectPath } from '../../support/cases.ts';
import { BUNDLED_LINKS } from '../../support/links.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import { b4, SPARSE_LINK, withEndpoints, without, withSignals } from './bench-top.ts';

const [modbus, frames] = [generateLink(b4), generateLink(b4, 'frames')];

function reread(content: LinkFile | Buffer, grid = b4) {
  const path = join(scratchFolder(), 'rig.json');
  writeFileSync(path, Buffer.isBuffer(content) ? content : linkText(content));
  return readLinkFile(path, grid);
}

function edited(link: LinkFile, kind: string, fields: object) {
  return withSignals(link, (signals) => {
    const index = signals.findIndex((signal) => signal.kind === kind);
    return signals.with(index, { ...signals[index], ...fields });
  });
}

test('a link file of format 1 opens', () => {
  const link = readLinkFile(SPARSE_LINK, b4);
  expect(link.endpoints.map(({ id, protocol }) => [id, protocol])).toEqual([
    ['hil', 'modbus'],
    ['meter', 'frames'],
  ]);
  expect(operableLineIds(link)).toEqual(new Set(['C2-D1']));
});

test.each(BUNDLED_LINKS)('%s fits the demo case and stays on unprivileged loopback ports', (name) => {
  const sockets = readLinkFile(projectPath(`resources/links/${name}.json`), b4).endpoints.flatMap(
    (endpoint) => driverOf(endpoint).sockets,
  );
  expect(sockets.map(({ host, port }) => isLoopback(host) && port > 1023)).toEqual(sockets.map(() => true));
});

test.each(LAYOUTS)('a generated %s link reads back as it was, for any case and any text in its ids', (layout) => {
  const oddIds = { ...b4, loads: b4.loads.map((load) => ({ ...load, id: `${load.id} {"x":   1, \\n }` })) };
  for (const grid of [oddIds, loadCase('real-stations'), loadCase('mesh-100')]) {
    expect(reread(generateLink(grid, layout), grid)).toEqual(generateLink(grid, layout));
  }
});

test('a link file saved as UTF-16 with CRLF reads the same', () => {
  expect(reread(Buffer.from(`\ufeff${linkText(modbus).replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(modbus);
});

test('an error names the file, the line, the endpoint and the field', () => {
  const read = () => reread(edited(modbus, 'bus-voltage', { element: 'a1' }));
  expect(read).toThrow(InputError);
  expect(read).toThrow(
    /rig\.json: line 13.*endpoints\["typhoon"\]\.signals\[0\]\.element: the case has no bus "a1"; did you mean "A1"\?/,
  );
});

test.each<[string, LinkFile]>([
  ['must be 1', { ...modbus, format: 2 as 1 }],
  ['did you mean "address"', edited(modbus, 'load', { adress: 3 })],
  ['did you mean "bus-voltage"', edited(modbus, 'load', { kind: 'bus-votlage' })],
  ['load needs the id of a load', edited(modbus, 'load', { element: undefined })],
  ['counter belongs to the endpoint', edited(modbus, 'counter', { element: 'A1' })],
  ['load D-E1 is mapped twice', edited(modbus, 'load', { element: 'D-E1' })],
  ['load D-B1 at input 1-2 overlaps bus-voltage A1 at input 0-1', edited(modbus, 'load', { address: 1 })],
  ['runs past the end of its table', edited(modbus, 'load', { address: 65_535 })],
  ['runs past the end of its frame of 200 bytes', withEndpoints(frames, { receiveBytes: 200 })],
  ['the input table is read-only', edited(modbus, 'set-power', { table: 'input' })],
  ['holds single bits', edited(modbus, 'load', { table: 'discrete' })],
  ['narrower than a register', edited(modbus, 'load', { type: 'int8' })],
  ['counter does not fit in a single bit', edited(frames, 'counter', { type: 'bool' })],
  ['load is in MW, kW, W, pu, not kV', edited(modbus, 'load', { unit: 'kV' })],
  ['open-command takes no sign', edited(modbus, 'open-command', { sign: -1 })],
  ['must be below max', edited(modbus, 'load', { min: 5, max: 1 })],
  ['signature needs its constant', edited(modbus, 'signature', { value: undefined })],
  ['70000 does not fit in uint16', edited(modbus, 'map-version', { value: 70_000 })],
  ['cannot reveal swapped bytes', edited(modbus, 'signature', { type: 'uint32', value: 0x12341234 })],
  ['steps of 0.001 pu; a set-point needs 0.0001 pu', edited(modbus, 'set-voltage', { type: 'uint16', scale: 0.001 })],
  ['needs set-point-commit on the same endpoint', without(modbus, 'set-point-commit')],
  ['set-voltage Cb-B2 needs set-power', without(modbus, 'set-power Cb-B2')],
  ['open-command C2-D1 needs close-command', without(modbus, 'close-command C2-D1')],
  [
    '"C2-D1" has breaker commands, so it needs breaker-closed',
    without(modbus, 'breaker-closed C2-D1', 'breaker-open C2-D1'),
  ],
  ['no bus-voltage is mapped', without(modbus, 'bus-voltage')],
  ['bus-voltage B1 and converter-power Cb-B1 are both left out', without(modbus, 'bus-voltage B1', 'converter-power')],
  [
    '"Cb-B2" follows set-points',
    withSignals(modbus, (all) =>
      all.filter(({ kind, element }) => element !== 'Cb-B2' || !/^(set|applied)-/.test(kind)),
    ),
  ],
  ['another endpoint has this id', { ...modbus, endpoints: [...modbus.endpoints, ...modbus.endpoints] }],
  ['with no port or prefix', withEndpoints(modbus, { host: 'localhost:502' })],
  [
    'needs the IP address of its peer',
    withEndpoints(frames, { socket: { role: 'listen', host: '0.0.0.0', port: 5000 } }),
  ],
  [
    'cannot reach a socket on loopback',
    withEndpoints(frames, { socket: { role: 'listen', port: 5000, peer: '192.0.2.1' } }),
  ],
  [
    'only a listening socket has a peer',
    withEndpoints(frames, { socket: { role: 'dial', port: 5000, peer: '127.0.0.1' } }),
  ],
  [
    'another socket listens',
    withEndpoints(frames, { socket: { role: 'listen', port: 5000 }, commandSocket: { role: 'listen', port: 5000 } }),
  ],
])('a bad link file is refused: %s', (cause, link) => {
  expect(() => reread(link)).toThrow(cause);
});

test('a limit on requests must leave room for the widest value', () => {
  expect(reread(withEndpoints(modbus, { maxRegistersPerRequest: 2 })).endpoints).toMatchObject([
    { maxRegistersPerRequest: 2 },
  ]);
  expect(() => reread(withEndpoints(modbus, { maxRegistersPerRequest: 1 }))).toThrow(
    /maxRegistersPerRequest: must be at least 2/,
  );
});
