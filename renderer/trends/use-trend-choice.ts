import { useStorage } from '@vueuse/core';
import { computed, type ComputedRef } from 'vue';
import { offeredTrends, shownTrends, type TrendKind, withTrendAt } from './trend-kinds.ts';

interface TrendChoice {
  offered: ComputedRef<TrendKind[]>;
  shown: ComputedRef<TrendKind[]>;
  choose(place: number, kind: TrendKind): void;
}

/** The operator's three trends. They are stored like the theme, and a wall display on this computer follows them. */
export function useTrendChoice(hasCosts: () => boolean): TrendChoice {
  const stored = useStorage('mtdc.trends', '', undefined, { writeDefaults: false });
  const shown = computed(() => shownTrends(stored.value.split(','), hasCosts()));
  return {
    offered: computed(() => offeredTrends(hasCosts())),
    shown,
    choose: (place, kind) => (stored.value = withTrendAt(shown.value, place, kind).join(',')),
  };
}
