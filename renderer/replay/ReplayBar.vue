<script setup lang="ts">
import { ChevronLeft, ChevronRight, FlaskConical, History, Pause, Play, StepBack, StepForward } from '@lucide/vue';
import { computed } from 'vue';
import { describeEvent } from '../../electron/protocol/describe.ts';
import { clockTime, elapsedText } from '../../electron/protocol/times.ts';
import { shownUnits } from '../format.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { originAt } from '../study/origin.ts';
import { useStudyStore } from '../study/study-store.ts';
import { SPEEDS, useReplayStore } from './replay-store.ts';
import AppButton from '../ui/AppButton.vue';
import ReplayScrubber from './ReplayScrubber.vue';

const JUMPS = { decision: 'Decision', alarm: 'Alarm' } as const;

const replay = useReplayStore();
const navigation = useNavigationStore();
const study = useStudyStore();

/** What has just happened or, before a decision, what the operator is about to do. */
const caption = computed(() => {
  if (!replay.moment) return undefined;
  const { next, lastEvent } = replay.moment;
  if (!next && replay.outline?.summary.status === 'interrupted') {
    return { lead: 'Interrupted:', text: 'The log stops here, without the session having been ended.' };
  }
  if (next?.event.type === 'decision')
    return { lead: 'Next:', text: describeEvent(next.event, shownUnits.value)?.text };
  return { lead: clockTime(lastEvent.utcMs), text: describeEvent(lastEvent.event, shownUnits.value)?.text };
});

/** Takes the replayed moment into study mode. Where that would give up changes, or cannot be done, it asks. */
function studyMoment(): void {
  replay.pause();
  const origin = replay.state && originAt(replay.state, 'the replay');
  if (origin && !study.isChanged) study.begin(origin);
  else study.dialog = 'start';
  navigation.page = 'study';
}
</script>

<template>
  <section v-if="replay.outline && replay.state" class="replay" aria-label="Replay">
    <div class="badge">
      <h2 class="row"><History aria-hidden="true" />Replay</h2>
      <span class="small">Session {{ replay.outline.summary.id }}</span>
    </div>
    <div class="grow controls">
      <div class="row">
        <AppButton small :icon="StepBack" label="Step back" @click="replay.jump('previous', 'step')" />
        <AppButton
          small
          :icon="replay.playing ? Pause : Play"
          :label="replay.playing ? 'Pause' : 'Play'"
          @click="replay.playing ? replay.pause() : replay.play()"
        />
        <AppButton small :icon="StepForward" label="Step forward" @click="replay.jump('next', 'step')" />
        <select v-model="replay.speed" class="slim" aria-label="Speed">
          <option v-for="speed in SPEEDS" :key="speed" :value="speed">{{ speed }}×</option>
        </select>
        <span v-for="(name, stop) in JUMPS" :key="stop" class="row jump">
          <AppButton small :icon="ChevronLeft" :label="`Previous ${stop}`" @click="replay.jump('previous', stop)" />
          <span class="small" aria-hidden="true">{{ name }}</span>
          <AppButton small :icon="ChevronRight" :label="`Next ${stop}`" @click="replay.jump('next', stop)" />
        </span>
        <p class="grow breakable event">
          <strong>{{ caption?.lead }}</strong> {{ caption?.text }}
        </p>
        <AppButton small :icon="FlaskConical" @click="studyMoment">Study this moment</AppButton>
        <AppButton small variant="primary" @click="replay.close">Back to live</AppButton>
      </div>
      <div class="row timeline">
        <ReplayScrubber class="grow" :outline="replay.outline" />
        <span role="timer"
          >{{ elapsedText(replay.nowMs) }} of {{ elapsedText(replay.outline.summary.durationMs) }}</span
        >
      </div>
    </div>
  </section>
</template>

<style scoped>
.replay {
  display: flex;
  flex: none;
  background: var(--replay-soft);
}

.badge {
  display: grid;
  place-content: center;
  padding: 0 var(--space-4);
  background: var(--replay);
  color: var(--on-replay);
  text-align: center;
}

h2 {
  font-size: var(--text-lg);
  letter-spacing: 0.06em;
  text-transform: uppercase;
}

h2 svg {
  width: 1.1em;
  height: 1.1em;
}

.controls {
  padding: var(--space-1) var(--space-2) var(--space-1) var(--space-3);
}

.jump {
  gap: var(--space-1);
}

.jump,
.event {
  line-height: 1.1;
  margin-left: var(--space-2);
}

.timeline {
  align-items: flex-end;
  gap: var(--space-3);
  line-height: 1.1rem;
}
</style>
