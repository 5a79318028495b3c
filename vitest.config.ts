import { defineConfig } from 'vitest/config';

/** Many cycles of a whole console. `npm run test:long` runs them, so that `npm test` stays quick. */
export const LONG_RUNS = [
  'test/electron/control/**/{bipole,emergency,faults,hidden-blackout,imperfect-plant,orders,proposals,ramps,recovery,restart,security,taking-over,three-rules}.test.ts',
  'test/electron/link/closed-loop.test.ts',
  'test/electron/app/exercise.test.ts',
  'test/electron/cli/{study,tutorial}.test.ts',
];

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: LONG_RUNS,
    globalSetup: 'scripts/build/kernel.ts',
    // The default leaves one core idle, which on two is half the machine.
    maxWorkers: '100%',
    // Solver threads and child processes load TypeScript source, which is slow to strip each time.
    env: { NODE_COMPILE_CACHE: 'node_modules/.cache/node-compile' },
    // Only there to end a hang: speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
