<script setup lang="ts">
import { ref } from 'vue';
import type { Exemption } from '../../electron/protocol/security.ts';
import { describeOutage, type OutageRef } from '../../solver/analysis/contingency/contingencies.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import NoteField from '../operating/NoteField.vue';
import FactList from '../ui/FactList.vue';

defineProps<{ outage: OutageRef; exemption?: Exemption }>();

const note = ref('');
</script>

<template>
  <CommandDialog
    v-if="exemption"
    :title="`End the exemption of ${outage.id}`"
    action="End exemption"
    :command="{ type: 'revoke-exemption', outage: { ...outage } }"
  >
    <p>This outage counts again. Under N-1, the next dispatch moves power to withstand it.</p>
    <FactList :facts="{ Note: exemption.note, By: exemption.operator }" />
  </CommandDialog>
  <CommandDialog
    v-else
    :title="`Exempt ${describeOutage(outage)}`"
    action="Exempt outage"
    :command="{ type: 'exempt-outage', outage: { ...outage }, note }"
  >
    <p>
      The dispatch and the advice no longer guard against this outage, and it raises no alarm. Under N-1, the next
      dispatch may move power. The exemption holds until it is ended, after a restart too.
    </p>
    <NoteField v-model="note" label="Note" required autofocus />
  </CommandDialog>
</template>
