import { onScopeDispose } from 'vue';

/** Runs the task one call at a time. All calls that come meanwhile share one further run, unless the scope has ended. */
export function useCoalesced(task: () => Promise<void>): () => Promise<void> {
  let [isDue, isRunning] = [false, false];
  onScopeDispose(() => (isDue = false));

  return async () => {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isDue) {
        isDue = false;
        await task();
      }
    } finally {
      isRunning = false;
    }
  };
}
