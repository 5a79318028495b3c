import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { binaryOf } from '../../../electron/launch/electron-binary.ts';
import { projectPath } from '../../support/cases.ts';
import { scratchFolder } from '../../support/mtdc.ts';

async function addressOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Electron's real installer in a folder of its own, with no proxy set and this mirror. */
function realInstaller(mirror: string) {
  const folder = scratchFolder();
  for (const file of ['install.js', 'package.json', 'checksums.json']) {
    cpSync(projectPath(`node_modules/electron/${file}`), join(folder, file));
  }
  symlinkSync(projectPath('node_modules'), join(folder, 'node_modules'), 'junction');
  for (const name of Object.keys(process.env)) if (/proxy/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv('npm_config_electron_mirror', mirror);
  vi.stubEnv('electron_config_cache', join(folder, 'cache'));
  onTestFinished(() => void vi.unstubAllEnvs());
  return folder;
}

describe("Electron's binary", () => {
  it("is fetched by the package's installer the first time, and only then", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'dist'));
    writeFileSync(
      join(folder, 'install.js'),
      `const { appendFileSync } = require('node:fs');
       appendFileSync(__dirname + '/dist/electron', 'binary');
       appendFileSync(__dirname + '/path.txt', 'electron');`,
    );
    expect(await binaryOf(folder)).toBe(join(folder, 'dist', 'electron'));
    expect(await binaryOf(folder)).toBe(join(folder, 'dist', 'electron'));
  });

  it('is given up on when the real installer gets no answer from its mirror', async () => {
    const folder = realInstaller(`http://${await addressOf(createServer())}/`);
    expect(await binaryOf(folder, 1500)).toEqual({
      blockingReason: expect.stringMatching(/nothing arrived for 1.5 s/),
    });
  });

  it('is missing for the reason that the installer met', async () => {
    const mirror = await addressOf(createServer((_, response) => response.end('not the archive')));
    expect(await binaryOf(realInstaller(`http://${mirror}/`))).toEqual({
      blockingReason: expect.stringMatching(/its installer failed \(Generated checksum .* did not match/),
    });
  });

  it.each(['HTTPS_PROXY', 'npm_config_https_proxy'])('is asked for through the proxy in %s', async (variable) => {
    const mirror = await addressOf(createServer());
    const asked: unknown[] = [];
    const proxy = createServer().on('connect', ({ url }, socket) => {
      asked.push(url);
      socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    });
    const folder = realInstaller(`https://${mirror}/`);
    vi.stubEnv(variable, `http://${await addressOf(proxy)}`);
    expect(await binaryOf(folder)).toEqual({ blockingReason: expect.stringContaining('Proxy response (407)') });
    expect(asked).toEqual([mirror]);
  });
});
