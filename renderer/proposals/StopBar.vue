<script setup lang="ts">
import { useCommandStore } from '../stores/commands.ts';
import { useScreenStore } from '../stores/screen.ts';
import AppButton from '../ui/AppButton.vue';
import ActionBar from './ActionBar.vue';

defineProps<{ stopping: boolean }>();

const screen = useScreenStore();
const commands = useCommandStore();
</script>

<template>
  <ActionBar>
    <p class="muted small">Stopping leaves each breaker in its present position.</p>
    <!-- Away from where Confirm stood. -->
    <template #left>
      <AppButton
        :disabled="screen.readOnly"
        :aria-disabled="stopping"
        @click="stopping || commands.send({ type: 'stop-sequence' })"
        >{{ stopping ? 'Stopping…' : 'Stop' }}</AppButton
      >
    </template>
  </ActionBar>
</template>
