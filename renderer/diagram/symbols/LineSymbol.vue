<script setup lang="ts">
import { computed } from 'vue';
import type { BreakerState } from '../../../electron/protocol/plant.ts';
import { ARROW_HALF, type LineShape } from '../layout/drawing.ts';
import { roundedPath } from './rounded-path.ts';
import BreakerSymbol from './BreakerSymbol.vue';

const {
  shape,
  loadingStep = undefined,
  polesOpen = undefined,
} = defineProps<{
  shape: LineShape;
  breaker: BreakerState;
  /** 1 from its `from` bus, −1 towards it, 0 for no arrow. */
  direction: number;
  /** From 0, by its share of its limit. */
  loadingStep?: number;
  open?: boolean;
  stale?: boolean;
  dead?: boolean;
  overloaded?: boolean;
  /** A proposal would switch it. */
  proposed?: boolean;
  /** Of a bipole whose poles differ: it is drawn as a stroke for each. */
  polesOpen?: boolean[];
  /** Leaves out closed breakers, which are too small to tell anything. */
  distant?: boolean;
}>();

const ARROW = `M${ARROW_HALF} 0L${1 - ARROW_HALF} ${ARROW_HALF - 1}V${1 - ARROW_HALF}z`;
const path = computed(() => roundedPath(shape.points));
/** Along the diagonal, which parts the poles on level and upright runs alike. */
const POLE_SHIFTS = ['translate(-3 -3)', 'translate(3 3)'];
</script>

<template>
  <g
    :class="[
      'line',
      { 'is-open': open, 'is-in-transit': breaker === 'in-transit', 'is-stale': stale, dead, overloaded, proposed },
    ]"
    :data-loading="loadingStep"
  >
    <!-- The casing breaks any line that passes beneath, so that a crossing is not read as a junction. -->
    <path class="casing" :d="path" />
    <template v-if="polesOpen?.length === 2">
      <path
        v-for="(isOpen, at) in polesOpen"
        :key="at"
        :class="['conductor', 'pole', { 'is-open': isOpen }]"
        :d="path"
        :transform="POLE_SHIFTS[at]"
      />
    </template>
    <path v-else class="conductor" :d="path" />
    <path v-if="overloaded && polesOpen?.length !== 2" class="core" :d="path" />
    <path
      v-if="direction"
      class="symbol arrow"
      :d="ARROW"
      :transform="`translate(${shape.arrow.x} ${shape.arrow.y}) rotate(${shape.arrow.heading + (direction < 0 ? 180 : 0)})`"
    />
    <template v-if="!distant || breaker !== 'closed'">
      <BreakerSymbol v-for="(at, end) in shape.breakers" :key="end" :at :state="breaker" />
    </template>
  </g>
</template>

<style scoped>
.line {
  --weight: var(--stroke, 1px);
  --thickness: 1.7;
  color: var(--diagram-line);
}

[data-loading='0'] {
  --thickness: 0.9;
}

[data-loading='2'] {
  --thickness: 2.7;
}

[data-loading='3'] {
  --thickness: 4;
  color: var(--diagram-symbol);
}

.casing,
.conductor,
.core {
  fill: none;
}

.casing {
  stroke: var(--diagram-background);
  stroke-width: 11;
}

.conductor {
  stroke: currentColor;
  stroke-width: calc(var(--thickness) * var(--weight));
}

.pole {
  stroke-width: calc(min(var(--thickness), 2) * var(--weight));
}

/* Splits an overloaded line in two, which tells without its colour. */
.core {
  stroke: var(--diagram-background);
  stroke-width: calc(1.4 * var(--weight));
}

.arrow {
  fill: currentColor;
  stroke: currentColor;
  stroke-linejoin: round;
  stroke-width: calc(max(1, var(--thickness) - 0.7) * var(--weight));
}

.is-stale .arrow {
  fill: var(--diagram-background);
}

.dead {
  color: var(--diagram-dead);
}

:is(.is-open, .is-in-transit) .conductor,
.pole.is-open {
  stroke-dasharray: calc(5 * var(--weight)) calc(4 * var(--weight));
}

.proposed {
  color: var(--diagram-preview);
}

.proposed .casing {
  stroke: color-mix(in srgb, var(--diagram-preview) 25%, var(--diagram-background));
  stroke-width: calc(11 * var(--weight));
}

.overloaded {
  --thickness: 5.4;
  color: var(--high-text);
}
</style>
