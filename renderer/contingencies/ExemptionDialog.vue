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
    <p>This contingency counts again. Under N-1, the next dispatch secures it where it can.</p>
    <FactList :facts="{ Note: exemption.note, By: exemption.operator }" />
  </CommandDialog>
  <CommandDialog
    v-else
    :title="`Exempt ${describeOutage(outage)}`"
    action="Exempt contingency"
    :command="{ type: 'exempt-outage', outage: { ...outage }, note }"
  >
    <p>
      The dispatch and the advice no longer guard against this contingency, and it raises no alarm. Under N-1, the next
      dispatch may change. The exemption holds until it is ended, after a restart too.
    </p>
    <NoteField v-model="note" label="Note" required autofocus />
  </CommandDialog>
</template>
