<script setup lang="ts">
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { wholeDuration } from '../format.ts';
import { useScreenStore } from '../stores/screen.ts';
import { lastOutcomeOf } from './last-outcome.ts';
import AppNotice from '../ui/AppNotice.vue';
import StepList from './StepList.vue';

const props = defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
const TONES = { completed: 'neutral', stopped: 'medium', failed: 'high', withdrawn: 'neutral' } as const;

const last = computed(() => lastOutcomeOf(props.state, screen.nowMs));
</script>

<template>
  <template v-if="last">
    <AppNotice :tone="TONES[last.outcome]" :title="last.heading">
      <span class="muted">{{ wholeDuration(last.ageMs) }} ago</span>
      <p v-if="last.reason">{{ capitalised(last.reason) }}</p>
    </AppNotice>
    <StepList v-if="last.unfinished" :steps="last.unfinished.steps" :progress="last.unfinished" />
  </template>
</template>
