import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { ProposalOption } from '../../electron/protocol/records.ts';
import { type ConsoleState, dataAgeMs } from '../../electron/protocol/state.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { STORED_UNITS, unitsOf } from '../../solver/case/units.ts';
import { shownBaseKv, shownUnits } from '../format.ts';
import { useReplayStore } from '../replay/replay-store.ts';
import { useLiveStore } from './live.ts';
import { usePreferenceStore } from './preferences.ts';

/** What is on show, live or replayed, and what the operator has picked out in it. */
export const useScreenStore = defineStore('screen', () => {
  const live = useLiveStore();
  const replay = useReplayStore();
  const preferences = usePreferenceStore();

  const replaying = computed<boolean>(() => replay.active);
  const state = computed<ConsoleState | undefined>(() => (replay.active ? replay.state : live.state));
  const source = computed<string | undefined>(() => (replay.active ? replay.source : live.source));
  const nowMs = computed<number>(() => (replay.active ? replay.nowMs : live.nowMs));
  /** Tells one showing from the next. The running session has the same source live and replayed. */
  const showing = computed(() => `${replay.active ? 'replay' : 'live'} ${source.value}`);
  const outOfTouch = computed(() => !replay.active && live.unreachable !== undefined);

  const stale = computed(
    () =>
      !state.value || outOfTouch.value || dataAgeMs(state.value, nowMs.value) > 1000 * state.value.settings.staleAfterS,
  );
  const readOnly = computed(
    () => replay.active || outOfTouch.value || !live.inControl || live.state?.ended !== undefined,
  );

  const selected = shallowRef<ElementRef>();
  /** By its ids, so that the preview follows the option's figures and goes when it goes. */
  const previewed = shallowRef<{ proposalId: string; optionId: string }>();
  const preview = computed<ProposalOption | undefined>(() =>
    state.value?.proposals
      .find(({ id }) => id === previewed.value?.proposalId)
      ?.options.find(({ id }) => id === previewed.value?.optionId),
  );

  /** While a study is on show, figures are in the units of its grid. */
  const studied = shallowRef<GridCase>();
  watch(
    () => studied.value ?? state.value?.grid,
    (grid) => {
      shownUnits.value = grid ? unitsOf(grid) : STORED_UNITS;
      shownBaseKv.value = new Map(grid?.buses.map(({ id, baseKv }) => [id, baseKv]));
    },
    { flush: 'sync', immediate: true },
  );
  watch(showing, () => (selected.value = previewed.value = undefined), { flush: 'sync' });

  return {
    replaying,
    state,
    source,
    showing,
    outOfTouch,
    nowMs,
    stale,
    readOnly,
    studied,
    selected,
    previewed,
    preview,
    theme: computed(() => preferences.theme),
  };
});
