<script setup lang="ts">
import { describeFinding } from '../../electron/protocol/replay.ts';
import { counted } from '../../solver/case/wording.ts';
import { useJournalStore } from './journal-store.ts';
import AppNotice from '../ui/AppNotice.vue';

const journal = useJournalStore();
</script>

<template>
  <div class="stack notices" role="status">
    <AppNotice v-if="journal.busy">{{ journal.busy }}…</AppNotice>
    <AppNotice v-if="journal.savedPath" title="Saved as">{{ journal.savedPath }}</AppNotice>
    <AppNotice v-if="journal.verification?.ok" title="The journal is intact.">
      {{ counted(journal.verification.entries, 'entry', 'entries') }} checked. The last has the hash
      {{ journal.verification.headHash }}
    </AppNotice>
    <AppNotice v-else-if="journal.verification" tone="high" title="The journal is not intact.">
      <ul>
        <li v-for="(finding, index) in journal.verification.findings" :key="index">{{ describeFinding(finding) }}</li>
        <li v-if="journal.verification.moreFindings > 0">And {{ journal.verification.moreFindings }} more.</li>
      </ul>
    </AppNotice>
  </div>
</template>

<style scoped>
.notices:has(*) {
  padding: var(--space-3);
}
</style>
