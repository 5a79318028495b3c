import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'vite';
import { builtPath, PACKAGE_ROOT } from '../electron/locations.ts';
import { writeDeclarations } from './build/declarations.ts';
import { Licences } from './build/licences.ts';
import { mainProcessBundle } from './build/main-process.ts';
import buildKernel from './build/kernel.ts';

const source = (path: string): string => join(PACKAGE_ROOT, path);
const licences = new Licences(source('node_modules/better-sqlite3'));

const workers = readdirSync(source('electron'), { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('-worker.ts'),
);
const entries = {
  cli: source('electron/cli/main.ts'),
  desktop: source('electron/desktop/main.ts'),
  solver: source('solver/index.ts'),
  ...Object.fromEntries(workers.map((path) => [basename(path, '.ts'), join(source('electron'), path)])),
};

await buildKernel();
rmSync(builtPath(), { recursive: true, force: true });
await Promise.all([
  build(mainProcessBundle(entries, { chunkFileNames: '[name]-[hash].js' }, [licences.collector()])),
  // A sandboxed preload must be one CommonJS file.
  build(
    mainProcessBundle(
      { preload: source('electron/desktop/preload.ts') },
      { format: 'cjs', entryFileNames: '[name].cjs' },
      [licences.collector()],
    ),
  ),
  build({ configFile: source('renderer/vite.config.ts'), logLevel: 'warn', plugins: [licences.collector()] }),
]);
writeDeclarations(entries.solver, builtPath('types'));

const notices = [readFileSync(source('scripts/build/embedded-software.txt'), 'utf8').trim(), ...licences.notices()];
writeFileSync(builtPath('THIRD-PARTY-LICENSES.txt'), `${notices.join(`\n\n${'='.repeat(80)}\n\n`)}\n`);
