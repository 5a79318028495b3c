import { promiseTimeout } from '@vueuse/core';
import { ref, shallowRef, watch, type Ref } from 'vue';
import { markerOf, sampleAfter, type Trends } from '../../electron/protocol/trends.ts';
import { useLiveStore } from '../stores/live.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useCoalesced } from '../ui/use-coalesced.ts';
import { knownAt, NO_TRENDS, samplesIn, samplesToAsk } from './history.ts';
import type { TimeChoice, TimeWindow } from './time-window.ts';

export interface TrendHistory {
  trends: Readonly<Ref<Trends>>;
  /** Why the journal's part is missing. */
  problem: Readonly<Ref<string | undefined>>;
}

/** Reading the journal takes the main process's time, so requests keep this far apart. */
const REST_MS = 250;

/**
 * The trends of a window, from the journal. Live samples are added as they come, and when they have doubled what is
 * held, the journal is asked again and thins them.
 */
export function useHistory(choice: Readonly<Ref<TimeChoice>>, window: Readonly<Ref<TimeWindow>>): TrendHistory {
  const [live, screen] = [useLiveStore(), useScreenStore()];
  const trends = shallowRef(NO_TRENDS);
  const problem = ref<string>();

  const refresh = useCoalesced(async () => {
    await load();
    await promiseTimeout(REST_MS);
  });

  async function load(): Promise<void> {
    const { source, state } = screen;
    if (source === undefined || !state) return;
    const rimMs = 2000 * state.settings.cycleS;
    const toMs = Math.min(window.value.toMs + rimMs, state.at.elapsedMs);
    const fromMs = Math.max(0, Math.min(window.value.fromMs, toMs) - rimMs);
    const reply = await live.request('trends', { source, fromMs, toMs, maxSamples: samplesToAsk(state.grid) });
    if (source !== screen.source || !screen.state) return;
    problem.value = reply.ok ? undefined : reply.reason;
    if (!reply.ok) return;
    const lastMs = reply.value.samples.at(-1)?.elapsedMs ?? -1;
    const since = screen.replaying || choice.value.endMs !== undefined ? [] : trends.value.samples;
    const samples = [
      ...reply.value.samples,
      ...since.filter(({ elapsedMs }) => elapsedMs >= toMs && elapsedMs > lastMs),
    ];
    trends.value = knownAt({ samples, markers: reply.value.markers }, screen.state);
  }

  live.onEntry((entry, state) => {
    if (screen.replaying || choice.value.endMs !== undefined) return;
    if (markerOf(entry.event)) void refresh();
    const sample = sampleAfter(entry, state);
    if (!sample) return;
    const most = 2 * samplesToAsk(state.grid);
    const samples = [...samplesIn(trends.value.samples, window.value), sample];
    if (samples.length > 0.9 * most) void refresh();
    trends.value = { ...trends.value, samples: samples.slice(-most) };
  });

  watch([() => screen.source, () => screen.replaying], () => (trends.value = NO_TRENDS), { flush: 'sync' });
  watch([() => screen.source, () => screen.replaying, () => live.view, choice], refresh, { immediate: true });
  watch(
    () => screen.replaying && screen.state?.at.seq,
    () => {
      if (!screen.replaying || !screen.state) return;
      trends.value = knownAt(trends.value, screen.state);
      void refresh();
    },
  );
  return { trends, problem };
}
