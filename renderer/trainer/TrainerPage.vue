<script setup lang="ts">
import { Zap } from '@lucide/vue';
import type { Fault } from '../../electron/protocol/faults.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useScreenStore } from '../stores/screen.ts';
import { FAULT_KINDS, targetName } from './fault-kinds.ts';
import AppButton from '../ui/AppButton.vue';
import AppPanel from '../ui/AppPanel.vue';
import EmptyState from '../ui/EmptyState.vue';
import ExerciseControls from './ExerciseControls.vue';
import FaultForm from './FaultForm.vue';

defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
const commands = useCommandStore();

function end(fault: Fault): void {
  if ('active' in fault) void commands.send({ type: 'inject-fault', fault: { ...fault, active: false } });
}
</script>

<template>
  <div v-if="state.plant.kind === 'emulator'" class="tiled page">
    <ExerciseControls :state />
    <AppPanel title="Inject a fault" flush>
      <template #tools><span class="muted small">Into the emulator. Each is logged.</span></template>
      <FaultForm v-for="kind in FAULT_KINDS" :key="kind.name" :kind :grid="state.grid" />
    </AppPanel>
    <AppPanel title="Lasting faults" flush>
      <ul>
        <li v-for="fault in state.faults" :key="JSON.stringify(fault)" class="row padded">
          <strong>{{ FAULT_KINDS[fault.kind].name }}</strong>
          <span class="grow truncate">{{ targetName(fault, state.grid) }}</span>
          <AppButton small :disabled="screen.readOnly" @click="end(fault)">End the fault</AppButton>
        </li>
        <li v-if="state.faults.length === 0" class="muted padded">
          None. A trip is undone by releasing and closing its line, a load step by an opposite one.
        </li>
      </ul>
    </AppPanel>
  </div>
  <div v-else class="card">
    <EmptyState title="Faults are for the emulator" :icon="Zap"
      >This session is on a rig. Open a case on the emulator to train.</EmptyState
    >
  </div>
</template>

<style scoped>
.page {
  grid-template-rows: auto minmax(0, 1fr) fit-content(40%);
}

li + li {
  border-top: 1px solid var(--border);
}
</style>
