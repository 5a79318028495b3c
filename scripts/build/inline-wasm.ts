import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';

const READS_FROM_DISK = /const wasmPath = .*\s+const wasmBytes = .*/;
/** The build that the solver was tested with, and whose contents embedded-software.txt lists. */
const CLARABEL_SHA256 = 'faf04f52eded0e6f77d91f37b3a6ecc2547497746bd7d97ac9db75b07dd52bf2';

/** Clarabel's loader reads its WebAssembly from its own folder, which a bundle does not have. */
export function inlineWasm(): Plugin {
  return {
    name: 'inline-wasm',
    enforce: 'pre',
    transform: {
      filter: { id: /clarabel_wasm\.js$/ },
      handler(code, id) {
        if (!READS_FROM_DISK.test(code)) this.error(`${id} no longer loads its WebAssembly the way the build expects`);
        const wasm = readFileSync(join(dirname(id), 'clarabel_wasm_bg.wasm'));
        const hash = createHash('sha256').update(wasm).digest('hex');
        if (hash !== CLARABEL_SHA256) {
          this.error(
            `cvxjs ships another Clarabel (${hash}): test it, list its contents, and then set CLARABEL_SHA256`,
          );
        }
        const base64 = wasm.toString('base64');
        return code.replace(READS_FROM_DISK, `const wasmBytes = Buffer.from('${base64}', 'base64');`);
      },
    },
  };
}
