<script setup lang="ts">
import { List, Volume2, VolumeX } from '@lucide/vue';
import { computed } from 'vue';
import type { Alarm } from '../../electron/protocol/records.ts';
import { clockTime } from '../../electron/protocol/times.ts';
import { counted } from '../../solver/case/wording.ts';
import { wholeDuration } from '../format.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useSteadyList } from '../ui/steady-list.ts';
import { consequencesInBrief, groupsOf } from './alarm-groups.ts';
import { announced, awaitsAcknowledgement, hasReturned, isShelved, stateText } from './alarm-order.ts';
import { useMute } from './use-mute.ts';
import AppButton from '../ui/AppButton.vue';
import PriorityMark from '../ui/PriorityMark.vue';
import AcknowledgeButton from './AcknowledgeButton.vue';
import AlarmCounts from './AlarmCounts.vue';

const props = defineProps<{ alarms: Alarm[] }>();

const screen = useScreenStore();
const navigation = useNavigationStore();
const mute = useMute();
const listed = computed(() => groupsOf(announced(props.alarms)));
const shelvedCount = computed(() => props.alarms.filter(isShelved).length);
const muted = computed(() => mute.leftMs.value !== undefined);
const quiet = computed(() => {
  if (screen.outOfTouch) return 'Alarms are not known while the console cannot be reached.';
  return shelvedCount.value > 0 ? 'Only shelved alarms are active.' : 'No alarm is active.';
});
const { places, hand } = useSteadyList(
  () => listed.value,
  ({ cause }) => cause.id,
);

function acknowledgement(alarms: Alarm[]): string {
  const waiting = alarms.filter(awaitsAcknowledgement).length;
  return waiting === 0 ? 'Acknowledged' : waiting === 1 ? 'Acknowledge' : `Acknowledge ${waiting}`;
}

function show({ element }: Alarm): void {
  if (element) navigation.showElement(element);
  else navigation.page = 'events';
}
</script>

<template>
  <section class="card strip" aria-label="Alarms">
    <div class="column summary">
      <h2>
        Alarms <span v-if="shelvedCount > 0" class="caption">{{ shelvedCount }} shelved</span>
      </h2>
      <AlarmCounts :alarms="listed.map(({ lead }) => lead)" class="small" />
      <div class="row tools">
        <AppButton small :icon="List" @click="navigation.page = 'events'">List</AppButton>
        <AppButton
          small
          :icon="muted ? VolumeX : Volume2"
          :aria-pressed="muted"
          :disabled="screen.readOnly"
          :title="
            muted ? `The sound comes back in ${wholeDuration(mute.leftMs.value)}` : 'Mute the alarm sound for a while'
          "
          @click="mute.toggle"
        >
          {{ muted ? `${Math.ceil((mute.leftMs.value ?? 0) / 60_000)} min` : 'Mute' }}
        </AppButton>
      </div>
    </div>
    <p v-if="places.length === 0" class="muted none">{{ quiet }}</p>
    <ul v-show="places.length > 0" aria-live="polite" v-on="hand">
      <li
        v-for="{ key, item: { cause, consequences, lead }, gone } in places"
        :key
        :class="['row', lead.priority, lead.state, { gone }]"
      >
        <PriorityMark :priority="lead.priority" :hollow="hasReturned(lead)" />
        <time class="small">{{ clockTime(cause.raisedUtcMs) }}</time>
        <button
          type="button"
          class="plain grow breakable text"
          :title="[cause.message, cause.advice, ...consequences.map(({ message }) => `→ ${message}`)].join('\n')"
          @click="show(cause)"
        >
          <span class="message">{{ cause.message }}</span>{{ ' ' }}
          <span v-if="consequences.length > 0" class="small">→ {{ consequencesInBrief(consequences) }}</span>
          <span v-else class="muted small">{{ cause.advice }}</span>
        </button>
        <AppButton v-if="consequences.length > 0" small variant="quiet" @click="navigation.page = 'events'">
          {{ counted(consequences.length, 'consequential alarm') }}
        </AppButton>
        <span v-if="hasReturned(lead)" class="small">{{ stateText(lead) }}</span>
        <AcknowledgeButton :alarms="[cause, ...consequences]">{{
          acknowledgement([cause, ...consequences])
        }}</AcknowledgeButton>
      </li>
    </ul>
  </section>
</template>

<style scoped>
.strip {
  display: grid;
  grid-template-columns: 12rem minmax(0, 1fr);
  grid-template-rows: minmax(0, 1fr);
}

.summary {
  justify-content: space-between;
  padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
  border-right: 1px solid var(--border);
}

.tools {
  gap: var(--space-1);
}

.none {
  align-self: center;
  padding: 0 var(--space-4);
}

ul {
  overflow-y: auto;
}

li {
  min-height: var(--strip-row);
  padding: 0 var(--space-1) 0 var(--space-2);
  border-bottom: 1px solid var(--surface-panel);
}

li > :last-child {
  width: 8rem;
}

.unacknowledged.high {
  background: var(--high-soft);
}

.unacknowledged.medium {
  background: var(--medium-soft);
}

.unacknowledged.low {
  background: var(--low-soft);
}

.text {
  padding-block: 0.05rem;
  line-height: 1.05;
}

.message {
  margin-right: var(--space-1);
}

.unacknowledged .message {
  font-weight: var(--weight-strong);
}

.unacknowledged > .mark {
  animation: call 1.2s steps(1) infinite;
}

@keyframes call {
  70% {
    opacity: 0.35;
  }
}
</style>
