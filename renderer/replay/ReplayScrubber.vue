<script setup lang="ts">
import { computed } from 'vue';
import type { SessionOutline } from '../../electron/protocol/replay.ts';
import { elapsedText } from '../../electron/protocol/times.ts';
import { MARKER_SIGNS } from '../../electron/protocol/trends.ts';
import { useReplayStore } from './replay-store.ts';

const props = defineProps<{ outline: SessionOutline }>();

const replay = useReplayStore();
const durationMs = computed(() => Math.max(1, props.outline.summary.durationMs));
const marks = computed(() =>
  props.outline.markers.map((marker) => ({ ...marker, left: `${(100 * marker.elapsedMs) / durationMs.value}%` })),
);
</script>

<template>
  <div class="scrubber">
    <!-- For the pointer; the keyboard has the jump buttons, and is spared hundreds of stops. -->
    <div v-memo="[marks]" class="marks" aria-hidden="true">
      <span
        v-for="{ seq, kind, label, left } in marks"
        :key="seq"
        :class="kind"
        :style="{ left }"
        :title="label"
        @click="replay.goToEntry(kind === 'alarm' ? seq : seq - 1)"
      >
        {{ MARKER_SIGNS[kind] }}
      </span>
    </div>
    <input
      type="range"
      min="0"
      :max="durationMs"
      :value="replay.nowMs"
      aria-label="Time in the session"
      :aria-valuetext="elapsedText(replay.nowMs)"
      @input="replay.scrubTo(($event.target as HTMLInputElement).valueAsNumber)"
      @keydown.left.prevent="replay.jump('previous', 'step')"
      @keydown.right.prevent="replay.jump('next', 'step')"
    />
  </div>
</template>

<style scoped>
.scrubber {
  --thumb: 0.9rem;
}

.marks {
  position: relative;
  height: 1rem;
  margin: 0 calc(var(--thumb) / 2);
}

.marks span {
  position: absolute;
  width: 1rem;
  color: var(--text);
  font-size: var(--text-xs);
  font-weight: var(--weight-strong);
  line-height: 1rem;
  text-align: center;
  translate: -50%;
  cursor: pointer;
}

.marks .alarm {
  width: 0.6rem;
  border-radius: var(--radius);
  background: var(--medium);
  color: var(--on-medium);
}

input {
  display: block;
  width: 100%;
  height: 1.1rem;
  margin: 0;
  background: linear-gradient(var(--border-strong) 0 0) center / 100% 0.25rem no-repeat;
  appearance: none;
  cursor: pointer;
}

input::-webkit-slider-thumb {
  width: var(--thumb);
  height: var(--thumb);
  border-radius: 50%;
  background: var(--replay);
  appearance: none;
}
</style>
