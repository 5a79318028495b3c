import type { PreContingency } from '../../electron/protocol/pre-contingency.ts';
import type { Contingency } from '../../solver/analysis/contingency/contingencies.ts';

/** Started with the window, since the host that serves its script may be gone by the time it is needed. */
const worker = new Worker(new URL('./analysis-worker.ts', import.meta.url), { type: 'module' });

/** The worker answers in the order in which it was asked. */
const waiting: { resolve(ranked: Contingency[]): void; reject(error: Error): void }[] = [];

worker.onmessage = ({ data }: MessageEvent<Contingency[]>): void => waiting.shift()?.resolve(data);
worker.onerror = ({ message }): void => waiting.shift()?.reject(new Error(message));

/** Worst first. */
export function analyseInWorker(base: PreContingency): Promise<Contingency[]> {
  return new Promise((resolve, reject) => {
    worker.postMessage(base);
    waiting.push({ resolve, reject });
  });
}
