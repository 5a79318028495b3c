<script setup lang="ts">
import { computed } from 'vue';
import type { BreakerState } from '../../../electron/protocol/plant.ts';
import type { Point } from '../layout/geometry.ts';
import { SYMBOLS } from '../layout/site.ts';

const { ofPole } = defineProps<{ at: Point; state: BreakerState; ofPole?: boolean }>();

const half = computed(() => (ofPole ? SYMBOLS.breaker.poleHalf : SYMBOLS.breaker.half));
const INSIDES: Partial<Record<BreakerState, (h: number) => string>> = {
  'in-transit': (h) => `M${-h} ${h}H${h}V${-h}z`,
  unknown: (h) => `M${-h} ${-h}L${h} ${h}M${-h} ${h}L${h} ${-h}`,
};
</script>

<template>
  <g :class="['breaker', state]">
    <rect class="symbol" :x="at.x - half" :y="at.y - half" :width="2 * half" :height="2 * half" />
    <path v-if="INSIDES[state]" :d="INSIDES[state]?.(half)" :transform="`translate(${at.x} ${at.y})`" />
  </g>
</template>

<style scoped>
.breaker {
  color: var(--diagram-bus);
  stroke: currentColor;
  stroke-width: 1.5;
}

rect {
  fill: var(--diagram-symbol-fill);
}

.closed rect,
.in-transit path {
  fill: currentColor;
}

.in-transit,
.unknown {
  color: var(--medium-text);
}

path {
  stroke-width: 1.1;
}
</style>
