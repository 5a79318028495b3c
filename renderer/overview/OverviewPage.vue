<script setup lang="ts">
import { ref } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import GridDiagram from '../diagram/GridDiagram.vue';
import WithDetails from '../elements/WithDetails.vue';
import SecurityLine from '../contingencies/SecurityLine.vue';
import TrendPanels from '../trends/TrendPanels.vue';
import AppButton from '../ui/AppButton.vue';
import DiagramCaption from './DiagramCaption.vue';

defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
const navigation = useNavigationStore();
const files = useWorkspaceStore();
const tallTrends = ref(false);
</script>

<template>
  <div :class="['tiled', 'overview', { tallTrends }]">
    <WithDetails :state>
      <section :class="['card', 'headed', 'grid', { previewing: screen.preview }]" aria-label="Grid">
        <SecurityLine :state>
          <AppButton small variant="quiet" @click="navigation.page = 'outages'">See contingencies</AppButton>
        </SecurityLine>
        <GridDiagram
          :state
          :stale="screen.stale"
          :selected="screen.selected"
          :preview="screen.preview"
          :positions="files.positions"
          :movable="!screen.readOnly"
          @select="screen.selected = $event"
          @move="files.savePositions"
        />
        <DiagramCaption v-model:tall-trends="tallTrends" :note="state.grid.note" />
      </section>
    </WithDetails>
    <section class="card" aria-label="Trends">
      <TrendPanels />
    </section>
  </div>
</template>

<style scoped>
.overview {
  grid-template: minmax(0, 1fr) max(14.5rem, 30%) / minmax(0, 1fr);
}

.tallTrends {
  grid-template-rows: minmax(0, 1fr) 72%;
}

.grid {
  background: var(--diagram-background);
}

.previewing {
  border-color: var(--accent);
}
</style>
