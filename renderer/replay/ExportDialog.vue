<script setup lang="ts">
import { ref } from 'vue';
import AppDialog from '../ui/AppDialog.vue';
import ChoiceList from '../ui/ChoiceList.vue';
import type { Choice } from '../captions.ts';
import { type SessionFormat, useJournalStore } from './journal-store.ts';

const props = defineProps<{ source: string }>();
const emit = defineEmits<{ close: [] }>();

const FORMATS: Record<SessionFormat, Choice> = {
  html: { name: 'Report', meaning: 'One HTML page to read or print: trends, decisions, alarms and energy.' },
  csv: { name: 'Readings and events', meaning: 'CSV, with a column for every signal and set-point.' },
  'events-csv': { name: 'Events', meaning: 'CSV of the event list alone.' },
  jsonl: { name: 'Every entry', meaning: 'JSON Lines, with all that the journal holds, for a program to read.' },
};

const journal = useJournalStore();
const format = ref<SessionFormat>('html');

function save(): void {
  void journal.saveSession(props.source, format.value);
  emit('close');
}
</script>

<template>
  <AppDialog title="Export the session" action="Export" @close="emit('close')" @submit="save">
    <ChoiceList v-model="format" label="Format" :choices="FORMATS" />
  </AppDialog>
</template>
