<script setup lang="ts">
import { ref } from 'vue';
import CommandDialog from '../operating/CommandDialog.vue';
import NoteField from '../operating/NoteField.vue';

defineProps<{ lineId: string; closed: boolean }>();

const note = ref('');
</script>

<template>
  <CommandDialog
    :title="`Lock ${lineId} ${closed ? 'closed' : 'open'}`"
    action="Lock line"
    :command="{ type: 'lock-line', lineId, note }"
  >
    <p>The line is locked in its present position. No proposal or request can switch it until it is released.</p>
    <NoteField v-model="note" label="Note" required autofocus />
  </CommandDialog>
</template>
