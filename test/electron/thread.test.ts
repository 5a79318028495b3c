import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

const THREAD = new URL('../../electron/thread.ts', import.meta.url);

/** Under these flags V8 collects each piece of WebAssembly code that falls out of use, and says so. */
function traceOfThreadsComingAndGoing(flagsOnceStarted = ''): string {
  const script = `
    import('${THREAD.href}').then(async ({ Thread }) => {
      v8.setFlagsFromString('--stress-wasm-code-gc --trace-wasm-code-gc');
      process.on('worker', () => v8.setFlagsFromString('${flagsOnceStarted}'));
      for (let round = 0; round < 2; round++)
        await new Thread('solver-worker').call('absent', [], 60000).catch(({ message }) => console.log(message));
    });`;
  // With nothing cached, each thread runs Node's reader of TypeScript, which is WebAssembly.
  const env = { ...process.env, NODE_COMPILE_CACHE: undefined };
  return execFileSync(process.execPath, ['--eval', script], { encoding: 'utf8', env });
}

test('no WebAssembly code is collected while threads come and go, since that can abort the process', () => {
  const trace = traceOfThreadsComingAndGoing();
  expect(trace.match(/it failed with TypeError/g)).toHaveLength(2);
  expect(trace).not.toContain('Starting GC');
  expect(traceOfThreadsComingAndGoing('--wasm-code-gc')).toContain('Starting GC');
});
