<script setup lang="ts">
import { computed } from 'vue';
import type { BreakerState } from '../../../electron/protocol/plant.ts';
import type { LineCondition } from '../conditions.ts';
import { ARROW_HALF, type LineShape } from '../layout/drawing.ts';
import { parallelTo } from '../layout/geometry.ts';
import { SYMBOLS } from '../layout/site.ts';
import { roundedPath } from './rounded-path.ts';
import BreakerSymbol from './BreakerSymbol.vue';
import PlantSymbol from './PlantSymbol.vue';

const {
  shape,
  breaker,
  distant,
  loadingStep = undefined,
  poleBreakers = undefined,
  poles = undefined,
} = defineProps<{
  shape: LineShape;
  breaker: BreakerState;
  /** 1 from its `from` bus, −1 towards it, 0 for no arrow. */
  direction: number;
  /** From 0, by its share of its limit. */
  loadingStep?: number;
  open?: boolean;
  tripped?: boolean;
  stale?: boolean;
  dead?: boolean;
  overloaded?: boolean;
  /** A proposal would switch it. */
  proposed?: boolean;
  /** Of a bipole, which has a breaker for each pole. */
  poleBreakers?: BreakerState[];
  /** Of a bipole whose poles differ: it is drawn as a stroke for each. */
  poles?: Pick<LineCondition, 'open' | 'tripped' | 'overloaded'>[];
  /** Leaves out closed breakers, which are too small to tell anything. */
  distant?: boolean;
}>();

const ARROW = `M${ARROW_HALF} 0L${1 - ARROW_HALF} ${ARROW_HALF - 1}V${1 - ARROW_HALF}z`;
const path = computed(() => roundedPath(shape.points));
const poleRoutes = computed(() => [1, -1].map((side) => parallelTo(shape.points, side * SYMBOLS.breaker.poleOffset)));
const breakers = computed(() => {
  const states = poleBreakers ?? [breaker];
  if (distant && states.every((state) => state === 'closed')) return [];
  if (states.length === 1) return shape.breakers.map((at) => ({ at, state: breaker }));
  // A line leaves its busbar upright, so a pole's breaker stands straight above or below that pole's end.
  return shape.breakers.flatMap(({ y }, end) =>
    states.map((state, pole) => {
      const route = poleRoutes.value[pole];
      return { at: { x: route[end * (route.length - 1)].x, y }, state, ofPole: true };
    }),
  );
});
</script>

<template>
  <g
    :class="[
      'line',
      { 'is-open': open, 'is-in-transit': breaker === 'in-transit', 'is-stale': stale },
      { tripped, dead, overloaded, proposed },
    ]"
    :data-loading="loadingStep"
  >
    <!-- The casing breaks any line that passes beneath, so that a crossing is not read as a junction. -->
    <path class="casing" :d="path" />
    <template v-if="poles?.length === 2">
      <path
        v-for="(pole, at) in poles"
        :key="at"
        :class="['conductor', 'pole', { 'is-open': pole.open, tripped: pole.tripped, overloaded: pole.overloaded }]"
        :d="roundedPath(poleRoutes[at])"
      />
    </template>
    <path v-else class="conductor" :d="path" />
    <path v-if="overloaded && poles?.length !== 2" class="core" :d="path" />
    <path
      v-if="direction"
      class="symbol arrow"
      :d="ARROW"
      :transform="`translate(${shape.arrow.x} ${shape.arrow.y}) rotate(${shape.arrow.heading + (direction < 0 ? 180 : 0)})`"
    />
    <PlantSymbol v-if="shape.dcDcStage" kind="dc-dc" :at="shape.dcDcStage" />
    <BreakerSymbol v-for="(each, index) in breakers" :key="index" v-bind="each" />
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

.tripped {
  --thickness: 2;
  color: var(--high-text);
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

.pole.overloaded {
  stroke-width: calc(3.6 * var(--weight));
}

.overloaded .pole:not(.overloaded, .tripped) {
  color: var(--diagram-line);
}
</style>
