import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** This module lies one folder below the package's root both as source (electron/) and when built (dist/). */
export const PACKAGE_ROOT = resolve(fileURLToPath(import.meta.url), '../..');

export function resourcePath(...parts: string[]): string {
  return join(PACKAGE_ROOT, 'resources', ...parts);
}

export function builtPath(...parts: string[]): string {
  return join(PACKAGE_ROOT, 'dist', ...parts);
}

/** A worker's source is <name>-worker.ts under electron/; the build gives each such file an entry of its own. */
export function workerUrl(name: `${string}-worker`): URL {
  if (!import.meta.url.endsWith('.ts')) return pathToFileURL(builtPath(`${name}.js`));
  const sources = join(PACKAGE_ROOT, 'electron');
  const path = readdirSync(sources, { recursive: true, encoding: 'utf8' }).find(
    (each) => basename(each) === `${name}.ts`,
  );
  if (!path) throw new Error(`No folder of electron/ holds ${name}.ts`);
  return pathToFileURL(join(sources, path));
}

/** Where the journal, the settings and the recent cases live, for the desktop window and the browser alike. */
export function dataFolder(env = process.env, platform = process.platform): string {
  if (env.MTDC_DATA_DIR) return resolve(env.MTDC_DATA_DIR);
  // Not the roaming profile: SQLite's locks do not hold on a network share.
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'MTDC Console');
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'MTDC Console');
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'mtdc-console');
}
