import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './test/e2e/support/chromium.ts';

export default defineConfig({
  testDir: 'test/e2e',
  globalSetup: './test/e2e/support/build.ts',
  // Most of a test's time is spent waiting for the console's next cycle.
  workers: 2,
  reporter: 'list',
  // Only there to end a hang: speed is measured in bench/.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: { viewport: { width: 1366, height: 768 }, launchOptions: chromiumOptions(), screenshot: 'only-on-failure' },
  projects: [
    { name: 'browser', testMatch: '*.spec.ts', testIgnore: ['desktop*', 'package*'] },
    // Its windows share one display, and would take the focus from each other.
    { name: 'desktop', testMatch: 'desktop*.spec.ts', workers: 1 },
    // One of its tests rebuilds the files that another packs.
    { name: 'package', testMatch: 'package*.spec.ts', timeout: 600_000, workers: 1 },
  ],
});
