<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { clockTime } from '../../electron/protocol/times.ts';
import { hasSeparatePoles } from '../../solver/case/poles.ts';
import { mw } from '../format.ts';
import { useScreenStore } from '../stores/screen.ts';
import { AC_TABLES } from './ac-tables.ts';
import { ELEMENT_TABLES } from './element-tables.ts';
import { RETURN_TABLES } from './return-tables.ts';
import WithDetails from '../elements/WithDetails.vue';
import AppPanel from '../ui/AppPanel.vue';
import DataTable from '../ui/DataTable.vue';
import SearchBox from '../ui/SearchBox.vue';
import SegmentedChoice from '../ui/SegmentedChoice.vue';

const props = defineProps<{ state: ConsoleState }>();

const TABLES = { ...ELEMENT_TABLES, ...RETURN_TABLES, ...AC_TABLES };
type Kind = keyof typeof TABLES;

const isDc = (kind: Kind): kind is ElementRef['kind'] => kind in ELEMENT_TABLES;

const screen = useScreenStore();
function isOffered(kind: Kind): boolean {
  if (kind in RETURN_TABLES) return hasSeparatePoles(props.state.grid);
  return isDc(kind) || props.state.wholeCase !== undefined;
}

const choices = computed(() =>
  (Object.keys(TABLES) as Kind[]).filter(isOffered).map((value) => ({ value, name: TABLES[value].name })),
);
const kind = ref<Kind>(screen.selected?.kind ?? 'line');
watch(choices, () => {
  if (!isOffered(kind.value)) kind.value = 'line';
});
const search = ref('');
const table = computed(() => TABLES[kind.value].of(props.state));
const rows = computed(() => [...table.value.ids.keys()]);

/** Only the DC grid's elements have details. */
const onPick = computed(() => {
  const picked = kind.value;
  return isDc(picked) ? (row: number) => (screen.selected = { kind: picked, id: table.value.ids[row] }) : undefined;
});
const source = computed(() => {
  const { acFigures } = props.state;
  if (kind.value in RETURN_TABLES) return 'Not measured: calculated from the voltages and powers of the poles.';
  if (!acFigures) return 'There is no AC/DC optimum yet.';
  return `Not measured: the AC/DC optimum as logged at ${clockTime(acFigures.utcMs)} UTC, for ${mw(acFigures.loadMw)} of AC load.`;
});
</script>

<template>
  <WithDetails :state>
    <AppPanel title="Tables" flush class="tables">
      <template #tools>
        <SegmentedChoice v-model="kind" label="Table" :choices="choices" />
        <span class="grow" />
        <SearchBox v-model="search" label="Search the table" />
      </template>
      <p v-if="!isDc(kind)" class="muted small padded">{{ source }}</p>
      <DataTable
        :key="kind"
        class="nowrap"
        :label="TABLES[kind].name"
        :rows
        :columns="table.columns"
        :row-key="(row) => table.ids[row]"
        :search
        :stale="screen.stale"
        :selected-key="screen.selected?.kind === kind ? screen.selected.id : undefined"
        v-bind="{ onPick }"
      />
    </AppPanel>
  </WithDetails>
</template>

<style scoped>
.tables > :deep(header > h2) {
  margin-right: var(--space-2);
}
</style>
