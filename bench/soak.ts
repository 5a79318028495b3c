// Runs the soak on built code, as users run the console. From the source, every thread would also hold a TypeScript compiler.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { PACKAGE_ROOT } from '../electron/locations.ts';
import { mainProcessBundle } from '../scripts/build/main-process.ts';

execFileSync(process.execPath, [join(PACKAGE_ROOT, 'scripts/build.ts')], { stdio: 'inherit' });
const dir = mkdtempSync(join(PACKAGE_ROOT, '.soak-'));
try {
  await build(mainProcessBundle({ run: join(PACKAGE_ROOT, 'bench/soak/run.ts') }, { dir }));
  const args = [join(dir, 'run.js'), ...process.argv.slice(2)];
  process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
} finally {
  rmSync(dir, { recursive: true });
}
