<script setup lang="ts">
import { computed } from 'vue';
import type { TrendMarker } from '../../electron/protocol/trends.ts';
import { shareOf, type TimeWindow } from './time-window.ts';

const {
  window,
  markers,
  cursorMs = undefined,
} = defineProps<{ window: TimeWindow; markers: TrendMarker[]; cursorMs?: number }>();

/** Across the width. Markers of one kind in one slot would be drawn on top of each other. */
const SLOTS = 100;

const shown = computed(() => {
  const slotOf = ({ kind, elapsedMs }: TrendMarker): string =>
    `${kind} ${Math.floor(SLOTS * shareOf(window, elapsedMs))}`;
  return [...new Map(markers.map((marker) => [slotOf(marker), marker])).values()];
});
const at = (elapsedMs: number): { left: string } => ({ left: `${100 * shareOf(window, elapsedMs)}%` });
</script>

<template>
  <div v-for="{ seq, kind, elapsedMs } in shown" :key="seq" :class="['marker', kind]" :style="at(elapsedMs)" />
  <div v-if="cursorMs !== undefined" class="cursor" :style="at(cursorMs)" />
</template>

<style scoped>
.marker,
.cursor {
  position: absolute;
  inset-block: 0;
  border-left: 0.08rem solid var(--chart-cursor);
  pointer-events: none;
}

.marker {
  border-left: 0.08rem dotted currentColor;
}

.marker::before {
  position: absolute;
  bottom: 100%;
  width: 0.7rem;
  height: 0.6rem;
  background: currentColor;
  content: '';
  translate: calc(-50% - 0.04rem);
}

.approved,
.shed,
.restored {
  z-index: 1;
  color: var(--accent);
}

.approved::before {
  clip-path: polygon(0 0, 100% 0, 50% 100%);
}

.shed::before,
.restored::before {
  clip-path: polygon(35% 0, 65% 0, 65% 45%, 100% 45%, 50% 100%, 0 45%, 35% 45%);
}

.restored::before {
  rotate: 180deg;
}

.rejected {
  color: var(--text-muted);
}

.rejected::before {
  clip-path: polygon(0 0, 25% 0, 100% 100%, 75% 100%, 0 0, 75% 0, 100% 0, 25% 100%, 0 100%, 75% 0);
}

.alarm {
  border-color: transparent;
  color: var(--high-text);
}

.alarm::before {
  clip-path: inset(15% 20%);
}
</style>
