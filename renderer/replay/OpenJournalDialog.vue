<script setup lang="ts">
import { ref } from 'vue';
import AppDialog from '../ui/AppDialog.vue';
import FormField from '../ui/FormField.vue';
import { useJournalStore } from './journal-store.ts';

const emit = defineEmits<{ close: [] }>();

const journal = useJournalStore();
const path = ref('');
const refusal = ref<string>();

async function open(): Promise<void> {
  refusal.value = await journal.open(path.value);
  if (!refusal.value) emit('close');
}
</script>

<template>
  <AppDialog title="Open a journal" action="Open" :refusal @close="emit('close')" @submit="open">
    <FormField label="Journal file" hint="Its path on the computer where the console runs. It is only read.">
      <input v-model.trim="path" required autofocus maxlength="4096" spellcheck="false" />
    </FormField>
  </AppDialog>
</template>
