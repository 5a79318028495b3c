import { shallowRef, watch, type ShallowRef } from 'vue';
import { type PreContingency, preContingencyOf } from '../../electron/protocol/pre-contingency.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { Contingency } from '../../solver/analysis/contingency/contingencies.ts';
import { useCoalesced } from '../ui/use-coalesced.ts';
import { analyseInWorker } from './analysis-client.ts';

export interface Analysis {
  base: PreContingency;
  /** Worst first. */
  ranked: Contingency[];
}

/**
 * Every contingency of the state on show. The journal holds only the verdict of each analysis, so the rest is
 * calculated again, live and in replay alike. The last result stays until the next arrives.
 */
export function useContingencies(state: () => ConsoleState): ShallowRef<Analysis | undefined> {
  const analysis = shallowRef<Analysis>();
  const renew = useCoalesced(async () => {
    const base = preContingencyOf(state());
    analysis.value = base && { base, ranked: await analyseInWorker(base) };
  });

  const inputs = (['goodReading', 'inEffect', 'overrides'] as const).map((part) => () => state()[part]);
  watch([...inputs, () => state().security?.screening?.asMeasured], renew, { immediate: true });
  return analysis;
}
