<script setup lang="ts">
import { CircleCheck, CirclePause, Info, Unplug } from '@lucide/vue';
import { computed } from 'vue';
import { emergencyOf } from '../../electron/protocol/shedding-offer.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { hasReturned } from '../alarms/alarm-order.ts';
import type { Abnormality } from '../frame/abnormalities.ts';
import { useScreenStore } from '../stores/screen.ts';
import BindingConstraints from '../operating/BindingConstraints.vue';
import AppNotice from '../ui/AppNotice.vue';
import EmptyState from '../ui/EmptyState.vue';
import DispatchFacts from './DispatchFacts.vue';
import LastOutcome from './LastOutcome.vue';
import LockedOpen from './LockedOpen.vue';

const props = defineProps<{ state: ConsoleState; abnormalities: Abnormality[] }>();

const screen = useScreenStore();

/** Why the console is not looking for a switch, if it is not. */
const pause = computed(() => {
  const { mode, settings, held } = props.state;
  if (screen.stale) return 'The search for a better topology needs fresh data.';
  if (mode === 'monitor') return 'Switches are proposed in Dispatch mode.';
  if (settings.method !== 'topology') return 'Switches are proposed by the method Topology OPF.';
  return held && 'The search for a better topology goes on once the dispatch does.';
});
const emergency = computed(() => (screen.stale ? undefined : emergencyOf(props.state)));
const icon = computed(() => {
  if (pause.value) return CirclePause;
  return props.state.alarms.every(hasReturned) ? CircleCheck : Info;
});
</script>

<template>
  <div class="stack idle">
    <AppNotice v-for="{ kind, tone, title, text } in abnormalities" :key="kind" :tone>
      <h3 class="large">{{ title }}</h3>
      <p>{{ text }}</p>
    </AppNotice>
    <LastOutcome :state />
    <EmptyState v-if="screen.outOfTouch" title="Not known" :icon="Unplug" class="message">
      A proposal may have come since the console was last heard.
    </EmptyState>
    <div v-else-if="abnormalities.length > 0" class="stack message">
      <p v-if="pause || abnormalities.some(({ kind }) => kind !== 'shed')">
        {{ pause || 'No relieving switch so far.' }}
      </p>
      <LockedOpen :state />
      <BindingConstraints v-if="emergency" :dispatch="emergency" />
    </div>
    <EmptyState v-else title="Nothing is waiting" :icon class="message">
      {{ pause || 'A switch that saves enough, or relieves a limit, is proposed here.' }}
      <template v-if="!pause && !screen.readOnly">To ask for one yourself, pick its line.</template>
    </EmptyState>
    <DispatchFacts :state :for-what-is-left="abnormalities.some(({ kind }) => kind === 'cut-off' || kind === 'shed')" />
  </div>
</template>

<style scoped>
.idle {
  min-height: 100%;
}

.idle .message {
  flex: 1 0 auto;
  min-height: 0;
}
</style>
