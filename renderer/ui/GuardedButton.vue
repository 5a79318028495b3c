<script setup lang="ts">
import { useTimeout } from '@vueuse/core';
import { watch } from 'vue';
import AppButton from './AppButton.vue';

// A button that only a deliberate press works: not one aimed at what stood here a moment ago, nor the second half
// of a double click, nor a key that is held down.
const props = defineProps<{
  /** What it acts on. It is dead for a moment whenever that changes. */
  subject: string;
  unavailable?: boolean;
}>();
const emit = defineEmits<{ press: [] }>();

const ARMING_MS = 700;
const { ready: armed, start: disarm } = useTimeout(ARMING_MS, { controls: true });

watch(() => props.subject, disarm);

function onClick({ detail: clickCount }: MouseEvent): void {
  if (armed.value && !props.unavailable && clickCount <= 1) emit('press');
}

function ignoreHeldKey(event: KeyboardEvent): void {
  if (event.repeat) event.preventDefault();
}
</script>

<template>
  <AppButton :aria-disabled="!armed || unavailable" @click="onClick" @keydown.enter.space="ignoreHeldKey">
    <slot />
  </AppButton>
</template>
