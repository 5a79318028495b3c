<script setup lang="ts">
import { Send, TriangleAlert } from '@lucide/vue';
import { computed, ref } from 'vue';
import { isInsecure } from '../../electron/protocol/security.ts';
import { type Contingency, describeOutage } from '../../solver/analysis/contingency/contingencies.ts';
import { singleLinePoint, withPositionsOf } from '../../solver/case/single-line.ts';
import { counted } from '../../solver/case/wording.ts';
import { titleOf } from '../captions.ts';
import { effectText } from '../contingencies/effect-text.ts';
import { useLiveStore } from '../stores/live.ts';
import { useResultsStore } from './results-store.ts';
import { useStudyStore } from './study-store.ts';
import { isWithinLimits, switchesBetween, verdictOf } from './verdict.ts';
import AppButton from '../ui/AppButton.vue';
import ProposeDialog from './ProposeDialog.vue';

const props = defineProps<{ after?: Contingency }>();

const live = useLiveStore();
const study = useStudyStore();
const results = useResultsStore();
const proposing = ref(false);

const answer = computed(() => (results.shown.stale ? undefined : results.shown.answer));
const verdict = computed(() => {
  const { after } = props;
  if (!study.isValid)
    return { bad: true, text: `Not solved: ${counted(study.problems.length, 'field')} to correct first.` };
  if (!answer.value) return { text: 'Calculating…' };
  if (after) return { bad: isInsecure(after), text: `After ${describeOutage(after.outage)}: ${effectText(after)}.` };
  return { bad: !isWithinLimits(answer.value), text: verdictOf(answer.value, results.atStart?.state) };
});

const layer = computed(() => answer.value?.state?.layer);
/** What the method on show has switched, and all that differs from the start, by hand too. */
const byMethod = computed(() => (layer.value && study.grid ? switchesBetween(study.grid, layer.value) : []));
const sinceStart = computed(() => (layer.value && study.origin ? switchesBetween(study.origin.grid, layer.value) : []));

function keepPositions(): void {
  const point = answer.value?.state?.point;
  if (point) study.edit((grid) => withPositionsOf(grid, singleLinePoint(grid, point)));
}
</script>

<template>
  <div :class="['row', 'verdict', { bad: verdict.bad }]">
    <select
      :value="results.shown.name"
      aria-label="Method on show"
      @change="results.chosen = ($event.target as HTMLSelectElement).value"
    >
      <option v-for="{ name } in results.methods" :key="name">{{ name }}</option>
    </select>
    <TriangleAlert v-if="verdict.bad" class="icon" aria-hidden="true" />
    <p class="grow small" role="status" aria-label="Verdict">{{ verdict.text }}</p>
    <AppButton v-if="answer?.status === 'failed'" small @click="results.retry">Try again</AppButton>
    <AppButton v-if="byMethod.length > 0" small :title="`${titleOf(byMethod)} in the study`" @click="keepPositions">
      Keep the positions
    </AppButton>
    <AppButton v-if="sinceStart.length > 0 && live.state" small :icon="Send" @click="proposing = true">
      Propose to live…
    </AppButton>
    <ProposeDialog v-if="proposing" :operations="sinceStart" :lines="layer?.lines ?? []" @close="proposing = false" />
  </div>
</template>

<style scoped>
.verdict {
  min-height: 3rem;
  padding: 0 var(--space-3);
  border-top: 1px solid var(--border);
  background: var(--surface-panel);
}

.bad {
  background: var(--medium-soft);
}

select {
  flex: none;
  height: 1.85rem;
}

.icon {
  color: var(--medium-text);
}
</style>
