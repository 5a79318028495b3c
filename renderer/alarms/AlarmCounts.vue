<script setup lang="ts">
import { computed } from 'vue';
import type { Alarm } from '../../electron/protocol/records.ts';
import { hasReturned, PRIORITIES } from './alarm-order.ts';
import PriorityMark from '../ui/PriorityMark.vue';

const props = defineProps<{ alarms: readonly Alarm[] }>();

const counts = computed(() =>
  PRIORITIES.flatMap((priority) => {
    const alarms = props.alarms.filter((alarm) => alarm.priority === priority);
    return alarms.length > 0 ? [{ priority, count: alarms.length, hollow: alarms.every(hasReturned) }] : [];
  }),
);
</script>

<template>
  <span class="row">
    <span v-for="{ priority, count, hollow } in counts" :key="priority" class="row count">
      <PriorityMark :priority :hollow />×{{ count }}
    </span>
  </span>
</template>

<style scoped>
.count {
  gap: 0.1rem;
  font-weight: var(--weight-medium);
}
</style>
