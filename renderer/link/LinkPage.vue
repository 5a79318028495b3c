<script setup lang="ts">
import { Cable } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { RawValue } from '../../electron/protocol/plant.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { ENDPOINT_NAMES, QUALITY_NAMES } from '../captions.ts';
import { duration, rawValue } from '../format.ts';
import { useLiveStore } from '../stores/live.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import type { Column } from '../ui/columns.ts';
import { type EndpointRow, useLinkStatus } from './link-status.ts';
import AppButton from '../ui/AppButton.vue';
import AppNotice from '../ui/AppNotice.vue';
import AppPanel from '../ui/AppPanel.vue';
import DataTable from '../ui/DataTable.vue';
import EmptyState from '../ui/EmptyState.vue';
import SearchBox from '../ui/SearchBox.vue';

defineProps<{ state: ConsoleState }>();

type Signal = RawValue & { endpointId: string };

const ENDPOINT_COLUMNS: Column<EndpointRow>[] = [
  { title: 'Endpoint', value: ({ id }) => id },
  { title: 'State', value: ({ state }) => ENDPOINT_NAMES[state], abnormal: ({ state }) => state !== 'up' },
  { title: 'Protocol', value: ({ protocol }) => protocol },
  { title: 'Address', value: ({ address }) => address },
  { title: 'Age', digits: 0, value: ({ ageMs }) => ageMs, savedAs: 'Age ms' },
  { title: 'Round trip', unit: 'ms', digits: 1, value: ({ roundTripMs }) => roundTripMs },
  { title: 'Signals', digits: 0, value: ({ values }) => values?.length },
];
const SIGNAL_COLUMNS: Column<Signal>[] = [
  { title: 'Signal', value: ({ signal }) => signal },
  { title: 'Endpoint', value: ({ endpointId }) => endpointId },
  { title: 'Place', value: ({ place }) => place },
  { title: 'Raw', digits: 0, value: ({ raw }) => raw },
  { title: 'Value', digits: 0, value: ({ value }) => value },
  { title: 'Unit', value: ({ unit }) => unit },
  { title: 'Quality', value: ({ quality }) => QUALITY_NAMES[quality], abnormal: ({ quality }) => quality !== 'good' },
];

const live = useLiveStore();
const screen = useScreenStore();
const navigation = useNavigationStore();
const search = ref('');
const endpoints = useLinkStatus();
const notUp = computed(() => endpoints.value.filter(({ state, detail }) => state !== 'up' && detail));
const signals = computed(() =>
  endpoints.value.flatMap(({ id, values = [] }) => values.map((value) => ({ ...value, endpointId: id }))),
);
</script>

<template>
  <div class="tiled two-panels">
    <AppPanel title="Endpoints" flush>
      <template #tools>
        <span class="muted truncate">{{ state.plant.name }}</span>
        <AppButton
          small
          :icon="Cable"
          :disabled="screen.replaying || !live.inControl"
          @click="navigation.dialog = 'connect'"
          >Connect to a plant</AppButton
        >
      </template>
      <DataTable label="Endpoints" :rows="endpoints" :columns="ENDPOINT_COLUMNS" :row-key="({ id }) => id">
        <template #Age="{ row }"
          ><span class="figure">{{ duration(row.ageMs) }}</span></template
        >
      </DataTable>
      <AppNotice v-for="{ id, detail } in notUp" :key="id" tone="medium" :title="`${id}:`" class="detail">{{
        detail
      }}</AppNotice>
    </AppPanel>
    <AppPanel title="Raw values" flush>
      <template #tools><SearchBox v-model="search" label="Search signals" /></template>
      <EmptyState v-if="screen.replaying" title="Raw values are not logged">Go back to live to see them.</EmptyState>
      <DataTable
        v-else
        label="Raw values"
        :rows="signals"
        :columns="SIGNAL_COLUMNS"
        :row-key="(row) => `${row.endpointId} ${row.signal} ${row.place}`"
        :search
      >
        <template #Raw="{ row }"
          ><span class="figure">{{ rawValue(row.raw) }}</span></template
        >
        <template #Value="{ row }"
          ><span class="figure">{{ rawValue(row.value) }}</span></template
        >
      </DataTable>
    </AppPanel>
  </div>
</template>

<style scoped>
/* Columns keep their width as the figures change. */
.figure {
  display: inline-block;
  min-width: 6rem;
}

.detail {
  margin: var(--space-2);
}
</style>
