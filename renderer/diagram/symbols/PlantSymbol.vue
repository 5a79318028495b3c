<script setup lang="ts">
import type { Point } from '../layout/geometry.ts';
import { type Side, SYMBOLS } from '../layout/site.ts';

const { side = 1 } = defineProps<{
  kind: 'converter' | 'dc-dc' | 'generator' | 'wind' | 'load' | 'injection';
  at: Point;
  /** Of the busbar. The symbol is drawn for below it, and turned for above. */
  side?: Side;
  outage?: boolean;
}>();

const H = SYMBOLS.converter.half;
const R = SYMBOLS.unit.half;
const S = SYMBOLS.dcDcStage.half;
const circle = `M${-R} 0a${R} ${R} 0 1 0 ${2 * R} 0a${R} ${R} 0 1 0 ${-2 * R} 0`;
const square = `M${-H} ${-H}H${H}V${H}H${-H}z`;

// After IEC 60617. A converter has its DC sign towards the busbar and its AC sign towards its generators and loads.
const SHAPES = {
  converter: { body: square, signs: `M${-H} ${H}L${H} ${-H}M-9.5 -8h9M-9.5 -4.5h9M0 6.5q2.5 -5 5 0t5 0` },
  'dc-dc': {
    body: `M${-S} ${-S}H${S}V${S}H${-S}z`,
    signs: `M${-S} ${S}L${S} ${-S}M-7.5 -6.5h6.5M-7.5 -3.5h6.5M1 3.5h6.5M1 6.5h6.5`,
  },
  generator: { body: circle, signs: 'M-6.5 0q3.25 -8 6.5 0t6.5 0' },
  // A rotor of three blades.
  wind: { body: circle, signs: 'M0 0Q-3 -4 0 -9zM0 0Q5 -0.6 7.8 4.5zM0 0Q-2 4.6 -7.8 4.5z' },
  load: { body: `M-7.5 -5H7.5L0 ${R - 1}z`, signs: `M0 ${-R}V-5` },
  injection: { body: circle, signs: 'M-5.5 -2.2h11M-5.5 2.2h11' },
};
</script>

<template>
  <g
    :class="['plant', kind, { outage }]"
    :transform="`translate(${at.x} ${at.y}) scale(${kind === 'wind' ? 1 : side})`"
  >
    <path class="grip" :d="square" />
    <path class="symbol" :d="SHAPES[kind].body" />
    <path v-if="outage && kind === 'converter'" class="signs" :d="`M${-H} ${H}L${H} ${-H}M${-H} ${-H}L${H} ${H}`" />
    <path v-else class="signs" :d="SHAPES[kind].signs" />
  </g>
</template>

<style scoped>
.plant {
  color: var(--diagram-symbol);
  stroke: currentColor;
  stroke-linecap: round;
  stroke-linejoin: round;
}

.grip {
  fill: transparent;
  stroke: none;
}

.symbol {
  fill: var(--diagram-symbol-fill);
  stroke-width: calc(0.9px + 0.6 * var(--stroke, 1px));
}

.load .symbol {
  fill: currentColor;
}

.signs {
  fill: none;
  stroke-width: 1.3;
}

.wind .signs {
  fill: currentColor;
}

.outage {
  color: var(--diagram-line-open);
}

.outage .symbol {
  fill: var(--diagram-background);
}
</style>
