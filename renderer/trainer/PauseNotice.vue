<script setup lang="ts">
import { Pause } from '@lucide/vue';
import { useCommandStore } from '../stores/commands.ts';
import { useScreenStore } from '../stores/screen.ts';
import AppButton from '../ui/AppButton.vue';

const screen = useScreenStore();
const commands = useCommandStore();
</script>

<template>
  <div role="status">
    <Pause class="icon" aria-hidden="true" />
    <p><strong>The exercise is paused.</strong> The emulator, the cycle and every countdown stand still.</p>
    <AppButton v-if="!screen.readOnly" small @click="commands.send({ type: 'pause-exercise', paused: false })"
      >Resume</AppButton
    >
  </div>
</template>
