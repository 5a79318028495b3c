<script setup lang="ts">
import { computed } from 'vue';
import { LISTS } from '../../../electron/protocol/elements.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { keyOf } from '../elements.ts';
import { type Bay, SYMBOLS } from '../layout/site.ts';
import PlantSymbol from './PlantSymbol.vue';

const { bay, grid } = defineProps<{
  bay: Bay;
  grid: GridCase;
  /** By generator. */ intermittent: readonly boolean[];
  outage?: boolean;
}>();

/** From the busbar through the converter to its AC node, and from there to each unit. */
const feeder = computed(() => {
  const { foot, at, side, units } = bay;
  const unitEdge = foot.y + side * (SYMBOLS.unit.depth - SYMBOLS.unit.half);
  const nodeY = unitEdge - side * 6;
  const branches = units.map((unit) => `M${at.x} ${at.y}V${nodeY}H${unit.at.x}V${unitEdge}`);
  return [`M${foot.x} ${foot.y}V${at.y}`, ...branches].join('');
});

/** An injection is shown in the details of its bus. */
const ownKey = computed(() =>
  bay.kind === 'converter'
    ? keyOf({ kind: 'converter', id: grid.converters[bay.index].id })
    : keyOf({ kind: 'bus', id: grid.dcInjections[bay.index].bus }),
);
</script>

<template>
  <g :class="['bay', { outage }]">
    <path class="feeder" :d="feeder" />
    <PlantSymbol :kind="bay.kind" :at="bay.at" :side="bay.side" :outage :data-key="ownKey" />
    <PlantSymbol
      v-for="({ kind, index, at }, place) in bay.units"
      :key="place"
      :kind="kind === 'generator' && intermittent[index] ? 'wind' : kind"
      :at
      :side="bay.side"
      :outage
      :data-key="keyOf({ kind, id: grid[LISTS[kind]][index].id })"
    />
  </g>
</template>

<style scoped>
.feeder {
  fill: none;
  stroke: var(--diagram-symbol);
  stroke-width: calc(0.9px + 0.6 * var(--stroke, 1px));
}

.outage > .feeder {
  stroke: var(--diagram-line-open);
}
</style>
