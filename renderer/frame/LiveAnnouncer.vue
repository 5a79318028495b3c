<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../solver/case/wording.ts';
import { groupsOf } from '../alarms/alarm-groups.ts';
import { announced, hasReturned } from '../alarms/alarm-order.ts';
import { useLiveStore } from '../stores/live.ts';
import { awaitedDecision } from '../proposals/awaited-decision.ts';
import AlarmCounts from '../alarms/AlarmCounts.vue';

const live = useLiveStore();

// Grouped as in the alarm strip, so that the two give the same count.
const leads = computed(() => groupsOf(announced(live.state?.alarms ?? [])).map(({ lead }) => lead));
const alarms = computed(() => leads.value.filter((alarm) => !hasReturned(alarm)));
const waiting = computed(() => live.state && awaitedDecision(live.state)?.text);
const quiet = computed(() => {
  if (!live.state) return 'No session is running.';
  const returned = leads.value.length;
  return `No alarm is active.${returned > 0 ? ` ${counted(returned, 'has', 'have')} returned, unacknowledged.` : ''}`;
});
</script>

<template>
  <!-- During a replay: what the live plant wants of the operator. -->
  <section
    :class="['row', 'announcer', alarms[0]?.state === 'unacknowledged' && alarms[0].priority]"
    aria-label="Live plant"
    aria-live="polite"
  >
    <strong>Live plant</strong>
    <AlarmCounts v-if="!live.unreachable" :alarms />
    <span :class="['grow', { muted: alarms.length === 0 }]">{{ live.unreachable ?? alarms[0]?.message ?? quiet }}</span>
    <span v-if="waiting" class="waiting">{{ waiting }}</span>
  </section>
</template>

<style scoped>
.announcer {
  gap: var(--space-3);
  min-height: 2.15rem;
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
