<script setup lang="ts">
import { type Box, grown, rectOf } from '../layout/geometry.ts';

defineProps<{ bar: Box; dead?: boolean; outside?: boolean }>();
</script>

<template>
  <g :class="['bus', { dead, outside }]">
    <rect class="grip" v-bind="rectOf(grown(bar, 4, 8))" />
    <rect v-if="outside" class="ring" v-bind="rectOf(grown(bar, 4, 5.5))" rx="3" />
    <rect class="symbol" v-bind="rectOf(bar)" />
  </g>
</template>

<style scoped>
.grip {
  fill: transparent;
}

.symbol {
  fill: var(--diagram-bus);
  stroke: var(--diagram-bus);
  stroke-width: calc(1.5 * var(--stroke, 1px) - 1px);
}

.ring {
  fill: var(--high-soft);
  stroke: var(--high-text);
  stroke-width: calc(1.5 * var(--stroke, 1px));
}

.outside .symbol {
  fill: var(--high-text);
  stroke: var(--high-text);
}

.dead .symbol {
  fill: var(--diagram-background);
  stroke: var(--diagram-line);
  stroke-dasharray: 4 2;
  stroke-width: var(--stroke, 1px);
}
</style>
