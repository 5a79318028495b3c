<script setup lang="ts">
import { computed, shallowRef, useTemplateRef, watch } from 'vue';
import { FONT_SIZE } from '../diagram/labels/label.ts';
import { usePageMeasure } from '../diagram/labels/measure.ts';
import { NAME_LENGTH } from '../diagram/labels/names.ts';
import { useFrame } from '../diagram/use-frame.ts';
import { useScreenStore } from '../stores/screen.ts';
import { tokenReader } from './chart-option.ts';
import { nearestSample, NO_TRENDS, samplesIn } from './history.ts';
import { type Panel, withShortNames } from './panel.ts';
import { shareOf, timeTicks } from './time-window.ts';
import { TRENDS, type TrendKind } from './trend-kinds.ts';
import { useHistory } from './use-history.ts';
import { useTimeControls } from './use-time-controls.ts';
import { useTrendChoice } from './use-trend-choice.ts';
import SpanChoice from './SpanChoice.vue';
import TrendMarks from './TrendMarks.vue';
import TrendPlot from './TrendPlot.vue';
import TrendTooltip from './TrendTooltip.vue';

// At normal text size.
const STACKED_FROM_PX = 300;
const TRIM_PX = { sideBySide: { width: 105, height: 56 }, stacked: { width: 260, height: 38 } };
const TEXT_ROW_PX = 13.5;
const BRIEF_NAME_LENGTH = 13;
/** The tooltip names the markers within this share of the width from the cursor. */
const MARKER_REACH = 0.02;

const screen = useScreenStore();
const frame = useFrame(useTemplateRef('root'));
/** At normal text size. */
const room = computed(() => {
  const { width, height, pageScale } = frame.value ?? { width: 0, height: 0, pageScale: 1 };
  return { width: width / pageScale, height: height / pageScale };
});
const { offered, shown, choose } = useTrendChoice(() => screen.state?.account !== undefined);
const stacked = computed(() => room.value.height >= STACKED_FROM_PX);
const rows = computed(() => (stacked.value ? shown.value.length : 1));
const columns = computed(() => shown.value.length / rows.value);
/** About the size of one plot, at normal text size. */
const plot = computed(() => {
  const trim = stacked.value ? TRIM_PX.stacked : TRIM_PX.sideBySide;
  return { width: room.value.width / columns.value - trim.width, height: room.value.height / rows.value - trim.height };
});
const textRows = computed(() => Math.max(3, Math.floor(plot.value.height / TEXT_ROW_PX)));

/** The last reading, so that the charts are drawn once a cycle; but time is seen to pass when readings stop. */
const edgeMs = computed(() => {
  if (!screen.state) return 0;
  const [readMs, cycleMs] = [screen.state.reading?.atMs ?? 0, 1000 * screen.state.settings.cycleS];
  const overdueCycles = Math.max(0, Math.floor((screen.nowMs - readMs) / cycleMs) - 1);
  return readMs + overdueCycles * cycleMs;
});
const { choice, window, cursor, hideCursor, plotHandlers, onKey } = useTimeControls(edgeMs);
const { trends, problem } = useHistory(choice, window);
watch(
  () => screen.source,
  () => (choice.value = { spanMs: choice.value.spanMs }),
);

const token = shallowRef(tokenReader());
watch(
  () => screen.theme,
  () => (token.value = tokenReader()),
);

const grid = computed(() => screen.state?.grid);
const samples = computed(() => samplesIn(trends.value.samples, window.value));
const markers = computed(() =>
  trends.value.markers.filter(
    ({ elapsedMs }) => elapsedMs >= window.value.fromMs && elapsedMs <= (choice.value.endMs ?? Infinity),
  ),
);
const times = computed(() => {
  const { utcMs, elapsedMs } = samples.value.at(-1) ?? screen.state?.at ?? { utcMs: 0, elapsedMs: 0 };
  return timeTicks(window.value, utcMs - elapsedMs, plot.value.width);
});
const bareTimes = computed(() => new Map([...times.value.keys()].map((tick) => [tick, ''])));

const panels = computed<Panel[]>(() => {
  if (!grid.value) return [];
  const inputs = {
    grid: grid.value,
    samples: samples.value,
    window: window.value,
    selected: screen.selected,
    textRows: textRows.value,
  };
  return shown.value.map((kind) =>
    withShortNames(TRENDS[kind].build(inputs), stacked.value ? NAME_LENGTH.full : BRIEF_NAME_LENGTH),
  );
});
const measure = usePageMeasure();
const widthInEm = (text: string): number => measure.value(text, 'name') / FONT_SIZE;

