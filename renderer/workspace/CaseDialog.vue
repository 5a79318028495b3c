<script setup lang="ts">
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { counted } from '../../solver/case/wording.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import AppDialog from '../ui/AppDialog.vue';
import FactList from '../ui/FactList.vue';

const props = defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
const files = useWorkspaceStore();
// The files are those of the live session.
const workspace = computed(() => (screen.replaying ? undefined : files.workspace));

const facts = computed(() => {
  const { buses, lines, converters } = props.state.grid;
  const current = workspace.value?.current;
  return {
    Size: `${counted(buses.length, 'bus', 'buses')}, ${counted(lines.length, 'line')}, ${counted(converters.length, 'converter')}`,
    Plant: props.state.plant.name,
    Case: current?.casePath,
    Profile: current?.profilePath,
    'Fault script': current?.scriptPath,
    'Link file': current?.linkPath,
    Journal: workspace.value?.journalPath,
  };
});
</script>

<template>
  <AppDialog :title="state.grid.name" wide>
    <p v-if="state.grid.note">{{ state.grid.note }}</p>
    <FactList :facts />
    <template v-if="workspace?.importNotes.length">
      <h3>What was assumed, left out or found implausible</h3>
      <ul tabindex="0" aria-label="Import notes">
        <li v-for="(note, index) in workspace.importNotes" :key="index">{{ note }}</li>
      </ul>
    </template>
  </AppDialog>
</template>

<style scoped>
ul {
  padding-left: var(--space-5);
  overflow-y: auto;
  list-style: disc;
}

li + li {
  margin-top: var(--space-1);
}
</style>
