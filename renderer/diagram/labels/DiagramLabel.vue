<script setup lang="ts">
import { computed } from 'vue';
import type { Mark } from '../conditions.ts';
import { BUS_FONT_SIZE, FONT_SIZE, MARK_PITCH, MARK_SIZE, type Row, ROW_HEIGHT, SPAN_GAP } from './label.ts';
import type { Placement } from './place-labels.ts';
import MarkSymbol from '../symbols/MarkSymbol.vue';

const { rows, marks, placement, textScale } = defineProps<{
  rows: Row[];
  marks: Mark[];
  placement: Placement;
  /** Of the group that it is drawn in. */
  textScale: number;
}>();

const BASELINE = 12.2;

// Text lines up on the side of its element, and marks stand between the two.
const frame = computed(() => {
  const { minX, minY, maxX, maxY } = placement.box;
  const [left, right, middle] = [minX, maxX, (minY + maxY) / 2].map((length) => length / textScale);
  const marksWidth = marks.length * MARK_PITCH;
  const alignment = placement.spot.toX === 0 && marks.length > 0 ? 1 : placement.spot.toX;
  return {
    anchor: ['end', 'middle', 'start'][alignment + 1],
    textX: [right - marksWidth, (left + right) / 2, left + marksWidth][alignment + 1],
    textY: middle - (rows.length * ROW_HEIGHT) / 2 + BASELINE,
    markX: alignment < 0 ? right - marksWidth + MARK_PITCH - MARK_SIZE : left,
    markY: middle - MARK_SIZE / 2,
  };
});
</script>

<template>
  <g :class="['label', { across: placement.spot.toX === 0 && placement.spot.toY === 0 }]">
    <MarkSymbol
      v-for="(mark, index) in marks"
      :key="mark.kind"
      :mark
      :transform="`translate(${frame.markX + index * MARK_PITCH} ${frame.markY})`"
    />
    <text
      v-for="(row, line) in rows"
      :key="line"
      :x="frame.textX"
      :y="frame.textY + line * ROW_HEIGHT"
      :text-anchor="frame.anchor"
      :font-size="FONT_SIZE"
    >
      <tspan
        v-for="(span, index) in row"
        :key="index"
        :class="`tone-${span.tone}`"
        :dx="index && SPAN_GAP"
        :font-size="span.tone === 'bus' ? BUS_FONT_SIZE : undefined"
      >
        {{ span.text }}
      </tspan>
    </text>
  </g>
</template>

<style scoped>
text {
  fill: var(--diagram-label-muted);
  text-rendering: geometricPrecision;
}

/* These may have to stand across a line. */
.across text,
.tone-bus,
.tone-abnormal {
  paint-order: stroke;
  stroke: var(--diagram-background);
  stroke-linejoin: round;
  stroke-width: 4;
}

.tone-bus,
.tone-name {
  font-variant-numeric: normal;
}

.tone-bus {
  fill: var(--diagram-label);
  font-weight: 700;
}

.tone-value {
  fill: var(--diagram-label);
  font-weight: var(--weight-medium);
}

.tone-stale {
  fill: var(--stale);
  font-style: italic;
  text-decoration: underline dotted;
}

.tone-abnormal {
  fill: var(--high-text);
  font-weight: 600;
}

.tone-preview {
  fill: var(--diagram-preview);
  font-weight: 600;
}
</style>
