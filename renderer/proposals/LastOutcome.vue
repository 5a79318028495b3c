<script setup lang="ts">
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { wholeDuration } from '../format.ts';
import { useScreenStore } from '../stores/screen.ts';
import { titleOf } from '../captions.ts';
import AppNotice from '../ui/AppNotice.vue';
import StepList from './StepList.vue';

const props = defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
const SHOWN_MS = 600_000;
const TONES = { completed: 'neutral', stopped: 'medium', failed: 'high', withdrawn: 'neutral' } as const;

/** What became of the last proposal: the end of its sequence or its withdrawal, whichever came later. */
const last = computed(() => {
  const { sequence, withdrawn } = props.state;
  const endedAtMs = sequence?.endedAtMs ?? -Infinity;
  if (withdrawn && withdrawn.atMs > endedAtMs) {
    return {
      outcome: 'withdrawn' as const,
      title: capitalised(withdrawn.title),
      reason: withdrawn.reason,
      atMs: withdrawn.atMs,
    };
  }
  if (!sequence?.outcome) return undefined;
  const unfinished = sequence.outcome === 'completed' ? undefined : sequence;
  return {
    outcome: sequence.outcome,
    title: titleOf(sequence.operations),
    reason: sequence.stop?.tooLate
      ? `Stop came too late: every breaker had had its command. ${sequence.reason ?? ''}`
      : sequence.reason,
    atMs: endedAtMs,
    unfinished,
  };
});
</script>

<template>
  <template v-if="last && screen.nowMs - last.atMs < SHOWN_MS">
    <AppNotice :tone="TONES[last.outcome]" :title="`${last.title}: ${last.outcome}`">
      <span class="muted">{{ wholeDuration(screen.nowMs - last.atMs) }} ago</span>
      <p v-if="last.reason">{{ capitalised(last.reason) }}</p>
    </AppNotice>
    <StepList v-if="last.unfinished" :steps="last.unfinished.steps" :progress="last.unfinished" />
  </template>
</template>
