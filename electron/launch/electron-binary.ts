import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A download on a slow line may take minutes, and is left alone for as long as it moves. */
const STALL_MS = 15_000;
const LOOKS_PER_STALL = 30;

/** The installer prints an error without its cause, and that of `fetch` says only "fetch failed". */
const SHOW_FETCH_CAUSE = `const plain = fetch;
globalThis.fetch = (...args) => plain(...args).catch((error) => {
  while (error.cause ?? error.errors) error = error.cause ?? error.errors[0];
  throw error;
});`;

export interface Blocked {
  /** Why there will be no window, as the first half of a sentence. */
  blockingReason: string;
  remedy?: string;
}

export async function findElectron(): Promise<string | Blocked> {
  const chosen = process.env.MTDC_ELECTRON;
  if (chosen) return existsSync(chosen) ? chosen : { blockingReason: `MTDC_ELECTRON names no file (${chosen})` };
  let manifest: string;
  try {
    manifest = createRequire(import.meta.url).resolve('electron/package.json');
  } catch {
    return { blockingReason: 'Electron is not installed' };
  }
  return binaryOf(dirname(manifest));
}

/** The electron package downloads its binary on first use, and on its own would wait on a dead network for minutes. */
export async function binaryOf(packageFolder: string, stallMs = STALL_MS): Promise<string | Blocked> {
  const failure = installedBinary(packageFolder) ? undefined : await install(packageFolder, stallMs);
  return installedBinary(packageFolder) ?? { blockingReason: `Electron's binary is missing and ${failure}` };
}

export function installedBinary(packageFolder: string): string | undefined {
  const pointer = join(packageFolder, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  return [join(packageFolder, 'dist', readFileSync(pointer, 'utf8'))].find(existsSync);
}

/** The installer goes direct unless told otherwise, and does not know npm's own proxy settings. */
function proxySettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const http = env.http_proxy || env.HTTP_PROXY || env.npm_config_proxy;
  const https = env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy || http;
  if (!https) return {};
  const direct = env.no_proxy || env.NO_PROXY || env.npm_config_noproxy;
  return { ELECTRON_GET_USE_PROXY: 'true', http_proxy: http ?? https, https_proxy: https, no_proxy: direct };
}

/**
 * Runs the package's own installer, whose progress shows as growth of its temporary folder and then of dist/.
 * Returns what went wrong, should there still be no binary.
 */
async function install(packageFolder: string, stallMs: number): Promise<string> {
  const scratch = mkdtempSync(join(tmpdir(), 'mtdc-electron-'));
  const preload = `data:text/javascript,${encodeURIComponent(SHOW_FETCH_CAUSE)}`;
  const installer = spawn(process.execPath, ['--import', preload, join(packageFolder, 'install.js')], {
    env: { ...process.env, ...proxySettings(process.env), TMPDIR: scratch, TEMP: scratch, TMP: scratch },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let errors = '';
  installer.stderr.setEncoding('utf8').on('data', (text: string) => (errors += text));
  const bytesSoFar = (): number => bytesIn(scratch) + bytesIn(join(packageFolder, 'dist'));
  let seenBytes = bytesSoFar();
  let idleLooks = 0;
  let announced = false;
  const watch = setInterval(() => {
    const bytes = bytesSoFar();
    idleLooks = bytes === seenBytes ? idleLooks + 1 : 0;
    seenBytes = bytes;
    if (idleLooks === 0 && !announced) console.log('Downloading Electron, on this first start only…');
    announced ||= idleLooks === 0;
    if (idleLooks >= LOOKS_PER_STALL) installer.kill();
  }, stallMs / LOOKS_PER_STALL);
  try {
    await once(installer, 'close');
    if (installer.killed) return `could not be downloaded (nothing arrived for ${stallMs / 1000} s)`;
    return `its installer failed (${/^\w*Error\b.*?: (.*)/m.exec(errors)?.[1] ?? 'it gave no reason'})`;
  } finally {
    clearInterval(watch);
    rmSync(scratch, { recursive: true, force: true });
  }
}

function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    const files = names.map((name) => statSync(join(folder, name))).filter((entry) => entry.isFile());
    return files.reduce((sum, { size }) => sum + size, 0);
  } catch {
    // Not there yet, or moved while it was being read.
    return 0;
  }
}
