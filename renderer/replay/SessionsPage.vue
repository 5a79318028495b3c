<script setup lang="ts">
import { Copy, Download, FileWarning, FolderOpen, History, Play, ShieldCheck } from '@lucide/vue';
import { onBeforeUnmount, ref, watch } from 'vue';
import type { JournalListing } from '../../electron/protocol/replay.ts';
import { dateTime } from '../../electron/protocol/times.ts';
import { currencyUnits, MONEY } from '../../solver/case/units.ts';
import { capitalised, counted } from '../../solver/case/wording.ts';
import { fixed, money, wholeDuration, withUnit } from '../format.ts';
import { useLiveStore } from '../stores/live.ts';
import type { Column } from '../ui/columns.ts';
import { useJournalStore } from './journal-store.ts';
import { useReplayStore } from './replay-store.ts';
import AppButton from '../ui/AppButton.vue';
import AppPanel from '../ui/AppPanel.vue';
import DataTable from '../ui/DataTable.vue';
import EmptyState from '../ui/EmptyState.vue';
import SearchBox from '../ui/SearchBox.vue';
import ExportDialog from './ExportDialog.vue';
import JournalNotices from './JournalNotices.vue';
import OpenJournalDialog from './OpenJournalDialog.vue';

type Session = JournalListing['sessions'][number];

const COLUMNS: Column<Session>[] = [
  { title: 'Session', value: ({ id }) => id, digits: 0, tight: true },
  { title: 'Started', unit: 'UTC', value: ({ startedUtcMs }) => dateTime(startedUtcMs), tight: true },
  { title: 'Status', value: ({ status }) => capitalised(status), abnormal: ({ status }) => status === 'interrupted' },
  { title: 'Case', value: ({ caseName, plant, operators }) => [caseName, plant.name, ...operators].join(' ') },
  { title: 'Decisions', value: ({ approved, rejected }) => approved + rejected, digits: 0 },
  { title: 'Alarms', value: ({ alarms }) => alarms, digits: 0 },
  { title: 'Energy', value: ({ lostMwh }) => lostMwh, digits: 3, savedAs: 'Lost MWh' },
  { title: 'Actions', value: () => undefined, tight: true, savedAs: false },
];

const live = useLiveStore();
const journal = useJournalStore();
const replay = useReplayStore();
const search = ref('');

watch(() => live.source, journal.refresh, { immediate: true });
onBeforeUnmount(() => {
  journal.askingPath = false;
  journal.exporting = undefined;
});

/** Sessions of every size of grid stand in one list, so each goes by its own loss. */
function energyOf({ lostMwh }: { lostMwh: number }, valueMwh: number): string {
  const isSmall = lostMwh > 0 && lostMwh < 0.001;
  return isSmall ? withUnit(1000 * valueMwh, 3, 'kWh') : `${fixed(valueMwh, 3)}\u00a0MWh`;
}
</script>

<template>
  <AppPanel title="Sessions" flush>
    <template #tools>
      <span class="muted small breakable">{{ journal.listing?.path }}</span>
      <AppButton v-if="journal.listing?.own === false" small @click="journal.show()">This console’s journal</AppButton>
      <SearchBox v-model="search" label="Search sessions" />
      <AppButton small :icon="FolderOpen" @click="journal.choose">Open journal</AppButton>
      <AppButton small :icon="ShieldCheck" :disabled="!journal.listing" @click="journal.verify">Verify</AppButton>
      <AppButton small :icon="Copy" :disabled="!journal.listing" @click="journal.saveCopy">Save a copy</AppButton>
    </template>

    <JournalNotices />
    <EmptyState v-if="journal.problem" title="The journal cannot be read" :icon="FileWarning">
      {{ journal.problem }}
      <template #actions><AppButton @click="journal.refresh">Try again</AppButton></template>
    </EmptyState>
    <EmptyState v-else-if="!journal.listing" title="Reading the journal" :icon="History" />
    <DataTable
      v-else
      label="Logged sessions"
      :rows="journal.listing.sessions"
      :columns="COLUMNS"
      :row-key="({ source }) => source"
      :selected-key="replay.source"
      :search
    >
      <template #Started="{ row }">
        {{ dateTime(row.startedUtcMs) }}
        <p class="muted small">{{ wholeDuration(row.durationMs) }}, {{ counted(row.cycles, 'cycle') }}</p>
      </template>
      <template #Case="{ row }">
        <p class="breakable">{{ row.caseName }}</p>
        <p class="muted small breakable">{{ [row.plant.name, ...row.operators].join(' · ') }}</p>
      </template>
      <template #Decisions="{ row }">
        {{ row.approved }} approved
        <p class="muted small">{{ row.rejected }} rejected</p>
      </template>
      <template #Energy="{ row }">
        {{ energyOf(row, row.lostMwh) }} lost
        <p class="muted small">
          {{
            row.account ? money(row.account.costSaved, MONEY, currencyUnits(row.currency)) : energyOf(row, row.savedMwh)
          }}
          saved
        </p>
      </template>
      <template #Actions="{ row }">
        <span class="row">
          <AppButton small :icon="Play" :label="`Replay session ${row.id}`" @click="replay.open(row.source)">
            Replay
          </AppButton>
          <AppButton
            small
            :icon="Download"
            :label="`Export session ${row.id}`"
            @click="journal.offerExport(row.source)"
          />
        </span>
      </template>
    </DataTable>

    <OpenJournalDialog v-if="journal.askingPath" @close="journal.askingPath = false" />
    <ExportDialog v-if="journal.exporting" :source="journal.exporting" @close="journal.exporting = undefined" />
  </AppPanel>
</template>
