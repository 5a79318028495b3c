<script setup lang="ts">
import { computed } from 'vue';
import { describeEvent } from '../../electron/protocol/describe.ts';
import type { Shift } from '../../electron/protocol/shifts.ts';
import { clockTime, dateTime } from '../../electron/protocol/times.ts';
import { counted } from '../../solver/case/wording.ts';
import { energy, shownUnits } from '../format.ts';
import PriorityMark from '../ui/PriorityMark.vue';

const props = defineProps<{ shift: Shift; title: string }>();

const events = computed(() =>
  props.shift.entries.map((entry) => ({ ...entry, text: describeEvent(entry.event, shownUnits.value)?.text })),
);
</script>

<template>
  <section :aria-label="title">
    <h3>{{ title }}: {{ shift.operator ?? 'nobody signed in' }}</h3>
    <p class="muted small">
      {{ dateTime(shift.from.utcMs) }} to {{ clockTime(shift.to.utcMs) }} UTC · {{ shift.approved }} approved,
      {{ shift.rejected }} rejected, {{ counted(shift.alarms, 'alarm') }}, {{ energy(shift.lostMwh) }} lost
    </p>
    <ul class="small">
      <li v-for="{ seq, utcMs, event, text } in events" :key="seq" class="list-row">
        <time class="muted">{{ clockTime(utcMs) }}</time>
        <p :class="{ strong: event.type === 'decision' }">
          <PriorityMark v-if="event.type === 'alarm'" :priority="event.alarm.priority" />
          {{ text }}
        </p>
      </li>
    </ul>
    <p v-if="shift.omitted > 0" class="muted small">{{ shift.omitted }} earlier ones are in Events.</p>
  </section>
</template>

<style scoped>
ul {
  margin-top: var(--space-2);
}

li {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: var(--space-3);
}
</style>
