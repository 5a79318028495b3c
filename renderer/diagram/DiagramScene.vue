<script setup lang="ts">
import { computed } from 'vue';
import { indexById } from '../../solver/case/topology.ts';
import { intermittencyOf } from '../../solver/model/elements/generator.ts';
import { type Conditions, loadingStep } from './conditions.ts';
import { keyOf } from './elements.ts';
import { useLabels } from './labels/use-labels.ts';
import type { Detail } from './labels/label-text.ts';
import { baysOf, type Drawing } from './layout/drawing.ts';
import { type Box, boxOf, grown, overlap, PITCH, union } from './layout/geometry.ts';
import DiagramLabel from './labels/DiagramLabel.vue';
import BaySymbol from './symbols/BaySymbol.vue';
import BusSymbol from './symbols/BusSymbol.vue';
import LineSymbol from './symbols/LineSymbol.vue';

const props = defineProps<{ drawing: Drawing; conditions: Conditions; near: Box; textScale: number; detail: Detail }>();

/** Less than this reads as 0 MW, and has no direction. */
const LEAST_FLOW_MW = 0.5;

const labels = useLabels(props);
const intermittent = computed(() => intermittencyOf(props.drawing.grid));
const busIndex = computed(() => indexById(props.drawing.grid.buses));

// The browser goes over every symbol whenever a figure changes, so those far out of view are left out.
const nearLines = computed(() => indicesNear(props.drawing.lines.map(({ points }) => boxOf(points))));
const nearBuses = computed(() => indicesNear(props.drawing.buses.map(({ bar }) => bar)));
const bays = computed(() =>
  baysOf(props.drawing.buses).filter(({ foot, outline }) => isNear(union([boxOf([foot]), outline]))),
);

function isNear(box: Box): boolean {
  return overlap(grown(box, PITCH), props.near);
}

function indicesNear(boxes: Box[]): number[] {
  return [...boxes.keys()].filter((index) => isNear(boxes[index]));
}

const lines = computed(() =>
  nearLines.value.map((index) => {
    const condition = props.conditions.lines[index];
    const { flowMw, breaker, open, tripped, limitMw, overloaded, proposed, preview } = condition;
    const { id, from, to } = props.drawing.grid.lines[index];
    const shownMw = preview ? preview.afterMw || preview.beforeMw : open ? 0 : (flowMw.value ?? 0);
    return {
      'data-key': keyOf({ kind: 'line', id }),
      shape: props.drawing.lines[index],
      breaker,
      open,
      tripped,
      direction: Math.abs(shownMw) < LEAST_FLOW_MW ? 0 : Math.sign(shownMw),
      loadingStep: open ? undefined : loadingStep(shownMw, limitMw),
      stale: flowMw.stale,
      dead: [from, to].every((bus) => props.conditions.buses[busIndex.value(bus)].dead),
      overloaded: overloaded && !flowMw.stale,
      proposed: proposed !== undefined,
      poleBreakers: condition.poleBreakers,
      poles: condition.unbalanced?.poles,
      distant: props.detail === 'none' || props.detail === 'exceptions',
    };
  }),
);
</script>

<template>
  <g :class="{ exceptions: detail === 'exceptions' }" :style="{ '--stroke': `${Math.max(1, 0.72 * textScale)}px` }">
    <LineSymbol v-for="line in lines" :key="line['data-key']" v-bind="line" />
    <BaySymbol
      v-for="bay in bays"
      :key="`${bay.kind} ${bay.index}`"
      :bay
      :grid="drawing.grid"
      :intermittent
      :outage="bay.kind === 'converter' && conditions.converters[bay.index].outage !== undefined"
    />
    <BusSymbol
      v-for="index in nearBuses"
      :key="index"
      :data-key="keyOf({ kind: 'bus', id: drawing.grid.buses[index].id })"
      :bar="drawing.buses[index].bar"
      :dead="conditions.buses[index].dead"
      :outside="conditions.buses[index].outside !== undefined && !conditions.buses[index].vPu.stale"
    />
    <!-- One transform for all: each one is a piece that the browser paints and composes apart. -->
    <g :transform="`scale(${textScale})`">
      <DiagramLabel
        v-for="{ key, rows, marks, placement } in labels"
        :key
        :data-key="key"
        :rows
        :marks
        :placement
        :text-scale
    /></g>
  </g>
</template>

<style scoped>
.exceptions > .line:not(.overloaded, .is-open, .is-in-transit, .proposed, :has(.pole)),
.exceptions > .bus:not(.dead, .outside),
.exceptions > .bay:not(.outage) {
  opacity: 0.4;
}

.exceptions :deep(.label > text) {
  paint-order: stroke;
  stroke: var(--diagram-background);
  stroke-linejoin: round;
  stroke-width: 5;
}
</style>
