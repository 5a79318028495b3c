import type { InlineConfig, PluginOption, Rolldown } from 'vite';
import { builtPath, PACKAGE_ROOT } from '../../electron/locations.ts';
import { inlineWasm } from './inline-wasm.ts';

/** It lands directly in dist/, unless `output` names another folder as deep: electron/locations.ts expects to be there. */
export function mainProcessBundle(
  input: Record<string, string>,
  output: Rolldown.OutputOptions,
  plugins: PluginOption[] = [],
): InlineConfig {
  return {
    root: PACKAGE_ROOT,
    configFile: false,
    logLevel: 'warn',
    plugins: [inlineWasm(), ...plugins],
    // The optional native helpers of ws are not shipped.
    define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
    ssr: { noExternal: true, external: ['electron', 'better-sqlite3'] },
    build: { ssr: true, target: 'node20', outDir: builtPath(), emptyOutDir: false, rolldownOptions: { input, output } },
  };
}
