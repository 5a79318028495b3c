<script setup lang="ts">
import { ref } from 'vue';
import type { Alarm } from '../../electron/protocol/records.ts';
import { wholeDuration } from '../format.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import NoteField from '../operating/NoteField.vue';
import FormField from '../ui/FormField.vue';

defineProps<{ alarm: Alarm }>();

const PERIODS_MIN = [5, 15, 30, 60, 120, 240, 480];
const minutes = ref(15);
const reason = ref('');
</script>

<template>
  <CommandDialog
    title="Shelve an alarm"
    action="Shelve"
    :command="{ type: 'shelve', alarmId: alarm.id, minutes, reason }"
  >
    <p>
      <strong>{{ alarm.message }}</strong>
    </p>
    <FormField label="Shelve for" hint="It leaves the strip and makes no sound until then, and comes back by itself.">
      <select v-model="minutes" autofocus>
        <option v-for="period in PERIODS_MIN" :key="period" :value="period">
          {{ wholeDuration(60_000 * period) }}
        </option>
      </select>
    </FormField>
    <NoteField v-model="reason" label="Reason" required />
  </CommandDialog>
</template>
