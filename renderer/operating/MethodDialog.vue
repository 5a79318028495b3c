<script setup lang="ts">
import { ref } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { MARGIN_CHOICES, METHOD_CHOICES } from '../captions.ts';
import ChoiceList from '../ui/ChoiceList.vue';
import CommandDialog from './CommandDialog.vue';

const props = defineProps<{ state: ConsoleState }>();

const method = ref(props.state.settings.method);
const margin = ref(props.state.settings.margin);
</script>

<template>
  <CommandDialog
    title="Method and margin"
    action="Apply"
    :command="{ type: 'change-settings', changes: { method, margin } }"
  >
    <ChoiceList v-model="method" label="Method" :choices="METHOD_CHOICES" />
    <ChoiceList
      v-model="margin"
      label="Disturbance margin, for changes of load between two cycles"
      :choices="MARGIN_CHOICES"
    />
  </CommandDialog>
</template>
