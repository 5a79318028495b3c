<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { fixed } from '../format.ts';
import { useScreenStore } from '../stores/screen.ts';
import type { Column } from '../ui/columns.ts';
import { LEARNED_TABLES } from './learned-tables.ts';
import { CAUSE_NAMES, type SignalRow, signalRows } from './signal-rows.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import AppButton from '../ui/AppButton.vue';
import AppPanel from '../ui/AppPanel.vue';
import DataTable from '../ui/DataTable.vue';
import SearchBox from '../ui/SearchBox.vue';
import SegmentedChoice from '../ui/SegmentedChoice.vue';
import SignalDialog from './SignalDialog.vue';

const props = defineProps<{ state: ConsoleState }>();

type Kind = keyof typeof LEARNED_TABLES;

const CHOICES = Object.entries(LEARNED_TABLES).map(([value, { name }]) => ({ value: value as Kind, name }));
const SIGNAL_COLUMNS: Column<SignalRow>[] = [
  { title: 'Signal', value: ({ name }) => name },
  { title: 'In use', value: ({ value }) => value, measured: true },
  { title: 'State', value: ({ cause }) => (cause ? CAUSE_NAMES[cause] : ''), abnormal: ({ cause }) => !!cause },
  { title: 'Reads', value: ({ reads }) => reads ?? '' },
  { title: 'Action', value: () => '', tight: true, savedAs: false },
];

const screen = useScreenStore();
const kind = ref<Kind>('lines');
const search = ref('');
const resetting = ref(false);
const dialog = ref<InstanceType<typeof SignalDialog>['$props']>();

const signals = computed(() => signalRows(props.state));
const table = computed(() => LEARNED_TABLES[kind.value]);
const ids = computed(() => table.value.ids(props.state.grid));
const fit = computed(() => {
  const { learned } = props.state;
  if (!learned) return 'No parameter has been estimated: the case’s values are used.';
  if (learned.misfit === 0) return 'The readings fit the case exactly.';
  return `The typical residual is ${fixed(learned.misfit, 2)} of the meters' stated error; up to about 1 is normal.`;
});
</script>

<template>
  <div class="tiled page">
    <AppPanel title="Signals" flush>
      <template #tools><SearchBox v-model="search" label="Search signals" /></template>
      <DataTable
        class="nowrap"
        label="Signals"
        :rows="signals"
        :columns="SIGNAL_COLUMNS"
        :row-key="({ list, elementId }) => `${list} ${elementId}`"
        :search
        :stale="screen.stale"
      >
        <template #Action="{ row }">
          <span v-if="!screen.readOnly" class="row actions">
            <AppButton v-if="row.override" small @click="dialog = { row, action: 'restore' }">Put in service</AppButton>
            <AppButton v-else-if="row.list !== 'breakers'" small @click="dialog = { row, action: 'take-out' }"
              >Take out of service</AppButton
            >
            <AppButton small @click="dialog = { row, action: 'enter' }">Enter</AppButton>
          </span>
        </template>
      </DataTable>
    </AppPanel>
    <AppPanel title="Parameters" flush>
      <template #tools>
        <SegmentedChoice v-model="kind" label="Estimated parameters" :choices="CHOICES" />
        <span class="grow" />
        <AppButton small :disabled="screen.readOnly || !state.learned" @click="resetting = true">Reset</AppButton>
      </template>
      <DataTable
        :key="kind"
        class="nowrap"
        :label="`Parameters: ${table.name}`"
        :rows="[...ids.keys()]"
        :columns="table.columns(state.grid, state.learned)"
        :row-key="(row) => ids[row]"
      />
      <p class="muted small padded">{{ fit }} {{ table.note }}</p>
    </AppPanel>
    <SignalDialog v-if="dialog" :row="dialog.row" :action="dialog.action" @close="dialog = undefined" />
    <CommandDialog
      v-if="resetting"
      title="Reset estimated parameters"
      action="Reset"
      :command="{ type: 'reset-learning' }"
      @close="resetting = false"
    >
      <p>
        Resistances, losses and offsets go back to the case's, and are estimated anew over the next cycles. Until then
        the plant may deviate slightly from its dispatch.
      </p>
    </CommandDialog>
  </div>
</template>

<style scoped>
.page {
  grid-template-rows: repeat(2, minmax(0, 1fr));
}

.actions {
  justify-content: end;
}
</style>