/** Room for the labels to either side of a plot. Stacked plots share theirs, so that their time axes line up. */
function marginsOf(panel: Panel): Record<string, string> {
  const sharing = stacked.value ? panels.value : [panel];
  const roomFor = (texts: string[], padding: string): string =>
    `calc(${Math.max(...['000', ...texts].map(widthInEm))} * var(--text-xs) + ${padding})`;
  return {
    '--left': roomFor(
      sharing.flatMap(({ ticks }) => [...ticks.values()]),
      '0.4rem',
    ),
    '--right': roomFor(
      sharing.flatMap(({ curves }) => curves.flatMap(({ name }) => name ?? [])),
      '0.65rem',
    ),
  };
}

const pointed = computed(() => {
  const { fromMs, toMs } = window.value;
  const sample = cursor.value && nearestSample(samples.value, fromMs + cursor.value.share * (toMs - fromMs));
  if (!cursor.value || !sample) return undefined;
  const { panel, share } = cursor.value;
  const near = markers.value.filter(({ elapsedMs }) => {
    const marked = shareOf(window.value, elapsedMs);
    return Math.abs(marked - share) <= MARKER_REACH || nearestSample(samples.value, elapsedMs) === sample;
  });
  return { panel, sample, markers: near.slice(-2), share: shareOf(window.value, sample.elapsedMs) };
});

/** Beside the cursor, on the side with more room. */
function tooltipPlace(panel: number, share: number): Record<string, string> {
  const isLow = Math.floor(panel / columns.value) >= rows.value / 2;
  const leftward = stacked.value ? share > 0.5 : panel % columns.value >= columns.value / 2;
  const offset = `calc(${100 * (leftward ? 1 - share : share)}% + 0.75rem)`;
  return { [leftward ? 'right' : 'left']: offset, [isLow ? 'bottom' : 'top']: '0' };
}
</script>

<template>
  <div ref="root" class="trends">
    <div
      :class="['panels', { stacked }]"
      :style="{ '--columns': columns }"
      role="application"
      aria-label="Trend charts"
      aria-description="Left and Right move the cursor, Up and Down change the panel, Shift+Left and Shift+Right pan, + and − zoom, End follows the present."
      tabindex="0"
      @keydown.self="
        onKey(
          $event,
          samples.map(({ elapsedMs }) => elapsedMs),
          panels.length,
        )
      "
      @blur="hideCursor"
    >
      <figure
        v-for="(panel, index) in panels"
        :key="index"
        :aria-label="TRENDS[shown[index]].title"
        :style="marginsOf(panel)"
      >
        <figcaption class="row small">
          <select
            :value="shown[index]"
            :aria-label="`Trend ${index + 1}`"
            @change="choose(index, ($event.target as HTMLSelectElement).value as TrendKind)"
          >
            <option v-for="kind in offered" :key="kind" :value="kind">{{ TRENDS[kind].title }}</option>
          </select>
          <span class="caption">{{ panel.note }}</span>
        </figcaption>
        <TrendPlot
          :panel
          :window
          :token
          :times="stacked && index < panels.length - 1 ? bareTimes : times"
          v-on="plotHandlers(index)"
        >
          <TrendMarks :window :markers :cursor-ms="pointed?.sample.elapsedMs" />
          <TrendTooltip
            v-if="pointed?.panel === index"
            :utc-ms="pointed.sample.utcMs"
            :readings="panel.readingsAt(pointed.sample)"
            :markers="pointed.markers"
            :style="tooltipPlace(index, pointed.share)"
          />
        </TrendPlot>
      </figure>
      <p v-if="problem || (samples.length === 0 && trends !== NO_TRENDS)" class="empty caption">
        {{ problem ? `Earlier readings cannot be shown. ${problem}` : 'No readings in this span.' }}
      </p>
    </div>

    <SpanChoice v-model="choice" />
  </div>
</template>

<style scoped>
.trends {
  display: flex;
  height: 100%;
  overflow: hidden;
}

.panels {
  position: relative;
  display: grid;
  flex: 1;
  grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
  grid-auto-rows: minmax(0, 1fr);
  gap: 1.5rem var(--space-3);
  min-width: 0;
  padding: var(--space-1) var(--space-2) 1.5rem var(--space-3);
  outline-offset: -2px;
  user-select: none;
}

.stacked {
  row-gap: var(--space-1);
}

figure {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: 0.65rem;
}

figcaption {
  line-height: 1.1;
}

select {
  flex: none;
  height: 1.65rem;
  padding: 0 var(--space-1);
  border-color: var(--border);
  background: var(--surface-panel);
  font-weight: var(--weight-strong);
  cursor: pointer;
  field-sizing: content;
}

.empty {
  position: absolute;
  top: 45%;
  left: 50%;
  padding: var(--space-1) var(--space-3);
  background: var(--surface-panel);
  translate: -50%;
}
</style>
