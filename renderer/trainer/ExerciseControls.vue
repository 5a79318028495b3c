<script setup lang="ts">
import { Pause, Play, RotateCcw } from '@lucide/vue';
import { ref } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { wholeDuration } from '../format.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useLiveStore } from '../stores/live.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useSubmission } from '../ui/use-submission.ts';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';

defineProps<{ state: ConsoleState }>();

const live = useLiveStore();
const screen = useScreenStore();
const commands = useCommandStore();
const { busy, refusal, submit } = useSubmission();
const asking = ref(false);

async function reset(): Promise<void> {
  if (await submit(() => live.request('reset-exercise', {}))) asking.value = false;
}
</script>

<template>
  <section class="card row" aria-label="Exercise">
    <h2>Exercise</h2>
    <p class="grow muted">{{ state.paused ? 'Paused after' : 'Running for' }} {{ wholeDuration(screen.nowMs) }}</p>
    <AppButton
      small
      :icon="state.paused ? Play : Pause"
      :disabled="screen.readOnly"
      @click="commands.send({ type: 'pause-exercise', paused: !state.paused })"
    >
      {{ state.paused ? 'Resume' : 'Pause' }}
    </AppButton>
    <AppButton small :icon="RotateCcw" :disabled="screen.readOnly" @click="asking = true">Reset…</AppButton>
    <AppDialog
      v-if="asking"
      title="Reset the exercise"
      action="Reset"
      :busy
      :refusal
      @close="asking = false"
      @submit="reset"
    >
      <p>
        The case, its profile and its script start again in a new session. Faults, alarms, locks, overrides and the note
        are cleared; the settings stay. This session remains in the journal, to replay.
      </p>
    </AppDialog>
  </section>
</template>

<style scoped>
section {
  height: 2.75rem;
  padding: 0 var(--space-2) 0 var(--space-3);
}
</style>
