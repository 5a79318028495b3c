import { setFlagsFromString } from 'node:v8';

/** Left alone, each thread's young generation grows to 128 MB or more, and resident memory with it. */
export const WORKER_YOUNG_MB = 24;

/** V8 counts a young generation as two semi-spaces, and as much as one of them for large objects. */
const WORKER_SEMI_SPACE_MB = WORKER_YOUNG_MB / 3;

/**
 * Keeps the main thread's young generation from growing any further. Its maximum is fixed before any script runs, but
 * its growth factor is not. That factor holds for every thread, so workers then start at their full size.
 */
export function holdYoungGeneration(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString(`--min-semi-space-size=${WORKER_SEMI_SPACE_MB}`);
}
