<script setup lang="ts">
import { LineChart } from 'echarts/charts';
import { GridComponent } from 'echarts/components';
import { init, use, type ECharts } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { computed, onBeforeUnmount, useTemplateRef, watch, watchPostEffect } from 'vue';
import { useFrame } from '../diagram/use-frame.ts';
import { chartOption, type ChartStyle } from './chart-option.ts';
import type { Panel } from './panel.ts';
import { shareOf, type TimeWindow } from './time-window.ts';
import { spreadApart } from './value-axis.ts';

use([LineChart, GridComponent, CanvasRenderer]);

const props = defineProps<{
  panel: Panel;
  window: TimeWindow;
  /** Labels by time. */
  times: Map<number, string>;
  token: ChartStyle['token'];
}>();

/** At normal text size. */
const NAME_PITCH_PX = 12.5;

const root = useTemplateRef('root');
const canvas = useTemplateRef('canvas');
const frame = useFrame(root);
let chart: ECharts | undefined;

const depthOf = (value: number): number => (props.panel.most - value) / (props.panel.most - props.panel.least);

const names = computed(() => {
  if (!frame.value) return [];
  const { height, pageScale } = frame.value;
  const named = props.panel.curves.flatMap(({ name, colour, dots }) => {
    const last = dots.findLast(([elapsedMs, value]) => elapsedMs <= props.window.toMs && !Number.isNaN(value));
    return name === undefined || !last ? [] : [{ name, colour, top: height * depthOf(last[1]) }];
  });
  const tops = spreadApart(
    named.map(({ top }) => top),
    NAME_PITCH_PX * pageScale,
    height,
  );
  return named.map((one, index) => ({ ...one, top: tops[index] }));
});

watch(frame, () => chart?.resize({ silent: true }), { flush: 'post' });
watchPostEffect(() => {
  if (!frame.value || !canvas.value) return;
  const look = { pageScale: frame.value.pageScale, token: props.token };
  chart ??= init(canvas.value);
  chart.setOption(chartOption(props.panel, props.window, look), { replaceMerge: 'series', silent: true });
});
onBeforeUnmount(() => chart?.dispose());
</script>

<template>
  <div ref="root" class="plot">
    <div
      v-for="value in panel.ticks.keys()"
      :key="value"
      :class="['level', { ruled: !panel.lanes }]"
      :style="{ top: `${100 * depthOf(value)}%` }"
    />
    <span
      v-for="[elapsedMs, text] in times"
      :key="elapsedMs"
      class="time"
      :style="{ left: `${100 * shareOf(window, elapsedMs)}%` }"
      >{{ text }}</span
    >
    <div ref="canvas" class="canvas" />
    <span
      v-for="[value, text] in panel.ticks"
      :key="value"
      :class="['tick', { lane: panel.lanes }]"
      :style="{ top: `${100 * depthOf(value)}%` }"
    >
      {{ text }}
    </span>
    <span
      v-for="({ name, colour, top }, index) in names"
      :key="index"
      class="name"
      :style="{ top: `${top}px`, '--swatch': `var(${colour})` }"
    >
      {{ name }}
    </span>
    <slot />
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  min-height: 0;
  margin-inline: var(--left) var(--right);
  box-shadow: 0 1px var(--chart-axis);
  cursor: crosshair;
  touch-action: none;
}

.canvas {
  position: absolute !important;
  inset: 0;
  pointer-events: none;
}

.level {
  position: absolute;
  inset-inline: -0.25rem 0;
  height: max(1px, 0.06rem);
  background: linear-gradient(to right, var(--chart-axis) 0.25rem, var(--rule, transparent) 0);
  translate: 0 -50%;
}

.ruled {
  --rule: var(--chart-grid);
}

.time,
.tick,
.name {
  position: absolute;
  color: var(--chart-label);
  font-size: var(--text-xs);
  line-height: 1.15;
  white-space: nowrap;
  translate: 0 -50%;
}

.time {
  top: 100%;
  padding-top: 0.35rem;
  background: linear-gradient(var(--chart-axis) 0 0) top / 1px 0.3rem no-repeat;
  translate: -50%;
  pointer-events: none;
}

.tick {
  right: 100%;
  padding-right: 0.4rem;
}

.name {
  left: 100%;
  padding-left: 0.65rem;
  background: linear-gradient(var(--swatch) 0 0) 0.15rem 50% / 0.35rem 0.35rem no-repeat;
}

.lane,
.name {
  font-variant-numeric: normal;
}
</style>
