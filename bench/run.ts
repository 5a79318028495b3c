import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { join } from 'node:path';

const AREAS = ['dispatch', 'solver', 'ac', 'link', 'journal', 'formats', 'screen', 'plant'];

const asked = process.argv.slice(2);
const unknown = asked.find((area) => !AREAS.includes(area));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${AREAS.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
// A process each, so that one area's memory and warm code do not flatter or burden the next.
for (const area of asked.length > 0 ? asked : AREAS) {
  const script = join(import.meta.dirname, `${area}.ts`);
  const { status } = spawnSync(process.execPath, ['--expose-gc', script], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
