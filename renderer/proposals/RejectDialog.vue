<script setup lang="ts">
import { ref } from 'vue';
import type { Proposal } from '../../electron/protocol/records.ts';
import { titleOf } from '../captions.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import NoteField from '../operating/NoteField.vue';

defineProps<{ proposal: Proposal; restMin: number }>();

const reason = ref('');
</script>

<template>
  <CommandDialog
    :title="`Reject “${titleOf(proposal.options[0].operations)}”`"
    action="Reject proposal"
    :command="{ type: 'reject', proposalId: proposal.id, reason: reason || undefined }"
  >
    <p v-if="proposal.origin === 'solver'">
      It is held off for {{ restMin }} min, unless its saving doubles or it turns urgent.
    </p>
    <p v-else>Your request is dropped, and nothing is switched.</p>
    <NoteField v-model="reason" label="Reason" autofocus />
  </CommandDialog>
</template>
