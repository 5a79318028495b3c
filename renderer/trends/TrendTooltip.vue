<script setup lang="ts">
import { dateTime } from '../../electron/protocol/times.ts';
import type { TrendMarker } from '../../electron/protocol/trends.ts';
import type { Reading } from './panel.ts';

defineProps<{ utcMs: number; readings: Reading[]; markers: TrendMarker[] }>();
</script>

<template>
  <div class="tooltip" role="status">
    <p class="caption">{{ dateTime(utcMs) }} UTC</p>
    <p v-for="{ seq, label } in markers" :key="seq" class="event">{{ label }}</p>
    <ul :class="{ two: readings.length > 4 }">
      <li v-for="({ name, text, colour }, index) in readings" :key="index" class="row">
        <i v-if="colour" :style="{ background: `var(${colour})` }" />
        <span class="grow truncate">{{ name }}</span>
        <strong>{{ text }}</strong>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.tooltip {
  position: absolute;
  z-index: 2;
  width: max-content;
  max-width: 24rem;
  padding: var(--space-1) var(--space-2);
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-raised);
  font-size: var(--text-xs);
  pointer-events: none;
}

.event {
  display: -webkit-box;
  overflow: hidden;
  font-weight: var(--weight-medium);
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}

.two {
  display: grid;
  grid-template-columns: 1fr 1fr;
  column-gap: var(--space-4);
}

li {
  min-width: 0;
  gap: 0.35rem;
}

i {
  flex: none;
  width: 0.5rem;
  height: 0.5rem;
}
</style>
