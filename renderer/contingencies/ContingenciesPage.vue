<script setup lang="ts">
import { FlaskConical, ShieldQuestionMark } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { entryFor, type Exemption } from '../../electron/protocol/security.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import {
  caseWithout,
  describeOutage,
  flowAfter,
  type OutageRef,
} from '../../solver/analysis/contingency/contingencies.ts';
import { stateShowing } from '../diagram/calculated-state.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import { COLUMNS, contingencyRows, rowKey } from './contingency-rows.ts';
import { costText } from './security-summary.ts';
import { useContingencies } from './use-contingencies.ts';
import GridDiagram from '../diagram/GridDiagram.vue';
import AppButton from '../ui/AppButton.vue';
import DataTable from '../ui/DataTable.vue';
import EmptyState from '../ui/EmptyState.vue';
import SearchBox from '../ui/SearchBox.vue';
import ExemptionDialog from './ExemptionDialog.vue';
import ContingencyDetails from './ContingencyDetails.vue';
import SecurityLine from './SecurityLine.vue';

const props = defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
const files = useWorkspaceStore();
const analysis = useContingencies(() => props.state);
const search = ref('');
const picked = shallowRef<OutageRef>();
/** Held apart, so that the dialog stays the one that was opened when its command takes effect. */
const exempting = shallowRef<{ outage: OutageRef; exemption?: Exemption }>();

const rows = computed(() => contingencyRows(props.state, analysis.value?.ranked ?? []));
const shown = computed(() => (picked.value && entryFor(rows.value, picked.value)) ?? rows.value.at(0));
const after = computed(() => {
  if (!analysis.value || !shown.value) return undefined;
  const { grid, setPoints } = analysis.value.base;
  const { outage, violations } = shown.value;
  return stateShowing(
    props.state,
    caseWithout(grid, outage),
    flowAfter(grid, setPoints, outage),
    violations,
    'contingency',
  );
});
/** Their elements are out already, so they have no row. */
const dormant = computed(() => props.state.exemptions?.filter(({ outage }) => !entryFor(rows.value, outage)) ?? []);
const cost = computed(() => costText(props.state.security?.screening?.cost));
const basis = computed(() => {
  const setPoints = analysis.value?.base.asMeasured ? 'droop through the measured point' : 'set-points held';
  return screen.stale ? `From the last good values, ${setPoints}` : `Short-term limits, ${setPoints}`;
});
</script>

<template>
  <div class="tiled outages">
    <section class="card column full-width" aria-label="Contingencies">
      <SecurityLine :state>
        <span v-if="cost" class="policy">N-1 costs {{ cost }}</span>
        <SearchBox v-model="search" label="Find a contingency" />
      </SecurityLine>
      <div class="rows">
        <DataTable
          v-if="analysis"
          label="Contingencies, worst first"
          :rows
          :columns="COLUMNS"
          :row-key
          :search
          :stale="screen.stale"
          :selected-key="shown && rowKey(shown)"
          @pick="picked = $event.outage"
        />
        <EmptyState v-else title="No contingencies yet" :icon="ShieldQuestionMark">
          {{ state.goodReading ? 'They are being analysed.' : 'They need a good reading of the plant.' }}
        </EmptyState>
        <p v-for="exemption in analysis ? dormant : []" :key="rowKey(exemption)" class="row dormant">
          <span class="grow"
            >{{ exemption.outage.id }} is out of service, and exempt once in service: {{ exemption.note }}</span
          >
          <AppButton small :disabled="screen.readOnly" @click="exempting = { outage: exemption.outage, exemption }"
            >End exemption…</AppButton
          >
        </p>
      </div>
    </section>
    <template v-if="shown && after">
      <section class="card headed what-if" aria-label="Post-contingency state">
        <p class="row banner">
          <FlaskConical class="icon" aria-hidden="true" />
          <strong class="grow truncate">Not live: the state after {{ describeOutage(shown.outage) }}</strong>
          <span class="small truncate">{{ basis }}</span>
        </p>
        <GridDiagram
          :state="after"
          :stale="screen.stale"
          :selected="shown.outage"
          :positions="files.positions"
          :movable="false"
        />
      </section>
      <ContingencyDetails :row="shown" @exempt="exempting = shown" />
    </template>
    <ExemptionDialog
      v-if="exempting"
      :outage="exempting.outage"
      :exemption="exempting.exemption"
      @close="exempting = undefined"
    />
  </div>
</template>

<style scoped>
.outages {
  grid-template: minmax(0, 36fr) minmax(0, 64fr) / minmax(0, 1fr) 18rem;
}

.rows {
  overflow: auto;
}

.policy {
  font-weight: var(--weight-medium);
  white-space: nowrap;
}

.dormant {
  padding: var(--space-1) var(--space-3);
}

/* The colour of replay, which on this screen always means that the plant is not as shown. */
.what-if {
  --diagram-background: var(--replay-soft);
  border: 0.2rem dashed var(--replay);
}

.banner {
  padding: var(--space-1) var(--space-3);
  background: var(--replay);
  color: var(--on-replay);
}

.icon {
  --icon-size: 1.1em;
}
</style>
