<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { useFrame } from '../diagram/use-frame.ts';
import { exceptionsOf } from './exceptions.ts';

const { state, stale } = defineProps<{ state: ConsoleState; stale: boolean }>();

/** At normal text size. */
const ROW_PX = 26;

const frame = useFrame(useTemplateRef('list'));
const exceptions = computed(() => exceptionsOf(state, stale));
/** Nobody scrolls a wall, so the last row counts those that have no room. */
const shown = computed(() => {
  const rows = frame.value ? Math.floor(frame.value.height / frame.value.pageScale / ROW_PX) : 0;
  return exceptions.value.length <= rows ? exceptions.value : exceptions.value.slice(0, Math.max(0, rows - 1));
});
</script>

<template>
  <section class="card padded exceptions" aria-label="Exceptions">
    <h2>Exceptions{{ stale ? ', by the last good values' : '' }}</h2>
    <ul ref="list" :class="{ stale }">
      <li v-for="{ element, text, abnormal } in shown" :key="element" :class="['row', { abnormal }]">
        <span class="grow">{{ element }}</span> <strong>{{ text }}</strong>
      </li>
      <li v-if="shown.length < exceptions.length" class="row muted">And {{ exceptions.length - shown.length }} more</li>
      <li v-if="exceptions.length === 0" class="row muted">{{ state.goodReading ? 'None' : 'No good data yet' }}</li>
    </ul>
  </section>
</template>

<style scoped>
.exceptions {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: var(--space-1);
}

li {
  min-height: 2rem;
  border-top: 1px solid var(--border);
  font-size: var(--text-lg);
}

.abnormal strong {
  color: var(--high-text);
}
</style>
