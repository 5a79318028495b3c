<script setup lang="ts">
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { figure, mw, shownBaseKv, signed } from '../format.ts';
import type { Column } from '../ui/columns.ts';
import { CONTROL_NAMES } from '../captions.ts';
import { type ConverterChange, dispatchChanges } from './dispatch-changes.ts';
import AppNotice from '../ui/AppNotice.vue';
import DataTable from '../ui/DataTable.vue';

const props = defineProps<{ state: ConsoleState }>();

const changes = computed(() => dispatchChanges(props.state));
const busOf = computed(() => new Map(props.state.grid.converters.map(({ id, bus }) => [id, bus])));
const baseKvAt = (converterId: string): number => shownBaseKv.value.get(busOf.value.get(converterId) ?? '') ?? NaN;
const COLUMNS: Column<ConverterChange>[] = [
  { title: 'Converter', value: ({ setPoint }) => setPoint.id },
  { title: 'Control', value: ({ setPoint }) => CONTROL_NAMES[setPoint.control] },
  { title: 'Power now', unit: 'MW', digits: 1, value: ({ nowMw }) => nowMw },
  { title: 'New power', unit: 'MW', digits: 1, value: ({ setPoint }) => setPoint.pDcMw },
  { title: 'Change', unit: 'MW', digits: 1, value: ({ changeMw }) => changeMw },
  {
    title: 'Voltage now',
    unit: 'kV',
    digits: 1,
    value: ({ setPoint, nowPu }) => nowPu && nowPu * baseKvAt(setPoint.id),
  },
  { title: 'New voltage', unit: 'kV', digits: 1, value: ({ setPoint }) => setPoint.vPu * baseKvAt(setPoint.id) },
];
</script>

<template>
  <AppNotice v-if="state.held" tone="medium" title="Nothing would be sent at present.">{{ state.held }}</AppNotice>
  <AppNotice v-else-if="!state.dispatch" title="There is no dispatch to show yet.">
    It appears here after the first cycle on good data.
  </AppNotice>
  <template v-else>
    <AppNotice v-if="state.dispatch.status === 'emergency'" tone="high" title="This is an emergency dispatch.">
      No dispatch is feasible; this one minimises the violations.
    </AppNotice>
    <p>
      The loss goes from <strong>{{ mw(state.reading?.lossMw, 2) }}</strong> to
      <strong>{{ mw(state.dispatch.lossMw, 2) }}</strong>. Power is counted into the DC grid.
    </p>
    <div class="framed">
      <DataTable label="What will change" :rows="changes" :columns="COLUMNS" :row-key="({ setPoint }) => setPoint.id">
        <template #Change="{ row }">
          <strong>{{ figure(row.changeMw, 1, 'MW', signed) }}</strong>
        </template>
      </DataTable>
    </div>
  </template>
</template>
