<script setup lang="ts">
import { computed, onBeforeUnmount, ref, watchEffect } from 'vue';
import { describeOutage, type OutageRef } from '../../solver/analysis/contingency/contingencies.ts';
import { conductorCaseOf } from '../../solver/case/poles.ts';
import { hasCosts } from '../../solver/model/elements/generator.ts';
import { elementOf, elementsOf } from './edits.ts';
import { FORMS, type List } from './fields.ts';
import { CONTINGENCY_COLUMNS, elementColumns, methodColumns, RESULT_LISTS, switchesText } from './result-tables.ts';
import { useResultsStore } from './results-store.ts';
import { wholeId } from '../../solver/case/merge-conductors.ts';
import { useStudyStore } from './study-store.ts';
import { rowKey } from '../contingencies/contingency-rows.ts';
import DataTable from '../ui/DataTable.vue';
import EmptyState from '../ui/EmptyState.vue';
import SegmentedChoice from '../ui/SegmentedChoice.vue';

type Tab = 'methods' | 'outages' | List;

const study = useStudyStore();
const results = useResultsStore();
const picked = ref<Tab>('methods');

const tabs = computed<{ value: Tab; name: string }[]>(() => [
  { value: 'methods', name: 'Methods' },
  { value: 'outages', name: 'Contingencies' },
  ...RESULT_LISTS.filter((list) => study.grid?.[list]?.length).map((list) => ({
    value: list,
    name: FORMS[list].plural,
  })),
]);
const tab = computed(() => (tabs.value.some(({ value }) => value === picked.value) ? picked.value : 'methods'));
const answer = computed(() => results.shown.answer);
const columns = computed(() => methodColumns(!!study.lastValid && hasCosts(study.lastValid.grid)));

const elements = computed(() => {
  const list = tab.value;
  if (list === 'methods' || list === 'outages' || !answer.value?.state) return undefined;
  const grid = conductorCaseOf(answer.value.grid);
  const ids = elementsOf(grid, list).map(({ id }) => id);
  return { list, ids, rows: [...ids.keys()], columns: elementColumns(list, grid, answer.value.state) };
});

function select(list: List, shownId: string): void {
  const id =
    answer.value && (list === 'buses' || list === 'lines') ? wholeId(answer.value.grid, list, shownId) : shownId;
  if (study.grid && elementOf(study.grid, { list, id })) study.selected = { list, id };
}

function toggle(outage: OutageRef): void {
  results.outage = results.outage && describeOutage(results.outage) === describeOutage(outage) ? undefined : outage;
}

watchEffect(() => {
  results.wanted = tab.value === 'methods' ? 'all' : 'shown';
  if (tab.value !== 'outages') results.outage = undefined;
});
onBeforeUnmount(() => (results.wanted = 'nothing'));
</script>

<template>
  <section class="card headed" aria-label="Results">
    <header class="row">
      <SegmentedChoice :model-value="tab" label="Table" :choices="tabs" @update:model-value="picked = $event" />
      <p class="grow truncate muted small">
        {{ tab === 'methods' ? 'Pick a row to see it on the diagram.' : results.shown.name }}
      </p>
    </header>
    <div class="rows" tabindex="0">
      <EmptyState v-if="!study.lastValid" title="Results appear here as you build" />
      <DataTable
        v-else-if="tab === 'methods'"
        label="Study, methods side by side"
        :rows="results.methods"
        :columns
        :row-key="({ name }) => name"
        :selected-key="results.shown.name"
        @pick="results.chosen = $event.name"
      >
        <template #Switches="{ row }">
          <span class="truncate switches" :title="switchesText(row)">{{ switchesText(row) }}</span>
        </template>
      </DataTable>
      <DataTable
        v-else-if="elements"
        :key="elements.list"
        :label="`Study, ${FORMS[elements.list].plural}, ${results.shown.name}`"
        :rows="elements.rows"
        :columns="elements.columns"
        :row-key="(row) => elements?.ids[row] ?? ''"
        :stale="results.shown.stale"
        :selected-key="study.selected?.list === elements.list ? study.selected.id : undefined"
        @pick="select(elements.list, elements.ids[$event])"
      />
      <DataTable
        v-else-if="answer?.state?.contingencies"
        :label="`Study, outages, ${results.shown.name}`"
        :rows="answer.state.contingencies"
        :columns="CONTINGENCY_COLUMNS"
        :row-key
        :stale="results.shown.stale"
        :selected-key="results.outage && describeOutage(results.outage)"
        @pick="toggle($event.outage)"
      />
      <EmptyState v-else-if="results.shown.stale" title="Waiting for a result" />
      <EmptyState v-else-if="answer?.state" title="The contingency analysis did not finish in time">
        Raise the time limit, in the form of the grid as a whole.
      </EmptyState>
      <EmptyState v-else title="This method found no state to show" />
    </div>
  </section>
</template>

<style scoped>
header {
  padding: var(--space-1) var(--space-3);
  white-space: nowrap;
}

.rows {
  overflow: auto;
  outline-offset: -2px;
}

/* As wide as the other columns leave room for. */
.rows :deep(td:has(> .switches)) {
  width: 100%;
}

.switches {
  display: block;
  width: 0;
  min-width: 100%;
}

.rows :deep(.table :is(th, td)) {
  height: 1.8rem;
  padding: 0 var(--space-2);
}
</style>
