<script setup lang="ts" generic="Row">
import { ArrowDown, ArrowUp, Download } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { shownUnit } from '../format.ts';
import { useLiveStore } from '../stores/live.ts';
import { useToastStore } from '../stores/toasts.ts';
import { cellText, type Column, matching, savedCells, sortedBy, type Sorting } from './columns.ts';
import { useSteadyList } from './steady-list.ts';
import AppButton from './AppButton.vue';
import FlaggedValue from './FlaggedValue.vue';

const props = defineProps<{
  label: string;
  rows: readonly Row[];
  /** The first names the row. */
  columns: readonly Column<Row>[];
  rowKey: (row: Row) => string;
  search?: string;
  stale?: boolean;
  selectedKey?: string;
  /** With a listener for `pick`, a row can be chosen by a click or from its name. */
  onPick?: (row: Row) => void;
}>();

/** Sorting and searching take in every row, but a page cannot draw thousands afresh in each cycle. */
const ROWS_AT_ONCE = 500;

const sorting = ref<Sorting>();
const shown = computed(() => {
  const rows = matching(props.rows, props.columns, props.search ?? '');
  const column = props.columns.find(({ title }) => title === sorting.value?.title);
  return column && sorting.value ? sortedBy(rows, column, sorting.value.descending) : rows;
});
const mostRows = ref(ROWS_AT_ONCE);
const { places, hand, release } = useSteadyList(() => shown.value.slice(0, mostRows.value), props.rowKey);
watch([sorting, () => props.search], release, { flush: 'sync' });

function sortBy({ title, digits }: Column<Row>): void {
  // Of figures, the largest are the ones looked for.
  const descending = sorting.value?.title === title ? !sorting.value.descending : digits !== undefined;
  sorting.value = { title, descending };
}

function showMore(): void {
  mostRows.value += ROWS_AT_ONCE;
  release();
}

async function save(): Promise<void> {
  const rows = savedCells(shown.value, props.columns);
  const path = await useLiveStore().ask('save-table', { title: props.label, rows });
  if (path) useToastStore().show('done', `Saved as ${path}`);
}

function direction({ title }: Column<Row>): 'ascending' | 'descending' | undefined {
  if (sorting.value?.title !== title) return undefined;
  return sorting.value.descending ? 'descending' : 'ascending';
}

function alignment({ digits, tight }: Column<Row>): Record<string, boolean | undefined> {
  return { number: digits !== undefined, tight };
}
</script>

<template>
  <table class="table" :aria-label="label">
    <thead>
      <tr>
        <th
          v-for="(column, index) in columns"
          :key="column.title"
          :class="alignment(column)"
          :aria-sort="direction(column)"
        >
          <button type="button" class="plain heading" @click="sortBy(column)">
            {{ column.title }}<span v-if="column.unit" class="regular">{{ ` ${shownUnit(column.unit)}` }}</span>
            <component :is="sorting?.descending ? ArrowDown : ArrowUp" v-if="direction(column)" class="arrow" />
          </button>
          <AppButton
            v-if="index === 0"
            class="save"
            variant="quiet"
            small
            :icon="Download"
            label="Save as CSV"
            @click="save"
          />
        </th>
      </tr>
    </thead>
    <tbody v-on="hand">
      <tr
        v-for="{ key, item, gone } in places"
        :key
        :class="{ selected: key === selectedKey, pickable: onPick, gone }"
        :inert="gone"
        @click="onPick?.(item)"
      >
        <component
          :is="index === 0 ? 'th' : 'td'"
          v-for="(column, index) in columns"
          :key="column.title"
          :scope="index === 0 ? 'row' : undefined"
          :class="[alignment(column), { stale: stale && column.measured }]"
        >
          <slot :name="column.title" :row="item">
            <button v-if="index === 0 && onPick" type="button" class="plain">{{ cellText(column, item) }}</button>
            <FlaggedValue v-else-if="column.abnormal?.(item)" abnormal>{{ cellText(column, item) }}</FlaggedValue>
            <template v-else>{{ cellText(column, item) }}</template>
          </slot>
        </component>
      </tr>
      <tr v-if="places.length === 0">
        <td :colspan="columns.length" class="muted">{{ search ? `Nothing matches “${search}”.` : 'None.' }}</td>
      </tr>
    </tbody>
    <tfoot v-if="shown.length > mostRows">
      <tr>
        <td :colspan="columns.length" class="muted">
          The first {{ mostRows }} of {{ shown.length }}. Sort or search to find others, or
          <AppButton small @click="showMore">Show more</AppButton>
        </td>
      </tr>
    </tfoot>
  </table>
</template>

<style scoped>
.heading {
  position: relative;
}

.save {
  margin: calc(-1 * var(--space-2)) 0 calc(-1 * var(--space-2)) var(--space-3);
  vertical-align: middle;
}

.arrow {
  position: absolute;
  left: 100%;
  width: var(--space-3);
  height: 100%;
}

.pickable {
  cursor: pointer;
}

.pickable:not(.selected):hover {
  background: var(--surface-hover);
}
</style>
