<script setup lang="ts">
import { CircleCheck, Info, OctagonAlert, TriangleAlert, Workflow } from '@lucide/vue';
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useLiveStore } from '../stores/live.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { conditionOf, type GridCondition } from './condition.ts';
import AppButton from '../ui/AppButton.vue';
import GuardedButton from '../ui/GuardedButton.vue';
import GridExtremes from './GridExtremes.vue';

const props = defineProps<{ state: ConsoleState }>();

const live = useLiveStore();
const commands = useCommandStore();
const screen = useScreenStore();
const navigation = useNavigationStore();

const ICONS = { normal: CircleCheck, waiting: Info, active: Workflow, medium: TriangleAlert, high: OctagonAlert };
const WAYS_ON: Record<NonNullable<GridCondition['next']>, { name: string; go(): void; offered(): boolean }> = {
  link: { name: 'Check the link', go: () => (navigation.page = 'link'), offered: () => navigation.page !== 'link' },
  alarms: {
    name: 'See the alarms',
    go: () => (navigation.page = 'events'),
    offered: () => navigation.page !== 'events',
  },
  outages: {
    name: 'See contingencies',
    go: () => (navigation.page = 'outages'),
    offered: () => !['outages', 'overview'].includes(navigation.page),
  },
  limits: { name: 'See constraints', go: () => (navigation.dialog = 'limits'), offered: () => true },
  restore: {
    name: 'Restore load',
    go: () => void commands.send({ type: 'restore-loads' }),
    offered: () => !screen.readOnly,
  },
  mode: { name: 'Enter Dispatch…', go: () => (navigation.dialog = 'mode'), offered: () => !screen.readOnly },
  'open-case': { name: 'Open a case', go: () => (navigation.dialog = 'open-case'), offered: () => !screen.replaying },
};

const condition = computed((): GridCondition => {
  if (live.unreachable && screen.outOfTouch) return { tone: 'high', title: 'Not live', text: live.unreachable };
  return conditionOf(props.state, screen.stale);
});
const wayOn = computed(() => condition.value.next && WAYS_ON[condition.value.next]);
</script>

<template>
  <section class="card row wrap condition" :data-tone="condition.tone" aria-label="Condition">
    <component :is="ICONS[condition.tone]" class="icon" aria-hidden="true" />
    <h2 class="large nowrap" aria-live="polite">{{ condition.title }}</h2>
    <p class="grow">{{ condition.text }}</p>
    <template v-if="wayOn?.offered()">
      <!-- The others only lead somewhere. This one sends a command, and comes up where one of them stood. -->
      <GuardedButton v-if="condition.next === 'restore'" small subject="restore" @press="wayOn.go">
        {{ wayOn.name }}
      </GuardedButton>
      <AppButton v-else small @click="wayOn.go">{{ wayOn.name }}</AppButton>
    </template>
    <GridExtremes v-if="!screen.stale && !condition.long && !['medium', 'high'].includes(condition.tone)" :state />
  </section>
</template>

<style scoped>
.condition {
  --signal: var(--text-muted);
  row-gap: 0;
  min-height: calc(2.75rem + 1px);
  padding: 0 var(--space-2) 0 var(--space-3);
}

.icon {
  --icon-size: 1.35rem;
  color: var(--signal);
}

h2 {
  margin-right: var(--space-1);
}

p {
  min-width: 9rem;
  padding-block: 0.15rem;
  line-height: 1.15;
}

[data-tone='active'] {
  --signal: var(--accent);
  background: var(--accent-soft);
}

[data-tone='medium'] {
  --signal: var(--medium-text);
  background: var(--medium-soft);
}

[data-tone='high'] {
  --signal: var(--high-text);
  background: var(--high-soft);
}

:is([data-tone='active'], [data-tone='medium'], [data-tone='high']) {
  border-color: var(--signal);
}

:is([data-tone='medium'], [data-tone='high']) h2 {
  color: var(--signal);
}
</style>
