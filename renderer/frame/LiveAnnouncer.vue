<script setup lang="ts">
import { computed } from 'vue';
import { announced } from '../alarms/alarm-order.ts';
import { useLiveStore } from '../stores/live.ts';
import { awaitedDecision } from '../proposals/awaited-decision.ts';
import AlarmCounts from '../alarms/AlarmCounts.vue';

const live = useLiveStore();

const alarms = computed(() => announced(live.state?.alarms ?? []));
const waiting = computed(() => live.state && awaitedDecision(live.state)?.text);
const quiet = computed(() => (live.state ? 'No alarm is active.' : 'No session is running.'));
</script>

<template>
  <!-- During a replay: what the live plant wants of the operator. -->
  <section
    :class="['row', 'announcer', alarms[0]?.state === 'unacknowledged' && alarms[0].priority]"
    aria-label="Live plant"
    aria-live="polite"
  >
    <strong>Live plant</strong>
    <AlarmCounts :alarms />
    <span :class="['grow', 'truncate', { muted: alarms.length === 0 }]">{{
      live.unreachable ?? alarms[0]?.message ?? quiet
    }}</span>
    <span v-if="waiting" class="waiting truncate">{{ waiting }}</span>
  </section>
</template>

<style scoped>
.announcer {
  gap: var(--space-3);
  height: 2.15rem;
  padding: 0 var(--gutter) 0 var(--space-3);
  border-top: 1px solid var(--border);
  background: var(--surface-panel);
}

.high {
  background: var(--high);
  color: var(--on-high);
}

.medium {
  background: var(--medium-soft);
}

.waiting {
  max-width: 50%;
  padding: 0.15rem var(--space-3);
  border-radius: var(--radius);
  background: var(--accent);
  color: var(--on-accent);
  font-weight: var(--weight-strong);
}
</style>
