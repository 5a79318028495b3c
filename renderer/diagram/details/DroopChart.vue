<script setup lang="ts">
import { computed } from 'vue';
import { figure, shownUnit } from '../../format.ts';
import { boxOf, grown, type Point, rectOf, sizeOf, union } from '../layout/geometry.ts';
import type { DroopPicture } from './droop.ts';

const { picture } = defineProps<{ picture: DroopPicture }>();

const PLOT = { x: 40, y: 4, width: 226, height: 112 };

/** The limits with a rim around them, and the operating point even when it is outside. */
const shown = computed(() => {
  const { limits, operatingPoint } = picture;
  const box = union([limits, boxOf(operatingPoint ? [operatingPoint] : [])]);
  const { width, height } = sizeOf(box);
  return grown(box, 0.07 * width || 1, 0.12 * height || 1);
});

function at({ x, y }: Point): Point {
  const { width, height } = sizeOf(shown.value);
  return { x: (PLOT.width * (x - shown.value.minX)) / width, y: (PLOT.height * (shown.value.maxY - y)) / height };
}

const safe = computed(() => {
  const { minX, minY, maxX, maxY } = picture.limits;
  return boxOf([at({ x: minX, y: minY }), at({ x: maxX, y: maxY })]);
});
const zeroX = computed(() => at({ x: 0, y: 0 }).x);
const line = computed(() =>
  picture.characteristic
    .map(at)
    .map(({ x, y }) => `${x},${y}`)
    .join(' '),
);
const place = (point: Point): { cx: number; cy: number } => ({ cx: at(point).x, cy: at(point).y });
</script>

<template>
  <figure>
    <svg viewBox="0 0 270 146" role="img" aria-label="Droop line with the operating point and limits">
      <g :transform="`translate(${PLOT.x} ${PLOT.y})`">
        <svg :width="PLOT.width" :height="PLOT.height">
          <rect class="outside" :width="PLOT.width" :height="PLOT.height" />
          <rect class="safe" v-bind="rectOf(safe)" />
          <path class="zero" :d="`M${zeroX} 0V${PLOT.height}`" />
          <polyline class="characteristic" :points="line" />
          <circle v-if="picture.setPoint" class="set-point" v-bind="place(picture.setPoint)" r="6" />
          <circle
            v-if="picture.operatingPoint"
            :class="['operating-point', { old: picture.operatingPoint.stale }]"
            v-bind="place(picture.operatingPoint)"
            r="3.4"
          />
        </svg>
        <g text-anchor="end">
          <text x="-4" :y="safe.minY + 4">{{ figure(picture.limits.maxY, 1, 'kV') }}</text>
          <text x="-4" :y="PLOT.height / 2 + 4">{{ shownUnit('kV') }}</text>
          <text x="-4" :y="safe.maxY + 4">{{ figure(picture.limits.minY, 1, 'kV') }}</text>
        </g>
        <g text-anchor="middle" :transform="`translate(0 ${PLOT.height + 13})`">
          <text :x="safe.minX">{{ figure(picture.limits.minX, 0, 'MW') }}</text>
          <text v-if="zeroX > safe.minX + 30 && zeroX < safe.maxX - 30" :x="zeroX">0</text>
          <text :x="safe.maxX">{{ figure(picture.limits.maxX, 0, 'MW') }}</text>
          <text :x="PLOT.width / 2" y="13">{{ shownUnit('MW') }} into the DC grid</text>
        </g>
      </g>
    </svg>
    <figcaption class="row caption">
      <span class="row"
        ><svg viewBox="-7 -7 14 14"><circle class="operating-point" r="3.4" /></svg>Measured</span
      >
      <span class="row"
        ><svg viewBox="-7 -7 14 14"><circle class="set-point" r="5.5" /></svg>Set-point</span
      >
      <span class="row"
        ><svg viewBox="-7 -7 14 14"><rect class="safe" x="-6" y="-5" width="12" height="10" /></svg>Limits</span
      >
    </figcaption>
  </figure>
</template>

<style scoped>
figure > svg {
  display: block;
  width: 100%;
}

text {
  fill: var(--chart-label);
  font-size: 11px;
}

.outside {
  fill: var(--surface-sunken);
}

.safe {
  fill: var(--surface-raised);
  stroke: var(--chart-limit);
  stroke-dasharray: 3 2;
}

.zero {
  stroke: var(--border);
}

.characteristic,
.set-point {
  fill: none;
  stroke: var(--accent);
  stroke-linejoin: round;
  stroke-width: 1.7;
}

.set-point {
  fill: var(--surface-raised);
}

.operating-point {
  fill: var(--text);
}

.old {
  fill: none;
  stroke: var(--stale);
  stroke-dasharray: 2 1;
}

figcaption {
  justify-content: center;
  gap: var(--space-3);
}

figcaption span {
  gap: var(--space-1);
}

figcaption svg {
  width: 1.1rem;
}
</style>
