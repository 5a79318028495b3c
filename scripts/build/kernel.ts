import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../electron/locations.ts';

const SOURCES = join(PACKAGE_ROOT, 'solver/numerics/conic/kernel');
const OUTPUT = `${SOURCES}-binary.ts`;
const FLAGS = '-O3 --runtime stub --uncheckedBehavior always --noAssert --importMemory --use abort='.split(' ');

/** Compiles the cone solver's kernel, unless that has been done. It becomes a module that source and bundles both import. */
export default async function buildKernel(): Promise<void> {
  const hash = createHash('sha256').update(FLAGS.join(' '));
  for (const name of readdirSync(SOURCES).sort()) hash.update(readFileSync(join(SOURCES, name)));
  const heading = `// Written by scripts/build/kernel.ts from sources with the hash ${hash.digest('hex')}.\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(heading)) return;

  const { main } = await import('assemblyscript/asc');
  const writeFile = (_: string, binary: Uint8Array | string): void =>
    writeFileSync(OUTPUT, `${heading}export const KERNEL_BASE64 = '${Buffer.from(binary).toString('base64')}';\n`);
  const { error, stderr } = await main(['iterate.ts', '--baseDir', SOURCES, '--outFile', 'kernel.wasm', ...FLAGS], {
    writeFile,
  });
  if (error) throw new Error(`The kernel does not compile:\n${stderr.toString()}`);
}
