import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

/** The Node that npm installed for this platform. It is one of the optional dependencies, which are all Nodes. */
export function bundledNode() {
  for (const name of Object.keys(require('../package.json').optionalDependencies)) {
    const manifest = require.resolve
      .paths(name)
      .map((folder) => join(folder, name, 'package.json'))
      .find(existsSync);
    if (!manifest) continue;
    const { os, cpu, bin } = JSON.parse(readFileSync(manifest, 'utf8'));
    if (os === process.platform && cpu === process.arch) return { name, path: join(dirname(manifest), bin.node) };
  }
  return undefined;
}
