import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { STOP_SIGNALS } from '../app/stop-signals.ts';
import { builtPath, PACKAGE_ROOT } from '../locations.ts';
import { findElectron, type Blocked } from './electron-binary.ts';
import { OPENED_LINE } from './opened-line.ts';
import { blockedBySandbox, blockedBySystem } from './system.ts';

const BAD_INPUT = 2;

export type DesktopOutcome = { exitStatus: number } | Blocked;

/** Runs the desktop application with these arguments until it ends, or says why it cannot open. */
export async function runDesktop(args: readonly string[]): Promise<DesktopOutcome> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (!['win32', 'darwin'].includes(process.platform) && !DISPLAY && !WAYLAND_DISPLAY) {
    return { blockingReason: 'There is no display' };
  }
  const tooOld = blockedBySystem();
  if (tooOld) return tooOld;
  const electron = await findElectron();
  if (typeof electron !== 'string') return electron;
  if (!existsSync(builtPath('desktop.js'))) return { blockingReason: 'The desktop application is not built' };
  // Chromium's sandbox does not run as root.
  return supervise(electron, [PACKAGE_ROOT, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), ...args]);
}

export async function supervise(executable: string, args: readonly string[]): Promise<DesktopOutcome> {
  // Editors built on Electron leave this in their terminals, and it would turn ours into a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  // Chromium keeps descriptor 3 for itself.
  const child = spawn(executable, args, { env, stdio: ['ignore', 'pipe', 'pipe', 'ignore', 'ipc'] });
  let opened = false;
  let stopped = false;
  let earlyErrors = '';
  child.stdout?.setEncoding('utf8').on('data', (text: string) => {
    process.stdout.write(text);
    if (opened || !text.includes(OPENED_LINE)) return;
    opened = true;
    process.stderr.write(earlyErrors);
  });
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    if (opened) process.stderr.write(text);
    else earlyErrors += text;
  });

  function passOn(signal: NodeJS.Signals): void {
    stopped = true;
    // As a message, for on Windows `kill` would end the window at once, and the terminal's Ctrl+C does not reach it.
    child.send(signal, (error) => error && child.kill(signal));
  }

  for (const signal of STOP_SIGNALS) process.on(signal, passOn);
  try {
    const [status] = (await once(child, 'close')) as [number | null];
    if (opened || stopped || status === 0) return { exitStatus: status ?? 1 };
    if (status !== BAD_INPUT) {
      return (
        blockedBySandbox(earlyErrors, executable) ?? {
          blockingReason: `Electron did not start (${causeIn(earlyErrors)})`,
        }
      );
    }
    process.stderr.write(earlyErrors);
    return { exitStatus: BAD_INPUT };
  } catch (error) {
    return { blockingReason: `Electron did not start (${(error as Error).message})` };
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, passOn);
  }
}

/** The line of Chromium's log that tells most, without its prefix. */
function causeIn(log: string): string {
  const lines = log.split('\n').filter((line) => line.trim() !== '');
  const cause = lines.find((line) => /FATAL|X server|shared librar/.test(line)) ?? lines.at(-1) ?? 'it gave no reason';
  return cause.replace(/^\[.*?\] /, '').trim();
}
