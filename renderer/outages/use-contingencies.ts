import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import {
  type Contingency,
  eachContingency,
  rankContingencies,
} from '../../solver/analysis/contingency/contingencies.ts';
import { networkOf } from '../../solver/model/compile.ts';
import { type HeldState, heldStateOf } from './held-state.ts';

export interface Analysis {
  held: HeldState;
  /** Worst first. */
  ranked: Contingency[];
}

/** The window is given back after this long, so that a large grid never holds up a click. */
const SLICE_MS = 8;

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Every outage of the state on show. The last result stays until the next is whole. */
export function useContingencies(state: () => ConsoleState): ShallowRef<Analysis | undefined> {
  const analysis = shallowRef<Analysis>();
  let [isDue, isRunning, isDisposed] = [false, false, false];

  async function analyse(held: HeldState): Promise<Analysis | undefined> {
    const all: Contingency[] = [];
    let yieldAtMs = performance.now() + SLICE_MS;
    for (const contingency of eachContingency(networkOf(held.grid, 'contingency'), held.setPoints)) {
      all.push(contingency);
      if (performance.now() < yieldAtMs) continue;
      await pause();
      if (isDisposed) return undefined;
      yieldAtMs = performance.now() + SLICE_MS;
    }
    return { held, ranked: rankContingencies(all) };
  }

  async function renew(): Promise<void> {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isDue && !isDisposed) {
        isDue = false;
        const held = heldStateOf(state());
        analysis.value = held && (await analyse(held));
      }
    } finally {
      isRunning = false;
    }
  }

  const inputs = (['goodReading', 'inEffect', 'overrides'] as const).map((part) => () => state()[part]);
  watch([...inputs, () => state().security?.screening?.asMeasured], renew, { immediate: true });
  onScopeDispose(() => (isDisposed = true));
  return analysis;
}
