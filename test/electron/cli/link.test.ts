import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { casePath, projectPath } from '../../support/cases.ts';
import { freePorts } from '../../support/links.ts';
import { CLI_SOURCE, mtdc, scratchFolder } from '../../support/mtdc.ts';
import { SPARSE_LINK } from '../link/bench-top.ts';

const b4 = casePath('b4-modified');

test('a generated link is served by mtdc emulate and passes the probe, until the emulator is stopped', async () => {
  const [port] = await freePorts(1);
  const link = join(scratchFolder(), 'rig.json');
  expect((await mtdc('link', 'generate', b4, '--port', String(port), '-o', link)).status).toBe(0);

  const emulator = spawn(process.execPath, [CLI_SOURCE, 'emulate', b4, '--link', link]);
  onTestFinished(() => void emulator.kill());
  expect(String(await once(emulator.stdout, 'data'))).toContain(`listens on 127.0.0.1:${port}`);
  const probe = await mtdc('link', 'probe', b4, link, '--json');
  expect([probe.status, JSON.parse(probe.stdout).endpoints[0]]).toMatchObject([
    0,
    { id: 'typhoon', state: 'up', ok: true },
  ]);
  expect(await mtdc('emulate', b4, '--link', link)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the port is in use'),
  });

  emulator.kill('SIGTERM');
  const [status] = await once(emulator, 'exit');
  if (process.platform !== 'win32') expect(status).toBe(0);
  expect(await mtdc('link', 'probe', b4, link)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Nothing listens'),
  });
});

test("the table gives each signal's place, type and scale, and the frames' lengths", async () => {
  const { stdout } = await mtdc('link', 'table', b4, SPARSE_LINK);
  expect(stdout).toMatch(/^input 30-31 +converter-power Cb-A1 +from plant +int32 +kW +-1$/m);
  expect(stdout).toContain('meter: little-endian frames of 20 bytes from the plant and 8 bytes to it');
});

test("Typhoon's dict spells the word order and the types, and only for Modbus", async () => {
  const { stdout } = await mtdc('link', 'typhoon', b4, SPARSE_LINK);
  expect(stdout).toMatch(
    /'holding_register_output_addresses': \(\n +'\[3,2,1,0\]f, ' +# 0: set-voltage Cb-A1\n +'4i, '/,
  );
  expect(stdout).toContain("'slave_id': 17,");
  const frames = await mtdc('link', 'typhoon', b4, projectPath('resources/links/dspace-frames.json'));
  expect(frames).toMatchObject({ status: 2, stderr: expect.stringContaining('has no Modbus endpoint') });
});

test('--full-read-back adds the modes and the shed power, and nothing else', async () => {
  const kindsWith = async (...flags: string[]) => {
    const { endpoints } = JSON.parse((await mtdc('link', 'generate', b4, '--shedding', ...flags)).stdout);
    return new Set(JSON.stringify(endpoints).match(/"kind":"[a-z-]+"/g));
  };
  const added = (await kindsWith('--full-read-back')).difference(await kindsWith());
  expect([...added].sort()).toEqual(['"kind":"applied-mode"', '"kind":"shed-power"']);
});
