<script setup lang="ts">
import { Eye } from '@lucide/vue';
import { computed, watchEffect } from 'vue';
import { useLiveStore } from '../stores/live.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import { awaitedDecision } from '../proposals/awaited-decision.ts';
import { isLargeGrid } from './exceptions.ts';
import AlarmStrip from '../alarms/AlarmStrip.vue';
import GridDiagram from '../diagram/GridDiagram.vue';
import RestrictionStrip from '../elements/RestrictionStrip.vue';
import ConditionLine from '../frame/ConditionLine.vue';
import StatusBar from '../frame/StatusBar.vue';
import SecurityLine from '../contingencies/SecurityLine.vue';
import PauseNotice from '../trainer/PauseNotice.vue';
import TrendPanels from '../trends/TrendPanels.vue';
import EmptyState from '../ui/EmptyState.vue';
import ExceptionList from './ExceptionList.vue';

// The live session for a room to see. It has no command and no sound, and the main process would take none from it.
const live = useLiveStore();
const screen = useScreenStore();
const files = useWorkspaceStore();

const grid = computed(() => live.state?.grid);
const exceptionsOnly = computed(() => grid.value && isLargeGrid(grid.value));

const pending = computed(() => live.state && awaitedDecision(live.state));

watchEffect(() => {
  document.title = ['Wall display', live.state?.grid.name, 'MTDC Console'].filter(Boolean).join(' – ');
});
</script>

<template>
  <main v-if="live.state" :class="['tiled', 'wall', { exceptionsOnly }]">
    <header class="card status">
      <h1 class="row"><Eye aria-hidden="true" />Wall display</h1>
      <StatusBar :state="live.state" />
    </header>
    <ConditionLine :state="live.state" class="condition" />
    <section :class="['card', 'row', 'pending', { waiting: pending, urgent: pending?.urgent }]" aria-label="Proposal">
      <p>{{ pending?.text ?? 'No proposal is waiting.' }}</p>
    </section>
    <section class="card column grid" aria-label="Grid">
      <PauseNotice v-if="live.state.paused" class="row paused" />
      <SecurityLine :state="live.state" />
      <GridDiagram
        :key="screen.showing"
        class="grow"
        :state="live.state"
        :stale="screen.stale"
        :positions="files.positions"
        :movable="false"
        :exceptions-only
      />
    </section>
    <ExceptionList v-if="exceptionsOnly" :state="live.state" :stale="screen.stale" />
    <section class="card trends" aria-label="Trends"><TrendPanels /></section>
    <AlarmStrip :alarms="live.state.alarms" class="alarms" />
    <RestrictionStrip :state="live.state" class="restrictions" />
  </main>
  <EmptyState v-else title="No session is running" :icon="Eye">{{ live.unreachable ?? live.view?.problem }}</EmptyState>
</template>

<style scoped>
.wall {
  grid-template:
    'status status' 3.5rem
    'condition pending' auto
    'grid grid' minmax(0, 1fr)
    'trends trends' max(13rem, 20%)
    'alarms restrictions' calc(3 * var(--strip-row) + 2px)
    / minmax(0, 1fr) 26rem;
  min-width: 78rem;
  height: 100%;
  padding: var(--gutter);
}

.status {
  display: flex;
  grid-area: status;
}

h1 {
  padding: 0 var(--space-3);
  white-space: nowrap;
}

.pending {
  padding: 0 var(--space-3);
  color: var(--text-muted);
}

.pending.waiting {
  background: var(--accent);
  color: var(--on-accent);
  font-weight: var(--weight-strong);
}

.pending.urgent {
  background: var(--high);
  color: var(--on-high);
}

.grid {
  grid-area: grid;
  background: var(--diagram-background);
}

.exceptionsOnly .grid {
  grid-column: 1;
}

.paused {
  --icon-size: 24px;
  padding: var(--space-1) var(--space-3);
  background: var(--accent-soft);
}

.trends {
  grid-area: trends;
}

/* The parts that it shares with the console lead to pages and commands that it does not have. */
:is(.condition, .alarms) :deep(button:not(.plain)),
.status :deep(button svg) {
  display: none;
}

:is(.status, .alarms, .restrictions) :deep(button) {
  pointer-events: none;
}
</style>
