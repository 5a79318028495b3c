<script setup lang="ts">
import { computed } from 'vue';
import type { PreviewedState } from '../../electron/protocol/consequence.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { totalMw } from '../../electron/protocol/supply.ts';
import { peakLoadingOf } from '../../solver/model/limits.ts';
import { violationsText } from '../captions.ts';
import { loadingText } from '../contingencies/effect-text.ts';
import { mw, NO_VALUE, perHour } from '../format.ts';
import { redispatchThrough } from './redispatch.ts';
import type { Preview } from './use-consequence.ts';
import ContingencyChanges from '../contingencies/ContingencyChanges.vue';
import AppButton from '../ui/AppButton.vue';
import AppNotice from '../ui/AppNotice.vue';
import FactList from '../ui/FactList.vue';
import RedispatchTable from './RedispatchTable.vue';

const props = defineProps<{ state: ConsoleState; preview: Preview }>();
const emit = defineEmits<{ retry: [] }>();

const MEASURES: Record<string, (candidate: PreviewedState) => string | undefined> = {
  'Load not served': ({ unserved }) => mw(totalMw(unserved)),
  Violations: ({ violations }) => (violations.length > 0 ? violationsText(violations) : 'none'),
  'Highest loading': (state) => loadingText(peakLoadingOf(state)) ?? NO_VALUE,
  Loss: ({ lossMw }) => mw(lossMw, 2),
  Cost: ({ costPerH }) => (costPerH === undefined ? undefined : perHour(costPerH)),
};

const figures = computed(() => {
  if (typeof props.preview === 'string' || !('after' in props.preview)) return undefined;
  const { before, after, caveats = [], contingencies } = props.preview;
  const facts = Object.entries(MEASURES)
    .filter(([, of]) => of(before) && of(after))
    .map(([name, of]): [string, string] => [
      name,
      of(before) === of(after) ? `${of(after)}, unchanged` : `${of(before)} → ${of(after)}`,
    ]);
  return {
    caveats,
    contingencies,
    facts: Object.fromEntries(facts),
    moves: redispatchThrough(props.state.grid, before.converterMw, [after.converterMw]),
  };
});
const isSending = computed(() => props.state.mode === 'dispatch' && props.state.settings.method !== 'local-droop');
</script>

<template>
  <section class="stack" aria-label="Consequence" aria-live="polite">
    <p v-if="preview === 'incomplete'" class="muted">Enter a figure to see what it will do.</p>
    <p v-else-if="preview === 'pending'" class="muted">Calculating the consequence…</p>
    <AppNotice v-else-if="'refused' in preview" tone="medium">{{ preview.refused }}</AppNotice>
    <AppNotice v-else-if="'unknown' in preview" tone="medium" title="Its consequence is not known.">
      {{ preview.unknown }}
      <template #actions><AppButton small @click="emit('retry')">Try again</AppButton></template>
    </AppNotice>
    <template v-else-if="figures">
      <div>
        <h3 class="caption">At the best dispatch, without it → with it</h3>
        <FactList :facts="figures.facts" />
      </div>
      <AppNotice v-for="caveat in figures.caveats" :key="caveat" tone="medium">{{ caveat }}</AppNotice>
      <ContingencyChanges v-if="figures.contingencies" :comparison="figures.contingencies" />
      <RedispatchTable :moves="figures.moves" from="Without it" to="With it" />
      <p v-if="!isSending" class="muted">No set-points are being sent. This redispatch follows once they are.</p>
    </template>
  </section>
</template>
