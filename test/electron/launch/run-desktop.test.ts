import { describe, expect, it, vi } from 'vitest';
import { OPENED_LINE } from '../../../electron/launch/opened-line.ts';
import { supervise } from '../../../electron/launch/run-desktop.ts';
import { blockedBySandbox, blockedBySystem } from '../../../electron/launch/system.ts';

const run = (script: string) => supervise(process.execPath, ['-e', script]);

describe('the desktop application', () => {
  it('gives way to the browser, with the cause, when it dies before its window', async () => {
    const outcome = await run(`console.error('[1:FATAL:gpu.cc] No usable GPU!\\nmore'); process.exit(133)`);
    expect(outcome).toEqual({ blockingReason: 'Electron did not start (No usable GPU!)' });
    expect(await supervise('no-such-electron', [])).toEqual({ blockingReason: expect.stringContaining('ENOENT') });
  });

  it('names the cause and a remedy that keeps the sandbox, where the system forbids it', async () => {
    const log = '[1:FATAL:setuid_sandbox_host.cc(163)] The SUID sandbox helper binary was found, but is not configured';
    expect(await run(`console.error('${log}'); process.exit(133)`)).toEqual({
      blockingReason: expect.stringContaining("forbids the user namespaces that Chromium's sandbox needs"),
      remedy: expect.stringContaining('sudo'),
    });
    expect(blockedBySandbox(log, process.execPath, true)?.remedy).toContain(
      `"${process.execPath}" flags=(unconfined) { userns, }`,
    );
    expect(blockedBySandbox(log, process.execPath, false)?.remedy).toMatch(/chmod 4755 '.*chrome-sandbox'/);
  });

  it('is not started on macOS 12', () => {
    expect(blockedBySystem('darwin', '21.6.0')?.blockingReason).toContain('macOS 13');
    expect([blockedBySystem('darwin', '22.1.0'), blockedBySystem('linux', '6.1.0')]).toEqual([undefined, undefined]);
  });

  it('gets Ctrl+C as a message, which needs no signals', async () => {
    const listeners = vi.spyOn(process, 'on');
    const outcome = run(`process.on('message', (signal) => process.exit(signal === 'SIGINT' ? 5 : 6))`);
    listeners.mock.calls.find(([event]) => event === 'SIGINT')![1]('SIGINT');
    listeners.mockRestore();
    expect(await outcome).toEqual({ exitStatus: 5 });
  });

  it('is not replaced by a second console when it refuses its input, or dies after its window opened', async () => {
    expect(await run('process.exit(2)')).toEqual({ exitStatus: 2 });
    expect(await run(`console.log('${OPENED_LINE}'); process.exitCode = 7`)).toEqual({ exitStatus: 7 });
  });
});
